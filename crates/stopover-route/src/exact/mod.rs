//! Proved-best routes, by branch and bound over insertions.
//!
//! [`tree`] searches one part of the tree of partial routes. [`rounds`] shares the tree out among
//! threads and alternates it with local search. The goals, one to a file, set the objective.
//! Why the result is a proof is argued in [`crate::proof`].

mod cutoff;
mod options;
mod outcome;
mod profitable;
mod reliable;
mod rounds;
mod seed;
mod shortest;
mod tree;

pub(crate) use self::outcome::Outcome;
pub(crate) use self::profitable::solve as profitable;
pub(crate) use self::reliable::solve as reliable;
pub(crate) use self::shortest::{any, solve as shortest};

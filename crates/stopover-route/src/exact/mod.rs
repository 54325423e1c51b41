//! Proved-best routes, by branch and bound over insertions.
//!
//! [`tree`] searches one part of the tree of partial routes. [`rounds`] shares the tree out among
//! threads and alternates it with local search. The goals, one to a file, set the objective, and
//! [`method`] says when the tree gives way to the searches for [long lists](crate::list).
//! Why the result is a proof is argued in [`crate::proof`].

mod cutoff;
mod method;
mod options;
mod profitable;
mod reliable;
mod rounds;
mod seed;
mod shortest;
mod tree;

pub(crate) use self::method::is_long_list;
pub(crate) use self::shortest::{any, solve as shortest};
use crate::budget::Budget;
use crate::tour::instance::Instance;
use crate::tour::outcome::Outcome;
use crate::{Goal, Travel};

/// The search for a goal. It takes the limit, and whether it may use several threads.
pub(crate) fn for_goal<T: Travel>(
    goal: Goal,
) -> fn(&Instance<'_, T>, f64, bool, &mut Budget<'_>) -> Outcome<T> {
    match goal {
        Goal::Shortest => shortest,
        Goal::Reliable => reliable::solve,
        Goal::Profitable => profitable::solve,
    }
}

//! Proved-best routes, by branch and bound over insertions.
//!
//! [`tree`] searches one part of the tree of partial routes. [`rounds`] shares the tree out among
//! threads and alternates it with local search. The goals, one to a file, say what to hunt for.

mod profitable;
mod reliable;
mod rounds;
mod seed;
mod shortest;
mod target;
mod tree;

pub(crate) use self::profitable::solve as profitable;
pub(crate) use self::reliable::solve as reliable;
pub(crate) use self::shortest::solve as shortest;
use crate::Travel;
use crate::tour::Tour;

/// What an exact search knows when it ends.
pub(crate) struct Outcome<T: Travel> {
    /// The best route that fits the limit.
    pub(crate) best: Option<Tour<T>>,
    /// Whether it is proved that there is no better route, or with no `best`, none at all.
    pub(crate) proved: bool,
    /// The best value of the goal that a route could have.
    pub(crate) bound: f64,
}

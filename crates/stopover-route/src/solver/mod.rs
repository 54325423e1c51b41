//! Running an algorithm on a problem, or on one region after another.

pub(crate) mod heuristic;
pub(crate) mod limit;
pub(crate) mod rtree;
pub(crate) mod run;
pub(crate) mod widen;

//! Running an algorithm on a problem, or on one region after another.

mod bases;
pub(crate) mod heuristic;
mod horizon;
pub(crate) mod limit;
pub(crate) mod rtree;
pub(crate) mod run;
pub(crate) mod widen;

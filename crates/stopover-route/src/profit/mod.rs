//! Heuristics for the most profitable route, after the two problems that the paper likens it to.

pub(crate) mod knapsack;
pub(crate) mod orienteering;
mod start;

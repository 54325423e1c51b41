//! The part of a lookup's points that is of interest.

/// What a search still wants. Its visitor may narrow this, but never widen it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Window {
    /// The greatest length of the way through a point.
    pub max_cost: f64,
    /// The lowest score of a point.
    pub min_score: f64,
}

impl Window {
    /// A window on the ways up to `max_cost` through points of at least `min_score`.
    pub fn new(max_cost: f64, min_score: f64) -> Self {
        Self { max_cost, min_score }
    }
}

//! The result of an exact search.

use crate::Travel;
use crate::tour::partial::Tour;

/// What an exact search knows when it ends.
pub(crate) struct Outcome<T: Travel> {
    /// The best route that fits the limit.
    pub(crate) best: Option<Tour<T>>,
    /// Whether it is proved that there is no better route, or with no `best`, none at all.
    pub(crate) proved: bool,
    /// The best value of the goal that a route could have.
    pub(crate) bound: f64,
}

//! Where both heuristics can begin.

use crate::budget::Budget;
use crate::tour::instance::Instance;
use crate::tour::partial::Tour;
use crate::{Travel, improve, paper};

/// A short route under `limit`, to spend the rest of the limit from.
pub(super) fn short_start<T: Travel>(
    instance: &Instance<'_, T>,
    limit: f64,
    budget: &mut Budget<'_>,
) -> Option<Tour<T>> {
    let mut tour = paper::ifh::solve(instance, budget)?;
    improve::shorten(&mut tour, instance, budget);
    tour.fits(instance, limit).then_some(tour)
}

//! Greedy insertion (Figure 2).

use crate::Travel;
use crate::budget::Budget;
use crate::tour::instance::Instance;
use crate::tour::partial::Tour;

/// Keeps inserting, on any leg, whichever place lengthens the route least.
pub(crate) fn solve<T: Travel>(
    instance: &Instance<'_, T>,
    budget: &mut Budget<'_>,
) -> Option<Tour<T>> {
    let mut tour = Tour::direct(instance);
    while tour.served != instance.all() {
        let unserved = instance.all() & !tour.served;
        let legs = |stop| tour.open_legs(instance, stop);
        let next = tour.cheapest_of(instance, unserved, legs, budget)?;
        tour.insert(instance, next);
    }
    Some(tour)
}

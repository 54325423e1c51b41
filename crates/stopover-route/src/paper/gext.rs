//! Greedy extension (Figure 1).

use crate::Travel;
use crate::budget::Budget;
use crate::problem::outline::each;
use crate::tour::instance::Instance;
use crate::tour::partial::Tour;

/// Keeps adding to the last leg whichever place lengthens the route least.
pub(crate) fn solve<T: Travel>(
    instance: &Instance<'_, T>,
    budget: &mut Budget<'_>,
) -> Option<Tour<T>> {
    let mut tour = Tour::direct(instance);
    for last_leg in 0..instance.len() {
        let unserved = instance.all() & !tour.served;
        // Nothing is ever put in front of a place, so a stop waits for those that must precede it.
        let ready = each(unserved)
            .filter(|&stop| instance.rules[stop].earlier & unserved == 0)
            .fold(0, |ready, stop| ready | 1 << stop);
        let next = tour.cheapest_of(instance, ready, |_| last_leg..=last_leg, budget)?;
        tour.insert(instance, next);
    }
    Some(tour)
}

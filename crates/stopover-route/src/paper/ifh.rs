//! The infrequent-first heuristic (section 3.1.3).

use crate::Travel;
use crate::budget::Budget;
use crate::tour::instance::Instance;
use crate::tour::partial::{Tour, up_to};

/// Inserts the stops from the rarest to the commonest, each where it lengthens the route least.
pub(crate) fn solve<T: Travel>(
    instance: &Instance<'_, T>,
    budget: &mut Budget<'_>,
) -> Option<Tour<T>> {
    let mut stops: Vec<usize> = (0..instance.len()).collect();
    stops.sort_by_key(|&stop| instance.sets[stop].frequency());
    let mut tour = Tour::direct(instance);
    for stop in stops {
        let next = tour.cheapest(instance, stop, up_to(f64::INFINITY), budget)?;
        tour.insert(instance, next);
    }
    Some(tour)
}

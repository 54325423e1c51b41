//! Insertion and exchange by score gained per length, as is usual for the orienteering problem.

use super::start::short_start;
use crate::Travel;
use crate::budget::Budget;
use crate::improve::exchange::{BestRate, swap};
use crate::problem::outline::each;
use crate::proof::SCORE_TIE;
use crate::tour::instance::Instance;
use crate::tour::partial::Tour;

/// Builds a route by the best score per length, then swaps in better places by the same measure.
pub(crate) fn solve<T: Travel>(
    instance: &Instance<'_, T>,
    limit: f64,
    budget: &mut Budget<'_>,
) -> Option<Tour<T>> {
    // Unlike in orienteering, no stop may be left out, so building can run out of room.
    let mut tour =
        build(instance, limit, budget).or_else(|| short_start(instance, limit, budget))?;
    swap(&mut tour, instance, instance.all(), limit, budget);
    Some(tour)
}

fn build<T: Travel>(
    instance: &Instance<'_, T>,
    limit: f64,
    budget: &mut Budget<'_>,
) -> Option<Tour<T>> {
    let mut tour = Tour::direct(instance);
    while tour.served != instance.all() {
        let mut best = BestRate::default();
        for stop in each(instance.all() & !tour.served) {
            best.consider(&tour, instance, stop, (-SCORE_TIE, tour.length), limit, budget);
        }
        tour.insert(instance, best.insertion?);
    }
    tour.fits(instance, limit).then_some(tour)
}

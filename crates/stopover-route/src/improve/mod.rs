//! Local search: making a whole route better, with no proof.

pub(crate) mod exchange;
pub(crate) mod fixed_order;
pub(crate) mod ruin;

use fastrand::Rng;
use stopover_geo::Window;

use crate::Travel;
use crate::budget::{Budget, STEP};
use crate::proof::COST_TIE;
use crate::tour::instance::Instance;
use crate::tour::partial::Tour;

/// Shortens `tour` until no single move helps.
pub(crate) fn shorten<T: Travel>(
    tour: &mut Tour<T>,
    instance: &Instance<'_, T>,
    budget: &mut Budget<'_>,
) {
    while !budget.is_over() {
        let length = tour.length;
        reorder(tour, instance, budget);
        reinsert(tour, instance, false, budget);
        if !is_shorter(tour.length, length) {
            match fixed_order::among_neighbours(tour, instance, budget) {
                Some(better) if is_shorter(better.length, length) => *tour = better,
                _ => return,
            }
        }
    }
}

/// A random number under `end`. `Rng::usize` draws differently on 32-bit and 64-bit platforms.
pub(crate) fn below(end: usize, rng: &mut Rng) -> usize {
    rng.u32(0..end as u32) as usize
}

fn is_shorter(length: f64, than: f64) -> bool {
    length < than * (1.0 - COST_TIE)
}

/// Takes each stop out in turn, and puts in the cheapest place on the cheapest leg. With
/// `keep_scores`, only places that score no less will do.
pub(crate) fn reinsert<T: Travel>(
    tour: &mut Tour<T>,
    instance: &Instance<'_, T>,
    keep_scores: bool,
    budget: &mut Budget<'_>,
) {
    for position in 0..tour.picks.len() {
        if budget.is_over() {
            return;
        }
        let length = tour.length;
        let old = tour.remove(instance, position);
        let min_score = if keep_scores { old.place.score } else { 0.0 };
        let cheaper = Window::new(length * (1.0 - COST_TIE) - tour.length, min_score);
        match tour.cheapest(instance, old.stop, cheaper, budget) {
            Some(insertion) => tour.insert(instance, insertion),
            None => tour.put(instance, position, old),
        }
    }
}

/// Reverses stretches of `tour` for as long as that shortens it. Its places stay. A reversal is
/// chosen by its legs, and then judged as a whole tour, clock and all.
pub(crate) fn reorder<T: Travel>(
    tour: &mut Tour<T>,
    instance: &Instance<'_, T>,
    budget: &mut Budget<'_>,
) {
    while let Some((first, last)) = good_reversal(tour, instance, budget) {
        let mut picks = tour.picks.clone();
        picks[first..=last].reverse();
        let reversed = Tour::through(instance, picks);
        if !is_shorter(reversed.length, tour.length) {
            return;
        }
        *tour = reversed;
    }
}

fn good_reversal<T: Travel>(
    tour: &Tour<T>,
    instance: &Instance<'_, T>,
    budget: &mut Budget<'_>,
) -> Option<(usize, usize)> {
    let bound = |from, to| instance.travel.bound(from, to);
    for first in 0..tour.picks.len() {
        budget.spent += STEP;
        let (before, head) = (tour.ends(instance, first).0, tour.picks[first].place.site);
        // Costs may differ by direction, so the stretch is measured both ways.
        let (mut forward, mut backward, mut stretch) = (0.0, 0.0, 1 << tour.picks[first].stop);
        for last in first + 1..tour.picks.len() {
            if instance.rules[tour.picks[last].stop].earlier & stretch != 0 {
                break;
            }
            let (tail, after) = tour.ends(instance, last + 1);
            stretch |= 1 << tour.picks[last].stop;
            forward += tour.legs[last];
            backward += bound(tail, tour.picks[last - 1].place.site);
            let old = tour.legs[first] + forward + tour.legs[last + 1];
            let new = bound(before, tail) + backward + instance.bound(head, after);
            if new < old - 2.0 * COST_TIE * tour.length {
                return Some((first, last));
            }
        }
    }
    None
}

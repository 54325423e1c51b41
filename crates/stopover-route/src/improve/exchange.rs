//! Exchanging places by score gained per length.

use stopover_geo::Window;

use super::reorder;
use crate::Travel;
use crate::budget::Budget;
use crate::problem::outline::Stops;
use crate::proof::{COST_TIE, SCORE_TIE, WIDE_MARGIN};
use crate::tour::insertion::Insertion;
use crate::tour::instance::Instance;
use crate::tour::partial::Tour;

/// Keeps making the swap, among `stops`, that gains the most score per length and fits `limit`.
pub(crate) fn swap<T: Travel>(
    tour: &mut Tour<T>,
    instance: &Instance<'_, T>,
    stops: Stops,
    limit: f64,
    budget: &mut Budget<'_>,
) {
    while !budget.is_over() {
        let mut best = BestRate::default();
        for position in 0..tour.picks.len() {
            if stops & 1 << tour.picks[position].stop != 0 {
                let length = tour.length;
                let old = tour.remove(instance, position);
                best.consider(tour, instance, old.stop, (old.place.score, length), limit, budget);
                tour.put(instance, position, old);
            }
        }
        let Some(insertion) = best.insertion else { return };
        let mut next = tour.without(instance, insertion.stop);
        next.insert(instance, insertion);
        reorder(&mut next, instance, budget);
        if !next.fits(instance, limit) {
            return;
        }
        *tour = next;
    }
}

/// The insertion with the best rate of score per length so far.
#[derive(Default)]
pub(crate) struct BestRate {
    pub(crate) insertion: Option<Insertion>,
    rate: f64,
}

impl BestRate {
    /// Considers each insertion of `stop`, by what it gains over a route of this score and length.
    pub(crate) fn consider<T: Travel>(
        &mut self,
        tour: &Tour<T>,
        instance: &Instance<'_, T>,
        stop: usize,
        (score, length): (f64, f64),
        limit: f64,
        budget: &mut Budget<'_>,
    ) {
        let (saved, room) = (length - tour.length, limit - tour.length);
        let most_gain = instance.sets[stop].top_score() - score;
        // A step that adds no length counts as adding this little, so that gains still compare.
        let least_extra = (length * COST_TIE).max(1e-100);
        // Beyond this detour, even the top score would come at a worse rate.
        let reach =
            |rate: f64| room.min(saved + most_gain / rate * (1.0 + WIDE_MARGIN) + least_extra);
        let window = Window::new(reach(self.rate), score + SCORE_TIE);
        tour.insertions(instance, stop, window, budget, |insertion, place, window| {
            let rate = (place.score - score) / (insertion.detour - saved).max(least_extra);
            let beats = |best: Insertion| {
                rate > self.rate || rate == self.rate && insertion.rank(&best).is_lt()
            };
            if self.insertion.is_none_or(beats) {
                (self.insertion, self.rate) = (Some(insertion), rate);
                window.max_cost = reach(rate);
            }
        });
    }
}

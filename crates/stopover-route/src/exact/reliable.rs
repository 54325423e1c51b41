//! The exact most reliable route.
//!
//! By the paper's Proposition 4, the best minimal score is the highest threshold for which the
//! places that reach it still hold a route under the limit. This bisects for that threshold, and
//! then takes the shortest route above it.

use std::ops::Range;

use stopover_geo::Window;

use super::shortest;
use crate::Travel;
use crate::budget::Budget;
use crate::tour::instance::Instance;
use crate::tour::outcome::Outcome;
use crate::tour::partial::Tour;

/// The work that a threshold first gets. One that stays undecided is passed by, so that it cannot
/// use up the time for easier ones, and comes up again with more work.
const FIRST_TRIAL: u64 = 400_000;

pub(crate) fn solve<T: Travel>(
    instance: &Instance<'_, T>,
    limit: f64,
    parallel: bool,
    budget: &mut Budget<'_>,
) -> Outcome<T> {
    let first = shortest::any(instance, limit, parallel, budget);
    // No route's minimal score is above this.
    let mut ceiling = best_scores(instance, limit, budget).fold(1.0, f64::min);
    let Some(mut best) = first.best else { return Outcome { bound: ceiling, ..first } };

    let (mut trial, mut untried, mut threshold) = (FIRST_TRIAL, ceiling, ceiling);
    while best.min_score() < ceiling && !budget.is_over() {
        let mut part = budget.part(trial);
        let outcome = shortest::any(&instance.above(threshold), limit, parallel, &mut part);
        budget.spent += part.spent;
        match outcome.best {
            Some(tour) => best = tour,
            None => {
                untried = (0..instance.len()).fold(best.min_score(), |next, stop| {
                    best_between(instance, stop, limit, next..threshold, budget)
                });
                ceiling = if outcome.proved { untried } else { ceiling };
            }
        }
        if untried <= best.min_score() {
            (untried, trial) = (ceiling, trial.saturating_mul(8));
        }
        threshold = best.min_score().midpoint(untried).max(best.min_score().next_up());
    }
    if budget.is_over() {
        return Outcome { best: Some(best), proved: false, bound: ceiling };
    }

    let last = shortest::solve(&instance.above(ceiling), limit, parallel, budget);
    let cost = best.cost(instance);
    let shorter = last.best.filter(|tour| last.proved || tour.cost(instance) < cost);
    Outcome { best: shorter.or(Some(best)), proved: last.proved, bound: ceiling }
}

/// Each stop's best score within reach.
pub(super) fn best_scores<T: Travel>(
    instance: &Instance<'_, T>,
    limit: f64,
    budget: &mut Budget<'_>,
) -> impl Iterator<Item = f64> {
    (0..instance.len()).map(move |stop| best_between(instance, stop, limit, 0.0..2.0, budget))
}

/// The best score in `scores` that `stop` has within reach, or else the start of that range.
fn best_between<T: Travel>(
    instance: &Instance<'_, T>,
    stop: usize,
    limit: f64,
    scores: Range<f64>,
    budget: &mut Budget<'_>,
) -> f64 {
    let (direct, mut best) = (Tour::direct(instance), scores.start);
    let window = Window::new(limit - direct.length, best.next_up());
    direct.insertions(instance, stop, window, budget, |_, place, window| {
        if place.score < scores.end {
            best = place.score;
            window.min_score = best.next_up();
        }
    });
    best
}

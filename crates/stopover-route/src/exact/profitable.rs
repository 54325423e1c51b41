//! The exact most profitable route.
//!
//! A route's loss is how far its total falls short of the sum of the stops' best scores. The
//! smaller the loss that a pass allows, the fewer places it has to look at. So this searches with no
//! loss first, and allows more and more until a route turns up.

use super::cutoff::Objective;
use super::rounds::Rounds;
use super::{reliable, shortest};
use crate::Travel;
use crate::budget::Budget;
use crate::proof::SCORE_TIE;
use crate::tour::instance::Instance;
use crate::tour::outcome::Outcome;
use crate::tour::partial::Tour;

/// The loss that the second pass allows, and its growth from one pass to the next.
const FIRST_LOSS: f64 = 1.0 / 512.0;
const GROWTH: f64 = 1.6;

pub(crate) fn solve<T: Travel>(
    instance: &Instance<'_, T>,
    limit: f64,
    parallel: bool,
    budget: &mut Budget<'_>,
) -> Outcome<T> {
    let first = shortest::any(instance, limit, parallel, budget);
    let ideal: f64 = reliable::best_scores(instance, limit, budget).sum();
    if first.best.is_none() {
        return Outcome { bound: ideal, ..first };
    }

    let mut rounds = Rounds::new(instance, limit, parallel, first.best);
    let (mut loss, mut ceiling) = (0.0, ideal);
    loop {
        let least = ideal - loss;
        let open = rounds.run(Objective::Profit(least), budget);
        let total = rounds.best.as_ref().map_or(0.0, Tour::total_score);
        if open.is_none() && total >= least - SCORE_TIE {
            return Outcome { best: rounds.into_route(), proved: true, bound: total };
        }
        ceiling = ceiling.min(open.map_or(least, |open| open.total.max(least))).max(total);
        if budget.is_over() {
            return Outcome { best: rounds.into_route(), proved: false, bound: ceiling };
        }
        loss = (loss * GROWTH).max(FIRST_LOSS);
    }
}

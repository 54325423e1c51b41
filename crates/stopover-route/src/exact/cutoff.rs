//! What a route must achieve to be worth finding.

use crate::proof::{COST_TIE, SCORE_TIE};

/// What a search of the tree is after.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Objective {
    /// Any route under the limit.
    Any,
    /// The cheapest route, if it costs at most this much.
    Cost(f64),
    /// The highest total score, if that is at least this much; then the least cost.
    Profit(f64),
}

/// A route's total score and cost, or the best that the routes of a subtree could have.
#[derive(Clone, Copy, Debug)]
pub(super) struct Value {
    pub(super) total: f64,
    pub(super) cost: f64,
}

/// The route to beat. Unless the objective is profit, every total counts as 0.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cutoff {
    limit: f64,
    total: f64,
    /// The most that a route may cost if its total only ties.
    tied_cost: f64,
}

impl Cutoff {
    /// The cutoff when the best route has this value. With `ties`, an equal route will do.
    pub(super) fn new(objective: Objective, limit: f64, best: Option<Value>, ties: bool) -> Self {
        let limit = limit
            .min(if let Objective::Cost(most) = objective { most } else { limit })
            .min(f64::MAX);
        let least = if let Objective::Profit(least) = objective { least } else { 0.0 };
        match best.filter(|best| best.total >= least - SCORE_TIE) {
            None => Self { limit, total: least, tied_cost: limit },
            Some(Value { total, cost }) => {
                let tied_cost = if ties {
                    cost * (1.0 + COST_TIE)
                } else {
                    (cost * (1.0 - COST_TIE)).next_down()
                };
                Self { limit, total, tied_cost: tied_cost.min(limit) }
            }
        }
    }

    /// The most that a route with this total may cost.
    #[inline]
    pub(super) fn max_cost(&self, total: f64) -> f64 {
        if total > self.total + SCORE_TIE {
            self.limit
        } else if total >= self.total - SCORE_TIE {
            self.tied_cost
        } else {
            f64::NEG_INFINITY
        }
    }

    #[inline]
    pub(super) fn admits(&self, value: Value) -> bool {
        value.cost <= self.max_cost(value.total)
    }

    /// The least total worth having.
    pub(super) fn min_total(&self) -> f64 {
        self.total - SCORE_TIE
    }
}

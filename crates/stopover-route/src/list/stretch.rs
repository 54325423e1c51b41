//! Summaries of stretches of a route, which are joined in constant time, after Vidal and others.
//!
//! A stretch that comes too late for a span is said to *warp* back in time by so much. That makes every
//! order a route, and one that is late has a price.

use super::model::{Amounts, COST, LENGTH, Model, TIME, max, min};

/// Stands for a leg with no way, and for a time that never comes.
pub(super) const FAR: f64 = 1e100;

#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch {
    /// Its first node and its last.
    pub(super) ends: [usize; 2],
    /// Its time has the stays and the waits that it cannot avoid.
    pub(super) amounts: Amounts,
    pub(super) warp: f64,
    /// When it may begin, to wait and warp no more than that.
    span: [f64; 2],
}

impl Stretch {
    /// One visit that begins within `span`.
    pub(super) fn visit(model: &Model<'_>, node: usize, span: [f64; 2]) -> Self {
        let amounts = [0.0, model.nodes[node].stay, 0.0];
        Self { ends: [node; 2], amounts, warp: 0.0, span: [span[0], span[1].min(FAR)] }
    }

    #[inline(always)]
    pub(super) fn then(&self, model: &Model<'_>, next: &Self) -> Self {
        let leg = model.legs.all(self.ends[1], next.ends[0]);
        let gap = self.amounts[TIME] - self.warp + min(leg[TIME], FAR);
        let wait = max(next.span[0] - gap - self.span[1], 0.0);
        let warp = max(self.span[0] + gap - next.span[1], 0.0);
        let sum = |lane: usize| self.amounts[lane] + min(leg[lane], FAR) + next.amounts[lane];
        Self {
            ends: [self.ends[0], next.ends[1]],
            amounts: [sum(COST), sum(TIME) + wait, sum(LENGTH)],
            warp: self.warp + next.warp + warp,
            span: [
                max(next.span[0] - gap, self.span[0]) - wait,
                min(next.span[1] - gap, self.span[1]) + warp,
            ],
        }
    }

    /// By how much a whole route is late and over its limits.
    #[inline(always)]
    pub(super) fn excess(&self, model: &Model<'_>) -> f64 {
        (0..3).fold(self.warp, |sum, lane| sum + max(self.amounts[lane] - model.limits[lane], 0.0))
    }
}

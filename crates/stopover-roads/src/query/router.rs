//! The bounds and the best routes of one traveller's legs.

use std::sync::Arc;

use super::astar::Found;
use super::memory::{Borrowed, Memory};
use crate::costing::{Costing, TO};
use crate::graph::{Anchor, Flags};
use crate::hierarchy::bound::{self, Bound, NO_WAY};
use crate::hierarchy::{Metric, Terms};
use crate::snap::Traveller;
use crate::{Path, Snap};

/// A factor of one, in fixed point.
const ONE: u64 = 1 << 16;

#[derive(Debug)]
pub(crate) struct Router {
    pub(super) costing: Costing,
    pub(super) metric: Arc<Metric>,
    /// Unless the metric has the traveller's own weights, what to multiply its costs by.
    factor: Option<u64>,
    pub(super) memory: Borrowed,
}

impl Router {
    pub(crate) fn new(costing: Costing, metric: Arc<Metric>) -> Self {
        let [own, other] = [&costing, &metric.relaxation.costing].map(Terms::of);
        let pace = if own.paces == other.paces { 1.0 } else { costing.least_pace() };
        let factor = (own != other || metric.is_blind).then_some((pace * ONE as f64) as u64);
        Self { memory: Borrowed::new(Arc::downgrade(&metric)), costing, metric, factor }
    }

    /// Whether the metric has other weights than the traveller.
    pub(super) fn is_approximate(&self) -> bool {
        self.factor.is_some()
    }

    /// Whether no bound is below its cost.
    pub(super) fn is_exact(&self) -> bool {
        let (graph, relaxed) =
            (&self.costing.graph, Flags::DESTINATION | Flags::PRIVATE | Flags::CONDITIONAL);
        self.factor.is_none() && graph.rules.is_empty() && !graph.measures.flags.meets(relaxed)
    }

    /// One of the metric's bounds as the traveller's. Rounding up keeps the triangle inequality.
    #[inline(always)]
    pub(super) fn scaled(&self, bound: Bound) -> Bound {
        match (self.factor, bound::cost(bound)) {
            (_, None) => NO_WAY,
            (None, _) => bound,
            (Some(factor), Some(cost)) => bound::bound((cost * factor).div_ceil(ONE), true),
        }
    }

    /// The bound on a leg. It is read from the row of the site on `side`.
    pub(crate) fn bound(&self, sites: [&[Anchor]; 2], side: usize) -> Bound {
        self.memory.with(|Memory { rows, .. }| {
            let row = rows.row(&self.metric, sites[side], side);
            self.scaled(rows.between(&self.metric, row, sites))
        })
    }

    /// The cost of a leg with this `bound`, if there is a route.
    pub(crate) fn cost(&self, sites: [&[Anchor]; 2], bound: Bound) -> Option<u64> {
        let least = bound::cost(bound)?;
        if bound::is_in_doubt(bound) {
            Some(self.route(sites, u64::MAX)?.cost)
        } else {
            Some(least)
        }
    }

    /// The best route of a leg. It need not be found unless it costs less than `limit`.
    pub(crate) fn route(&self, sites: [&[Anchor]; 2], limit: u64) -> Option<Arc<Found>> {
        self.memory.with(|Memory { rows, astar, routes, route_bytes, .. }| {
            let outcome = routes.entry((sites[0].len(), sites.concat())).or_insert(Err(0));
            if outcome.as_ref().is_err_and(|&tried| tried < limit) {
                let (metric, row) = (&*self.metric, rows.row(&self.metric, sites[TO], TO));
                let potential = |arc| bound::cost(self.scaled(rows.after(metric, row, arc)));
                let found = astar.search(&self.costing.between(sites), sites, limit, potential);
                *route_bytes += 200 + found.as_ref().map_or(0, |found| 4 * found.arcs.len());
                *outcome = found.map(Arc::new).ok_or(limit);
            }
            outcome.clone().ok()
        })
    }

    /// The same, found by a `guide` with better potentials unless it is known. It is then known here
    /// too, so that a leg is drawn as it was measured.
    pub(super) fn route_by(
        &self,
        guide: &Self,
        sites: [&[Anchor]; 2],
        limit: u64,
    ) -> Option<Arc<Found>> {
        let key = (sites[0].len(), sites.concat());
        self.memory.with(|memory| memory.routes.get(&key)?.clone().ok()).or_else(|| {
            let found = guide.route(sites, limit)?;
            self.memory.with(|memory| memory.routes.insert(key, Ok(Arc::clone(&found))));
            Some(found)
        })
    }

    /// The best path from any door of one site to any of another, with those two doors, if it costs
    /// less than `limit`.
    pub(crate) fn path(
        &self,
        traveller: &Traveller,
        sites: [&[Snap]; 2],
        limit: f64,
    ) -> Option<(Path, [Snap; 2])> {
        let [from, to] = sites.map(|doors| doors.iter().map(Snap::anchor).collect::<Vec<_>>());
        let found =
            self.route([&from, &to], limit as u64).filter(|found| (found.cost as f64) < limit)?;
        let doors = [0, 1].map(|end| sites[end][found.doors[end]]);
        let path = traveller.path(&self.costing, &doors, &found.arcs);
        debug_assert_eq!(
            path.costs[self.costing.weight as usize], found.cost,
            "a path costs what its search found"
        );
        Some((path, doors))
    }

    /// How many vertices of the hierarchy, and how many states, its searches have settled.
    pub(crate) fn settled(&self) -> [u64; 2] {
        self.memory.with(|memory| [memory.rows.settled, memory.astar.settled])
    }
}

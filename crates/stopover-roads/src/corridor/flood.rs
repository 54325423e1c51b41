//! Finding a corridor by searching its streets, from the start and then back from the end.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::Snap;
use crate::costing::{Costing, Link};
use crate::hierarchy::Cover;
use crate::ids::JunctionId;
use crate::labels::Labels;
use crate::potential::Potential;
use crate::queue::{NO_LIMIT, Queue, UNREACHED};
use crate::reachable::may_reach;
use crate::snap::End;
use crate::table::Scope;

/// Turns and zones of access are ignored here.
#[derive(Clone, Debug)]
pub(super) struct Flood {
    costing: Costing,
    start: End,
    /// `None` if a trip may end anywhere.
    end: Option<End>,
    /// The horizon, or no limit once the corridor is complete.
    pub(super) limit: u64,
    pub(super) direct: u64,
    forward: Forward,
    /// For each of the forward search's slots, the cost to the end if it is in the corridor.
    to_end: Vec<u64>,
    /// The junctions that the search back from the end turned down, each with its cost to the end.
    /// A wider horizon goes on from them.
    rim: Vec<(JunctionId, u64)>,
    settled: Arc<AtomicU64>,
}

/// An A* search from the start, which can be resumed.
///
/// Once it has passed a limit, a junction's cost is exact if a trip through it is within that
/// limit, and otherwise too high if anything.
#[derive(Clone, Debug)]
struct Forward {
    potential: Potential,
    /// The cells that it keeps to, if any.
    cover: Option<Cover>,
    labels: Labels<u64>,
    /// Whether each slot has improved since it was last expanded.
    is_due: Vec<bool>,
    settled: u64,
    queue: Queue,
}

impl Forward {
    #[inline(always)]
    fn reach(&mut self, costing: &Costing, junction: JunctionId, cost: u64) {
        let slot = self.labels.slot(junction.0);
        if cost < self.labels.values[slot] {
            self.labels.values[slot] = cost;
            if slot >= self.is_due.len() {
                self.is_due.resize(2 * self.labels.values.len(), false);
            }
            self.is_due[slot] = true;
            let rest = self.potential.at(costing.graph.positions[junction.index()]);
            self.queue.push(cost + rest, slot as u32);
        }
    }

    /// Expands the next junction within `limit`, and returns it with its cost.
    #[inline]
    fn step(&mut self, costing: &Costing, limit: u64) -> Option<(JunctionId, u64)> {
        loop {
            let slot = self.queue.pop(limit)?.1 as usize;
            if std::mem::take(&mut self.is_due[slot]) {
                self.settled += 1;
                let (junction, cost) = (JunctionId(self.labels.id(slot)), self.labels.values[slot]);
                for (_, half) in costing.graph.halves_at(junction) {
                    if let Some(step) = costing.step(half, 0)
                        && self.cover.as_ref().is_none_or(|cover| cover.holds(half.neighbour))
                    {
                        self.reach(costing, half.neighbour, cost + step);
                    }
                }
                return Some((junction, cost));
            }
        }
    }
}

impl Flood {
    pub(super) fn new(
        costing: Costing,
        start: End,
        end: Option<End>,
        cover: Option<Cover>,
        settled: &Arc<AtomicU64>,
    ) -> Self {
        let potential =
            end.as_ref().map_or(Potential::NONE, |end| Potential::towards(end, &costing));
        let queue = Queue::new(costing.mean() / 8, potential.least(&start, &costing));
        let labels = Labels::new(UNREACHED);
        let mut forward =
            Forward { potential, cover, labels, is_due: Vec::new(), settled: 0, queue };

        let along = |end: &End| costing.along_any_edge([&start, end]).unwrap_or(UNREACHED);
        let mut direct = end.as_ref().map_or(0, along);
        let entries = end.iter().flat_map(|end| end.iter()).flat_map(|door| costing.entries(door));
        let rim: Vec<_> = entries.map(|entry| (entry.junction, entry.cost)).collect();
        if end.as_ref().is_none_or(|end| may_reach(&costing, [&start, end])) {
            for exit in start.iter().flat_map(|door| costing.exits(door)) {
                forward.reach(&costing, exit.junction, exit.cost);
            }
            while let Some((junction, cost)) = forward.step(&costing, direct) {
                for (_, rest) in rim.iter().filter(|entry| entry.0 == junction) {
                    direct = direct.min(cost + rest);
                }
            }
        }
        let (to_end, settled) = (Vec::new(), Arc::clone(settled));
        Self { costing, start, end, limit: 0, direct, forward, to_end, rim, settled }
    }

    pub(super) fn contains(&self, snap: &Snap) -> bool {
        let after = self.cost_after(snap);
        after <= self.limit && self.cost_before(snap) + after <= self.limit
    }

    /// The cost from the start to `snap`: exact in the corridor, and outside it no less.
    fn cost_before(&self, snap: &Snap) -> u64 {
        let direct = self.costing.along_any_edge([&self.start, snap.alone()]);
        self.least(self.costing.entries(snap), &self.forward.labels.values, direct)
    }

    /// The cost from `snap` to the end: exact in the corridor, and outside it no less.
    fn cost_after(&self, snap: &Snap) -> u64 {
        let Some(end) = &self.end else { return 0 };
        let direct = self.costing.along_any_edge([snap.alone(), end]);
        self.least(self.costing.exits(snap), &self.to_end, direct)
    }

    #[inline(always)]
    fn least(&self, links: impl Iterator<Item = Link>, costs: &[u64], direct: Option<u64>) -> u64 {
        links
            .filter_map(|link| Some(costs[self.forward.labels.find(link.junction.0)?] + link.cost))
            .fold(direct.unwrap_or(UNREACHED), u64::min)
    }

    /// Resumes the forward search, then the one back from the end, where the exact costs from the
    /// start show which junctions are within the limit.
    pub(super) fn fill(&mut self, limit: u64) {
        let costing = &self.costing;
        while self.forward.step(costing, limit).is_some() {}

        let mut settled = std::mem::take(&mut self.forward.settled);
        let labels = &self.forward.labels;
        self.to_end.resize(labels.values.len(), UNREACHED);
        if self.end.is_none() {
            let within = labels.values.iter().zip(&mut self.to_end).filter(|slot| *slot.0 <= limit);
            within.for_each(|(_, rest)| *rest = 0);
        }
        let queue = Queue::new(costing.mean() / 2, 0);
        let mut back = Backward { labels, to_end: &mut self.to_end, limit, queue, rim: Vec::new() };
        self.rim.iter().for_each(|&(junction, cost)| back.reach(junction, cost));
        while let Some((cost, slot)) = back.queue.pop(NO_LIMIT) {
            if cost == back.to_end[slot as usize] {
                settled += 1;
                for (_, half) in costing.graph.halves_at(JunctionId(labels.id(slot as usize))) {
                    if let Some(step) = costing.step(half, 1) {
                        back.reach(half.neighbour, cost + step);
                    }
                }
            }
        }
        self.rim = back.rim;
        self.settled.fetch_add(settled, Ordering::Relaxed);

        let is_reached = |&(junction, _): &(JunctionId, u64)| {
            labels.find(junction.0).is_some_and(|slot| labels.values[slot] < UNREACHED)
        };
        let complete = self.forward.cover.is_none()
            && self.forward.queue.is_empty()
            && !self.rim.iter().any(is_reached);
        self.limit = if complete { NO_LIMIT } else { limit };
    }
}

impl Scope for Flood {
    fn limit(&self) -> u64 {
        self.limit
    }

    fn has_open_end(&self) -> bool {
        self.end.is_none()
    }

    fn slot_count(&self) -> usize {
        self.to_end.len()
    }

    fn junction(&self, slot: usize) -> Option<JunctionId> {
        (self.to_end[slot] < UNREACHED).then(|| JunctionId(self.forward.labels.id(slot)))
    }

    #[inline(always)]
    fn slot(&self, junction: JunctionId) -> Option<usize> {
        self.forward.labels.find(junction.0).filter(|&slot| self.to_end[slot] < UNREACHED)
    }

    #[inline(always)]
    fn bounds(&self, slot: usize) -> [u64; 2] {
        [self.forward.labels.values[slot], self.to_end[slot]]
    }

    fn site_bounds(&self, site: &Snap) -> [u64; 2] {
        [self.cost_before(site), self.cost_after(site)]
    }
}

/// The search back from the end, for one horizon.
struct Backward<'a> {
    labels: &'a Labels<u64>,
    to_end: &'a mut [u64],
    limit: u64,
    queue: Queue,
    rim: Vec<(JunctionId, u64)>,
}

impl Backward<'_> {
    #[inline(always)]
    fn reach(&mut self, junction: JunctionId, cost: u64) {
        match self.labels.find(junction.0) {
            Some(slot) if cost >= self.to_end[slot] => {}
            Some(slot) if self.labels.values[slot] + cost <= self.limit => {
                self.to_end[slot] = cost;
                self.queue.push(cost, slot as u32);
            }
            _ => self.rim.push((junction, cost)),
        }
    }
}

//! The leaves that a trip can stop in without costing more than a horizon.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use rustc_hash::FxHashSet;
use stopover_geo::Bounds;

use super::cells::{CellId, Cells};
use super::reach::children;
use super::{Legs, Metric, Reach, Side};
use crate::Snap;
use crate::costing::Costing;
use crate::ids::JunctionId;
use crate::queue::NO_LIMIT;
use crate::sites::Sites;
use crate::snap::End;

/// A cover of few leaves is loose with more gaps than this.
const FEW_GAPS: u64 = 24;
const FEW_LEAVES: usize = 500;

#[derive(Clone, Debug)]
pub(crate) struct Cover {
    metric: Arc<Metric>,
    /// From the start, and to the end.
    reaches: [Arc<Reach>; 2],
    pub(crate) limit: u64,
    inside: FxHashSet<CellId>,
    /// How many legs of its tables have cost more than their bounds.
    gaps: Arc<AtomicU64>,
    /// The cells that are not yet looked into, each with the least cost of a trip through it.
    rim: BinaryHeap<Reverse<(u64, CellId)>>,
}

impl Cover {
    pub(crate) fn new(metric: &Arc<Metric>, ends: [&End; 2], settled: &Arc<AtomicU64>) -> Self {
        let reaches = [Side::From, Side::To]
            .map(|side| Arc::new(Reach::new(metric, ends[side as usize].clone(), side, settled)));
        let (metric, rim) = (Arc::clone(metric), [Reverse((0, Cells::ROOT))].into());
        Self { metric, reaches, limit: 0, inside: FxHashSet::default(), gaps: Arc::default(), rim }
    }

    pub(crate) fn to_end(&self) -> &Reach {
        &self.reaches[1]
    }

    pub(crate) fn fill(&mut self, limit: u64) {
        let reaches = self.reaches.each_ref().map(|reach| &**reach);
        while let Some(&Reverse((_, cell))) = self.rim.peek().filter(|next| next.0.0 <= limit) {
            self.rim.pop();
            if self.metric.cells[cell].is_leaf() {
                self.inside.insert(cell);
            } else {
                self.rim
                    .extend(children(reaches, cell).map(|(child, cost)| Reverse((cost, child))));
            }
        }
        self.limit = if self.rim.is_empty() { NO_LIMIT } else { limit };
    }

    /// Whether its bounds have proved so weak that its streets are better searched one by one.
    pub(crate) fn is_loose(&self) -> bool {
        self.gaps.load(Ordering::Relaxed) > FEW_GAPS && self.inside.len() <= FEW_LEAVES
    }

    /// Whether a trip within the limit may pass a junction.
    #[inline]
    pub(crate) fn holds(&self, junction: JunctionId) -> bool {
        self.inside.contains(&self.metric.cells.home(junction).leaf)
    }

    pub(crate) fn contains(&self, snap: &Snap) -> bool {
        // A stop on the start's own edge can be reached without passing a junction.
        self.reaches.iter().any(|reach| reach.shares_edge(snap))
            || self.metric.leaves_of(snap).iter().any(|leaf| self.inside.contains(leaf))
    }

    /// Boxes that hold every snap that it [contains](Self::contains), one for each parent of leaves.
    pub(crate) fn boxes(&self) -> Vec<Bounds> {
        let cells = &self.metric.cells;
        let doors = self.reaches.iter().flat_map(|reach| reach.doors.iter());
        let own = doors.map(|door| self.metric.leaves_of(door)[0]);
        let mut leaves: Vec<_> = self.inside.iter().copied().chain(own).collect();
        leaves.sort_unstable();
        let corners = |&leaf: &CellId| [cells[leaf].bounds().min(), cells[leaf].bounds().max()];
        let siblings = leaves.chunk_by(|&a, &b| cells[a].parent == cells[b].parent);
        siblings.filter_map(|leaves| Bounds::around(leaves.iter().flat_map(corners))).collect()
    }

    /// With no stops among the `sites`, the costs are exact whatever its limit.
    pub(crate) fn legs(&self, costing: &Costing, sites: Sites, settled: &Arc<AtomicU64>) -> Legs {
        let limit = if sites.len() > 2 { self.limit } else { NO_LIMIT };
        Legs::new(&self.metric, costing, sites, self.reaches.clone(), limit, [settled, &self.gaps])
    }
}

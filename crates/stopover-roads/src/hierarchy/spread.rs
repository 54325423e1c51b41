//! Searching one cell from or to a snap.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::cells::CellId;
use super::{Label, Metric, Side, leaf, overlay};
use crate::Snap;

pub(super) type Labels = Arc<[Label]>;

/// A node of a cell, and a label for it.
pub(super) type Seed = (CellId, u32, Label);

/// What is left of a trip's limit, and for each node a lower bound on the rest of a trip through it.
pub(super) type Room = (u64, Labels);

impl Metric {
    /// Visits the nodes by which `snap` is left (`From`) or reached (`To`), with their costs.
    pub(super) fn ports(&self, snap: &Snap, side: Side, mut visit: impl FnMut(Seed)) {
        let Self { cells, relaxed, .. } = self;
        let edge = relaxed.graph.edge(snap.edge);
        for link in relaxed.links(snap, 1 - side as usize) {
            let cell = cells.home(link.junction).leaf;
            let (graph, cost) = (self.leaf(cell), leaf::along(edge, link.cost));
            if side == Side::From {
                let by = link.half.map(|half| relaxed.graph.half(half).opposite);
                visit((cell, graph.node(cells, relaxed, link.junction, by), cost));
                continue;
            }
            for (node, by) in graph.nodes_at(cells, relaxed, link.junction) {
                let turn = link.half.map(|exit| leaf::turn(relaxed, link.junction, by, exit));
                visit((cell, node, cost + turn.unwrap_or(Label::ZERO)));
            }
        }
    }

    /// A cell's nodes for the gates into it, and its first node for those out of it.
    pub(super) fn gates(&self, id: CellId) -> (&[u32], usize) {
        let cell = &self.cells[id];
        if cell.is_leaf() {
            (&self.leaf(id).inward, self.leaf(id).inner)
        } else {
            (self.cells.inward(cell), cell.inner as usize)
        }
    }

    /// The labels of a cell that follow from `seeds`, and from those that were `done` before. A node
    /// for which there is no `room` is left far.
    pub(super) fn spread(
        &self,
        (id, side): (CellId, Side),
        done: Option<&[Label]>,
        seeds: impl Iterator<Item = (u32, Label)>,
        room: Option<Room>,
        settled: &AtomicU64,
    ) -> Labels {
        let (cell, mut due) = (&self.cells[id], Vec::with_capacity(64));
        // Labels start at their ceilings, so the comparison that finds an improvement also prunes.
        let ceilings =
            room.as_ref().map(|(budget, rests)| rests.iter().map(|rest| rest.ceiling(*budget)));
        let mut all: Labels = match ceilings.clone() {
            Some(ceilings) => ceilings.collect(),
            None => {
                std::iter::repeat_n(Label::FAR, self.gates(id).1 + cell.gates[1] as usize).collect()
            }
        };
        let labels = Arc::make_mut(&mut all);
        labels
            .iter_mut()
            .zip(done.unwrap_or_default())
            .for_each(|(own, &done)| *own = done.min(*own));
        let mut done = if cell.is_leaf() { Vec::new() } else { labels.to_vec() };
        for (node, label) in seeds {
            if label < labels[node as usize] {
                labels[node as usize] = label;
                due.push(node);
            }
        }
        let count = match cell.is_leaf() {
            _ if due.is_empty() => 0,
            true => self.leaf(id).spread(side, labels, &due),
            false => overlay::spread((&self.cells, &self.crossings), cell, side, labels, &mut done),
        };
        settled.fetch_add(count, Ordering::Relaxed);
        if let Some(ceilings) = ceilings {
            for (label, ceiling) in labels.iter_mut().zip(ceilings) {
                *label = std::hint::select_unpredictable(*label < ceiling, *label, Label::FAR);
            }
        }
        all
    }
}

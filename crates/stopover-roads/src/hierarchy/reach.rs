//! The costs from one snap to everywhere, or to it from everywhere, found a cell at a time.
//!
//! The search first *climbs* from the snap's leaves to the root, keeping within each cell on the way.
//! The root's labels are then final. *Opening* any other cell makes its labels final too, from those
//! of its gates in its parent.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::cells::{CellId, Cells};
use super::{Label, Metric, leaf, overlay};
use crate::Snap;
use crate::ids::{HalfId, JunctionId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    From,
    To,
}

type Labels = Arc<[Label]>;

#[derive(Debug)]
pub(crate) struct Reach {
    metric: Arc<Metric>,
    side: Side,
    pub(super) snap: Snap,
    /// The cells that hold the snap, the deepest first, with the labels of the ways within each.
    climbed: Vec<(CellId, Labels)>,
    opened: Mutex<FxHashMap<CellId, Labels>>,
    settled: Arc<AtomicU64>,
}

/// Visits the nodes by which `snap` is left (`From`) or reached (`To`), with their leaves and costs.
fn ports(metric: &Metric, snap: &Snap, side: Side, mut visit: impl FnMut(CellId, u32, Label)) {
    let Metric { cells, relaxed, .. } = metric;
    let edge = relaxed.graph.edge(snap.edge);
    for link in relaxed.links(snap, 1 - side as usize) {
        let cell = cells.home(link.junction).leaf;
        let (graph, cost) = (metric.leaf(cell), leaf::along(edge, link.cost));
        if side == Side::From {
            let by = link.half.map(|half| relaxed.graph.half(half).opposite);
            visit(cell, graph.node(cells, relaxed, link.junction, by), cost);
            continue;
        }
        for (node, by) in graph.nodes_at(cells, relaxed, link.junction) {
            let turn = link.half.map(|exit| leaf::turn(relaxed, link.junction, by, exit));
            visit(cell, node, cost + turn.unwrap_or(Label::ZERO));
        }
    }
}

impl Reach {
    /// Its searches add their nodes to `settled`.
    pub(crate) fn new(
        metric: &Arc<Metric>,
        snap: &Snap,
        side: Side,
        settled: &Arc<AtomicU64>,
    ) -> Self {
        let (climbed, opened) = Default::default();
        let (metric, settled) = (Arc::clone(metric), Arc::clone(settled));
        let mut reach = Self { metric, side, snap: *snap, climbed, opened, settled };
        let (cells, mut seeds) = (&reach.metric.cells, Vec::new());
        ports(&reach.metric, snap, side, |cell, node, cost| seeds.push((cell, node, cost)));
        // A child's number is above its parent's.
        while let Some(id) = seeds.iter().map(|seed| seed.0).max() {
            let own = seeds.extract_if(.., |seed| seed.0 == id).map(|seed| (seed.1, seed.2));
            let (cell, labels) = (&cells[id], reach.spread(id, None, own));
            let (inward, inner) = reach.gates(id);
            if id != Cells::ROOT {
                assert!(cell.parent < id, "the cells form a tree");
                let mut pass = |node: u32, label| seeds.push((cell.parent, node, label));
                if side == Side::From {
                    cells
                        .outward(cell)
                        .iter()
                        .zip(&labels[inner..])
                        .for_each(|(&at, &it)| pass(at, it));
                } else {
                    (cell.entries().zip(inward))
                        .for_each(|(at, &own)| pass(at as u32, labels[own as usize]));
                }
            }
            reach.climbed.push((id, labels));
        }
        reach
    }

    /// A cell's nodes for the gates into it, and its first node for those out of it.
    fn gates(&self, id: CellId) -> (&[u32], usize) {
        let (cells, cell) = (&self.metric.cells, &self.metric.cells[id]);
        if cell.is_leaf() {
            (&self.metric.leaf(id).inward, self.metric.leaf(id).inner)
        } else {
            (cells.inward(cell), cell.inner as usize)
        }
    }

    /// The labels of a cell that follow from `seeds`, and from those that were `done` before.
    fn spread(
        &self,
        id: CellId,
        done: Option<&[Label]>,
        seeds: impl Iterator<Item = (u32, Label)>,
    ) -> Labels {
        let Metric { cells, crossings, .. } = &*self.metric;
        let (cell, mut due) = (&cells[id], Vec::new());
        let len = self.gates(id).1 + cell.gates[1] as usize;
        let mut all: Labels =
            done.map_or_else(|| std::iter::repeat_n(Label::FAR, len).collect(), Arc::from);
        let labels = Arc::make_mut(&mut all);
        let mut done = if cell.is_leaf() { Vec::new() } else { labels.to_vec() };
        for (node, label) in seeds {
            if label < labels[node as usize] {
                labels[node as usize] = label;
                due.push(node);
            }
        }
        let settled = match cell.is_leaf() {
            true => self.metric.leaf(id).spread(self.side, labels, due),
            false => overlay::spread((cells, crossings), cell, self.side, labels, &mut done),
        };
        self.settled.fetch_add(settled, Ordering::Relaxed);
        all
    }

    fn climbed(&self, id: CellId) -> Option<&Labels> {
        self.climbed.iter().find(|entry| entry.0 == id).map(|entry| &entry.1)
    }

    /// Whether the snap is in a cell, so that a way from it need pass no gate to get there.
    pub(super) fn holds(&self, id: CellId) -> bool {
        self.climbed(id).is_some()
    }

    fn opened(&self) -> MutexGuard<'_, FxHashMap<CellId, Labels>> {
        self.opened.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Frees the labels of the cells that were opened. They are found again when needed.
    pub(super) fn forget(&self) {
        *self.opened() = FxHashMap::default();
    }

    /// The final labels of a cell's nodes.
    pub(super) fn open(&self, id: CellId) -> Labels {
        if let Some(labels) = self.opened().get(&id) {
            return Arc::clone(labels);
        }
        let (cells, done) = (&self.metric.cells, self.climbed(id).map(|labels| &labels[..]));
        let (cell, (inward, inner)) = (&cells[id], self.gates(id));
        let labels = if id == Cells::ROOT {
            self.spread(id, done, std::iter::empty())
        } else {
            assert!(cell.parent < id, "the cells form a tree");
            let outer = self.open(cell.parent);
            if self.side == Side::From {
                self.spread(
                    id,
                    done,
                    inward.iter().copied().zip(outer[cell.entries()].iter().copied()),
                )
            } else {
                let exits = cells.outward(cell).iter().map(|&node| outer[node as usize]);
                self.spread(id, done, (inner as u32..).zip(exits))
            }
        };
        self.opened().insert(id, Arc::clone(&labels));
        labels
    }

    /// The cost between its snap and another, in the direction of its side.
    pub(crate) fn cost(&self, other: &Snap) -> Label {
        let relaxed = &self.metric.relaxed;
        let (pair, side) = match self.side {
            Side::From => ([&self.snap, other], Side::To),
            Side::To => ([other, &self.snap], Side::From),
        };
        let direct = relaxed.along_edge(pair[0], pair[1]).map(|(_, cost)| cost);
        let edge = relaxed.graph.edge(other.edge);
        let (mut best, mut last) =
            (direct.map_or(Label::FAR, |cost| leaf::along(edge, cost)), None);
        ports(&self.metric, other, side, |cell, node, cost| {
            best = best.min(self.recent(&mut last, cell)[node as usize] + cost);
        });
        best
    }

    fn recent<'a>(&self, last: &'a mut Option<(CellId, Labels)>, cell: CellId) -> &'a [Label] {
        last.take_if(|last| last.0 != cell);
        &last.get_or_insert_with(|| (cell, self.open(cell))).1
    }

    /// A lower bound on the cost to its snap, from having gone along a half-edge from a junction, or
    /// else from the junction itself. `None` if there is no way.
    pub(crate) fn potential(&self) -> impl FnMut(JunctionId, Option<HalfId>) -> Option<u64> {
        debug_assert!(self.side == Side::To);
        let (Metric { cells, relaxed, .. }, mut last) = (&*self.metric, None);
        move |junction, exit| {
            let cell = cells.home(junction).leaf;
            let leaf = self.metric.leaf(cell);
            let node = match exit {
                Some(exit) => leaf.head(cells, relaxed, junction, exit),
                None => leaf.node(cells, relaxed, junction, None),
            };
            self.recent(&mut last, cell)[node as usize].cost()
        }
    }
}

/// Each child of a cell, with a lower bound on the cost of a way from one snap to another that stops
/// in it.
pub(super) fn children([from, to]: [&Reach; 2], id: CellId) -> impl Iterator<Item = (CellId, u64)> {
    let (cells, [before, after]) = (&from.metric.cells, [from.open(id), to.open(id)]);
    cells[id].children().filter_map(move |child| {
        if from.holds(child) || to.holds(child) {
            return Some((child, 0));
        }
        let ways = cells[child].entries().map(|node| before[node] + after[node]);
        Some((child, ways.min()?.cost()?))
    })
}

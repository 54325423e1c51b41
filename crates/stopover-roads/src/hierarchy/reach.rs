//! The costs from one site to everywhere, or to it from everywhere, found a cell at a time.
//!
//! The search first *climbs* from the site's leaves to the root, keeping within each cell on the way.
//! The root's labels are then final. *Opening* any other cell makes its labels final too, from those
//! of its gates in its parent.

use std::sync::atomic::AtomicU64;
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::cells::{CellId, Cells};
use super::spread::{Labels, Room};
use super::{Label, Metric, Side, leaf};
use crate::Snap;
use crate::costing::Costing;
use crate::lock::lock;
use crate::search::{Found, guided};
use crate::snap::End;

#[derive(Debug)]
pub(crate) struct Reach {
    metric: Arc<Metric>,
    side: Side,
    pub(super) doors: End,
    fence: Option<Fence>,
    /// The cells that hold a door, the deepest first, with the labels of the ways within each.
    climbed: Vec<(CellId, Labels)>,
    opened: Mutex<FxHashMap<CellId, Labels>>,
    settled: Arc<AtomicU64>,
}

/// Keeps a stop's search to the nodes that a trip within its limit could pass.
#[derive(Clone, Debug)]
pub(super) struct Fence {
    /// The limit, less the cost between the stop and the end of the trip that lies behind the search.
    pub(super) budget: u64,
    /// The reach of the end that lies ahead.
    pub(super) ahead: Arc<Reach>,
}

impl Fence {
    fn room(&self, id: CellId) -> Room {
        let Reach { metric, side, .. } = &*self.ahead;
        let mut rests = self.ahead.open(id);
        // Whoever stops may set out from there in any direction.
        if *side == Side::From && metric.cells[id].is_leaf() && metric.relaxed.has_turn_costs() {
            metric.leaf(id).level(Arc::make_mut(&mut rests));
        }
        // From a node on, a way through a stop may be cheaper by the cost of turning round.
        (self.budget + metric.relaxed.sharp_turn(), rests)
    }
}

/// For each leaf by which a snap is left or reached, the costs between the snap and its gates.
#[derive(Debug)]
pub(super) struct Doorstep(Vec<(CellId, Vec<Label>)>);

impl Doorstep {
    pub(super) fn new(
        metric: &Metric,
        snap: &Snap,
        side: Side,
        fence: Option<Fence>,
        settled: &AtomicU64,
    ) -> Self {
        let (mut seeds, mut leaves) = (Vec::new(), Vec::new());
        metric.ports(snap, side, |seed| seeds.push(seed));
        while let Some(&(id, ..)) = seeds.first() {
            let own = seeds.extract_if(.., |seed| seed.0 == id).map(|seed| (seed.1, seed.2));
            let room = fence.as_ref().map(|fence| fence.room(id));
            let (labels, (inward, inner)) =
                (metric.spread((id, side), None, own, room, settled), metric.gates(id));
            leaves.push(match side {
                Side::From => (id, labels[inner..].to_vec()),
                Side::To => (id, inward.iter().map(|&node| labels[node as usize]).collect()),
            });
        }
        Self(leaves)
    }
}

impl Reach {
    /// Its searches add their nodes to `settled`.
    pub(crate) fn new(
        metric: &Arc<Metric>,
        doors: End,
        side: Side,
        settled: &Arc<AtomicU64>,
    ) -> Self {
        Self::fenced(metric, doors, side, None, settled)
    }

    pub(super) fn fenced(
        metric: &Arc<Metric>,
        doors: End,
        side: Side,
        fence: Option<Fence>,
        settled: &Arc<AtomicU64>,
    ) -> Self {
        let (climbed, opened) = Default::default();
        let (cells, mut seeds) = (&metric.cells, Vec::with_capacity(256));
        let settled = Arc::clone(settled);
        doors.iter().for_each(|door| metric.ports(door, side, |seed| seeds.push(seed)));
        let mut reach =
            Self { metric: Arc::clone(metric), side, doors, fence, climbed, opened, settled };
        // A child's number is above its parent's.
        while let Some(id) = seeds.iter().map(|seed| seed.0).max() {
            let own = seeds.extract_if(.., |seed| seed.0 == id).map(|seed| (seed.1, seed.2));
            let (cell, labels) = (&cells[id], reach.spread(id, None, own));
            let (inward, inner) = metric.gates(id);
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

    fn spread(
        &self,
        id: CellId,
        done: Option<&[Label]>,
        seeds: impl Iterator<Item = (u32, Label)>,
    ) -> Labels {
        let room = self.fence.as_ref().map(|fence| fence.room(id));
        self.metric.spread((id, self.side), done, seeds, room, &self.settled)
    }

    fn climbed(&self, id: CellId) -> Option<&Labels> {
        self.climbed.iter().find(|entry| entry.0 == id).map(|entry| &entry.1)
    }

    /// Whether a door is in a cell, so that a way from it need pass no gate to get there.
    pub(super) fn holds(&self, id: CellId) -> bool {
        self.climbed(id).is_some()
    }

    /// Whether a snap's cost can be had without opening a leaf.
    pub(super) fn is_at_hand(&self, other: &Snap) -> bool {
        let opened = lock(&self.opened);
        self.metric.leaves_of(other).iter().all(|leaf| opened.contains_key(leaf))
    }

    /// Frees the labels of the cells that were opened. They are found again when needed.
    pub(super) fn forget(&self) {
        *lock(&self.opened) = FxHashMap::default();
    }

    /// The final labels of a cell's nodes.
    pub(super) fn open(&self, id: CellId) -> Labels {
        if let Some(labels) = lock(&self.opened).get(&id) {
            return Arc::clone(labels);
        }
        let (cells, done) = (&self.metric.cells, self.climbed(id).map(|labels| &labels[..]));
        let (cell, (inward, inner)) = (&cells[id], self.metric.gates(id));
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
        lock(&self.opened).insert(id, Arc::clone(&labels));
        labels
    }

    /// The same as [`cost`](Self::cost), without opening a leaf for it. `other` is the `doorstep`'s snap.
    pub(super) fn cost_by(&self, other: &Snap, doorstep: &Doorstep) -> Label {
        let cells = &self.metric.cells;
        if self.shares_edge(other) || doorstep.0.iter().any(|(leaf, _)| self.holds(*leaf)) {
            return self.cost(other);
        }
        let through = doorstep.0.iter().filter_map(|(leaf, costs)| {
            let (cell, outer) = (&cells[*leaf], self.open(cells[*leaf].parent));
            match self.side {
                Side::From => outer[cell.entries()].iter().zip(costs).map(|(&a, &b)| a + b).min(),
                Side::To => cells
                    .outward(cell)
                    .iter()
                    .zip(costs)
                    .map(|(&at, &b)| outer[at as usize] + b)
                    .min(),
            }
        });
        through.fold(Label::FAR, Label::min)
    }

    pub(super) fn shares_edge(&self, other: &Snap) -> bool {
        self.doors.iter().any(|door| door.edge == other.edge)
    }

    /// The least [`cost`](Self::cost) of any of a site's `doors`.
    pub(crate) fn least(&self, doors: &[Snap]) -> Label {
        doors.iter().map(|door| self.cost(door)).fold(Label::FAR, Label::min)
    }

    /// The cost between its site and a snap, in the direction of its side.
    pub(crate) fn cost(&self, other: &Snap) -> Label {
        let (relaxed, own) = (&self.metric.relaxed, &*self.doors);
        let pair =
            if self.side == Side::From { [own, other.alone()] } else { [other.alone(), own] };
        let direct = relaxed.along_any_edge(pair);
        let edge = relaxed.graph.edge(other.edge);
        let (mut best, mut last) =
            (direct.map_or(Label::FAR, |cost| leaf::along(edge, cost)), None);
        self.metric.ports(other, self.side.other(), |(cell, node, cost)| {
            best = best.min(self.recent(&mut last, cell)[node as usize] + cost);
        });
        best
    }

    fn recent<'a>(&self, last: &'a mut Option<(CellId, Labels)>, cell: CellId) -> &'a [Label] {
        last.take_if(|last| last.0 != cell);
        &last.get_or_insert_with(|| (cell, self.open(cell))).1
    }

    /// The best route to its site under the true rules, if one costs less than `limit`.
    pub(crate) fn search(&self, costing: &Costing, from: &[Snap], limit: u64) -> Option<Found> {
        debug_assert!(self.side == Side::To);
        let (Metric { cells, relaxed, .. }, mut last) = (&*self.metric, None);
        guided(costing, [from, &self.doors], [self.least(from).cost()?, limit], |junction, exit| {
            let cell = cells.home(junction).leaf;
            let node = self.metric.leaf(cell).head(cells, relaxed, junction, exit);
            self.recent(&mut last, cell)[node as usize].cost()
        })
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
        // It may turn round at the stop for nothing.
        Some((child, ways.min()?.cost()?.saturating_sub(from.metric.relaxed.sharp_turn())))
    })
}

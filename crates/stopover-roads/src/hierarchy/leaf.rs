//! The relaxed graph within one leaf.
//!
//! Its nodes are the junctions, from which every turn is free. Where turns cost, there follows one
//! for arriving by each half-edge. Last come the gates out of the leaf.

use std::hint::select_unpredictable;

use super::cells::{CellId, Cells};
use super::{Label, Side};
use crate::costing::Costing;
use crate::graph::{Edge, Flags};
use crate::group::group;
use crate::ids::{HalfId, JunctionId, NONE, StateId};

#[derive(Debug)]
pub(super) struct Leaf {
    /// The position of each junction's first half-edge among those of the leaf.
    first_halves: Vec<u32>,
    /// For each of those, the node that leaving by it leads to, or `NONE` if it is closed.
    heads: Vec<u32>,
    has_turns: bool,
    /// About the cost of an edge.
    width: Label,
    /// The node that each gate into the leaf leads to.
    pub(super) inward: Vec<u32>,
    /// How many nodes come before the gates out of it, and how many there are in all.
    pub(super) inner: usize,
    pub(super) len: usize,
    /// The arcs out of each node, and those into it.
    arcs: [Arcs; 2],
}

#[derive(Debug, Default)]
struct Arcs {
    starts: Vec<u32>,
    arcs: Vec<Arc>,
}

#[derive(Clone, Copy, Debug)]
struct Arc {
    /// Twice the node that it leads to, plus one if it is marked.
    head: u32,
    cost: u32,
}

impl Leaf {
    pub(super) fn new(cells: &Cells, cell: CellId, relaxed: &Costing) -> Self {
        let (graph, junctions) = (&*relaxed.graph, cells.junctions(cell));
        let mut first_halves = vec![0];
        for &junction in junctions {
            first_halves.push(
                first_halves[first_halves.len() - 1] + graph.halves_at(junction).len() as u32,
            );
        }
        let (halves, has_turns) =
            (first_halves[junctions.len()] as usize, relaxed.has_turn_costs());
        let inner = junctions.len() + if has_turns { halves } else { 0 };
        let (heads, inward, arcs) = Default::default();
        let width = Label::new(relaxed.mean() * 3 / 2, false);
        let mut leaf =
            Self { first_halves, heads, has_turns, width, inward, inner, len: inner, arcs };
        for (_, half) in junctions.iter().flat_map(|&junction| graph.halves_at(junction)) {
            let head = if !half.is_exit() {
                NONE
            } else if cells.home(half.neighbour).leaf == cell {
                leaf.node(cells, relaxed, half.neighbour, Some(half.opposite))
            } else {
                leaf.len += 1;
                leaf.len as u32 - 1
            };
            leaf.heads.push(head);
        }
        let entries = cells.gate_halves(graph, cell, 0);
        leaf.inward = entries.map(|(at, by, _)| leaf.node(cells, relaxed, at, Some(by))).collect();

        let mut all = Vec::with_capacity(3 * leaf.len);
        for &junction in junctions {
            for (tail, by) in leaf.nodes_at(cells, relaxed, junction) {
                for (exit, half) in graph.halves_at(junction) {
                    let Some(cost) = relaxed.step(half, 0) else { continue };
                    let label = Label::new(cost, is_relaxed(half.flags));
                    let head = leaf.head(cells, relaxed, junction, exit);
                    all.push(([tail, head], label + turn(relaxed, junction, by, exit)));
                }
            }
        }
        leaf.arcs = [0, 1].map(|side| {
            let (starts, order) = group(leaf.len, all.iter().map(|arc| arc.0[side]));
            let arcs = order.iter().map(|&at| all[at as usize]).map(|(ends, label)| Arc {
                head: 2 * ends[1 - side] + u32::from(label.is_marked()),
                cost: label.cost().unwrap_or_default() as u32,
            });
            Arcs { starts, arcs: arcs.collect() }
        });
        leaf
    }

    #[inline]
    fn position(cells: &Cells, junction: JunctionId) -> usize {
        let home = cells.home(junction);
        (home.slot - cells[home.leaf].slots().start) as usize
    }

    #[inline]
    fn half(&self, cells: &Cells, relaxed: &Costing, junction: JunctionId, half: HalfId) -> u32 {
        let own = half.0 - relaxed.graph.first_halves[junction.index()];
        self.first_halves[Self::position(cells, junction)] + own
    }

    /// The node for being at a junction of this leaf, having come by a half-edge or by none.
    #[inline]
    pub(super) fn node(
        &self,
        cells: &Cells,
        relaxed: &Costing,
        at: JunctionId,
        by: Option<HalfId>,
    ) -> u32 {
        match by.filter(|_| self.has_turns) {
            Some(by) => self.first_halves.len() as u32 - 1 + self.half(cells, relaxed, at, by),
            None => Self::position(cells, at) as u32,
        }
    }

    /// The node that one comes to by leaving a junction of this leaf.
    #[inline]
    pub(super) fn head(
        &self,
        cells: &Cells,
        relaxed: &Costing,
        at: JunctionId,
        exit: HalfId,
    ) -> u32 {
        self.heads[self.half(cells, relaxed, at, exit) as usize]
    }

    /// Each node at a junction, with the half-edge that it came by.
    pub(super) fn nodes_at<'a>(
        &'a self,
        cells: &'a Cells,
        relaxed: &'a Costing,
        at: JunctionId,
    ) -> impl Iterator<Item = (u32, Option<HalfId>)> {
        let arrivals = relaxed.graph.halves_at(at);
        let arrivals = arrivals.filter(|(_, half)| self.has_turns && half.is_entry());
        let ways = [None].into_iter().chain(arrivals.map(|(by, _)| Some(by)));
        ways.map(move |by| (self.node(cells, relaxed, at, by), by))
    }

    /// Lowers `labels` along the arcs, or against them, from the nodes that are `due`. Says how many
    /// nodes it settled.
    pub(super) fn spread(&self, side: Side, labels: &mut [Label], due: &[u32]) -> u64 {
        let Arcs { starts, arcs } = &self.arcs[side as usize];
        // Each round takes the nodes within one width of the least. A node that improves is simply
        // listed again. Entries are written whether wanted or not, which spares unguessable branches.
        let mut frontier: Vec<_> = due.iter().map(|&node| (labels[node as usize], node)).collect();
        let (mut count, mut round, mut settled) = (frontier.len(), Vec::new(), 0);
        let mut least = frontier.iter().map(|entry| entry.0).min().unwrap_or(Label::FAR);
        while count > 0 {
            let (most, mut taken, mut kept) = (least + self.width, 0, 0);
            round.resize(round.len().max(count), (Label::FAR, 0));
            least = Label::FAR;
            for at in 0..count {
                let entry @ (label, node) = frontier[at];
                let (is_current, is_near) = (label == labels[node as usize], label <= most);
                (round[taken], frontier[kept]) = (entry, entry);
                taken += usize::from(is_current & is_near);
                kept += usize::from(is_current & !is_near);
                least = least.min(select_unpredictable(is_near, Label::FAR, label));
            }
            (count, settled) = (kept, settled + taken as u64);
            for &(own, node) in &round[..taken] {
                let out = &arcs[starts[node as usize] as usize..starts[node as usize + 1] as usize];
                if frontier.len() < count + out.len() {
                    frontier.resize(2 * (count + out.len()) + 64, (Label::FAR, 0));
                }
                for &Arc { head, cost } in out {
                    let (label, head) = (own + Label::new(cost.into(), head & 1 != 0), head / 2);
                    let is_better = label < labels[head as usize];
                    labels[head as usize] = labels[head as usize].min(label);
                    frontier[count] = (label, head);
                    count += usize::from(is_better);
                    least = least.min(select_unpredictable(is_better, label, Label::FAR));
                }
            }
        }
        settled
    }

    /// Gives each node the least label at its junction.
    pub(super) fn level(&self, labels: &mut [Label]) {
        let count = self.first_halves.len() - 1;
        for (junction, own) in self.first_halves.windows(2).enumerate().filter(|_| self.has_turns) {
            let (free, arrivals) = labels.split_at_mut(count);
            let arrivals = &mut arrivals[own[0] as usize..own[1] as usize];
            free[junction] = arrivals.iter().copied().fold(free[junction], Label::min);
            arrivals.fill(free[junction]);
        }
    }

    pub(super) fn crossings(&self) -> Vec<Label> {
        let row = |&entry: &u32| {
            let mut labels = vec![Label::FAR; self.len];
            labels[entry as usize] = Label::ZERO;
            self.spread(Side::From, &mut labels, &[entry]);
            labels.split_off(self.inner)
        };
        self.inward.iter().flat_map(row).collect()
    }
}

/// Whether some travellers may not use an edge with these flags.
pub(super) fn is_relaxed(flags: Flags) -> bool {
    flags.meets(Flags::DESTINATION | Flags::PRIVATE | Flags::CONDITIONAL)
}

/// A stretch of `edge` that costs so much.
pub(super) fn along(edge: &Edge, cost: u64) -> Label {
    Label::new(cost, is_relaxed(edge.flags))
}

/// Leaving a junction by `exit`. Where turns are free, nodes do not say how one came, so the turn is
/// marked if any way of coming has a rule for it. Turning round is then never of use.
pub(super) fn turn(relaxed: &Costing, at: JunctionId, by: Option<HalfId>, exit: HalfId) -> Label {
    let graph = &*relaxed.graph;
    let has_rule = |by: HalfId| {
        let state = StateId::new(graph.positions.len() + by.index());
        graph.half(by).flags.meets(Flags::HAS_RULES)
            && graph.arrival(state).turn(exit, |_| true) != Some(None)
    };
    match by {
        Some(by) => {
            let cost = relaxed.turn_cost(at, by, exit).min(relaxed.sharp_turn());
            Label::new(cost, by == exit || has_rule(by))
        }
        None if relaxed.has_turn_costs() || graph.rules.is_empty() => Label::ZERO,
        None => Label::new(0, graph.halves_at(at).any(|(by, _)| by != exit && has_rule(by))),
    }
}

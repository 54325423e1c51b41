//! The relaxed graph within one leaf.
//!
//! Its nodes are the junctions, from which every turn is free. Where turns cost, there follows one
//! for arriving by each half-edge. Last come the gates out of the leaf.

use super::Label;
use super::cells::{CellId, Cells};
use super::reach::Side;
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
    arcs: Vec<(u32, Label)>,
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
        let mut leaf = Self { first_halves, heads, has_turns, inward, inner, len: inner, arcs };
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
            let arcs = order.iter().map(|&at| (all[at as usize].0[1 - side], all[at as usize].1));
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
    pub(super) fn spread(&self, side: Side, labels: &mut [Label], mut due: Vec<u32>) -> u64 {
        let Arcs { starts, arcs } = &self.arcs[side as usize];
        due.sort_unstable_by_key(|&node| labels[node as usize]);
        let mut is_due = vec![false; self.len];
        due.iter().for_each(|&node| is_due[node as usize] = true);
        let mut next = 0;
        while let Some(node) = due.get(next).map(|&node| node as usize) {
            (is_due[node], next) = (false, next + 1);
            let label = labels[node];
            for &(head, cost) in &arcs[starts[node] as usize..starts[node + 1] as usize] {
                if label + cost < labels[head as usize] {
                    labels[head as usize] = label + cost;
                    if !std::mem::replace(&mut is_due[head as usize], true) {
                        due.push(head);
                    }
                }
            }
        }
        next as u64
    }

    pub(super) fn crossings(&self) -> Vec<Label> {
        let row = |&entry: &u32| {
            let mut labels = vec![Label::FAR; self.len];
            labels[entry as usize] = Label::ZERO;
            self.spread(Side::From, &mut labels, vec![entry]);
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

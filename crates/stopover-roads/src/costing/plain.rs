//! The states of a graph as plain numbered nodes, for a test or a benchmark to search by its own means.

use super::{Costing, FROM, TO};
use crate::graph::{Anchor, Flags};
use crate::ids::{ArcId, JunctionId, StateId};

/// Nodes are the states that can be told apart, and then the same again for climbing.
#[doc(hidden)]
#[derive(Debug)]
pub struct Plain(pub(crate) Costing);

impl Plain {
    /// Whether it matters by which way a traveller comes to a junction.
    fn remembers(&self) -> bool {
        self.0.has_turn_costs() || !self.0.graph.rules.is_empty()
    }

    /// The first state that is a node, and how many there are.
    fn states(&self) -> [usize; 2] {
        let graph = &self.0.graph;
        let first = if self.remembers() { 0 } else { graph.arrival_count() };
        [first, graph.arrival_count() + graph.codes.len() - first]
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        let has_zones = self.0.graph.measures.flags.meets(Flags::DESTINATION | Flags::PRIVATE);
        self.states()[1] * (1 + usize::from(has_zones))
    }

    fn node(&self, state: StateId) -> u32 {
        let junction = || self.0.graph.arrival(state).junction.index();
        let own = if self.remembers() { state.climbing(false).index() } else { junction() };
        (own + usize::from(state.is_climbing()) * self.states()[1]) as u32
    }

    /// The heads and costs of the arcs out of `node`.
    pub fn arcs(&self, node: u32) -> Vec<(u32, u64)> {
        let ([first, count], mut arcs) = (self.states(), Vec::new());
        let state = StateId::new(first + node as usize % count).climbing(node as usize >= count);
        if self.0.graph.arrival(state).junction != JunctionId::NONE {
            self.0.moves(state, |_, next, cost| arcs.push((self.node(next), cost)));
        }
        arcs
    }

    /// The first nodes that `anchor` leads to, with their costs.
    pub fn exits(&self, anchor: &Anchor) -> Vec<(u32, u64)> {
        let exits = self.0.links(anchor, FROM).into_iter().flatten();
        exits.map(|exit| (self.node(self.0.state_after(exit)), exit.cost)).collect()
    }

    /// The last nodes that lead to `anchor`, with their costs.
    pub fn entries(&self, anchor: &Anchor) -> Vec<(u32, u64)> {
        let (graph, mut entries) = (&self.0.graph, Vec::new());
        for entry in self.0.links(anchor, TO).into_iter().flatten() {
            let arcs =
                graph.arcs_at(entry.junction).iter().map(|arc: &ArcId| arc.reversed().index());
            let arrivals =
                arcs.chain(2 * graph.edges.len()..graph.arrival_count()).map(StateId::new);
            let states =
                arrivals.filter(|_| self.remembers()).chain([graph.departure(entry.junction)]);
            for state in states.filter(|&state| graph.arrival(state).junction == entry.junction) {
                let nodes = [false, true].map(|is_climbing| self.node(state.climbing(is_climbing)));
                let nodes = nodes.into_iter().filter(|&node| (node as usize) < self.node_count());
                entries.extend(nodes.filter_map(|node| Some((node, self.0.enter(state, entry)?))));
            }
        }
        entries
    }

    /// The cost from one anchor to another on the same edge, without passing a node.
    pub fn along_edge(&self, from: &Anchor, to: &Anchor) -> Option<u64> {
        Some(self.0.along_edge(from, to)?.1)
    }
}

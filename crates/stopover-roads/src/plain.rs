//! The states of a graph as plain numbered nodes, for a benchmark to search by its own means.

use crate::Snap;
use crate::costing::Costing;
use crate::ids::StateId;

/// Nodes are the states that can be told apart, and then the same again for climbing.
pub(crate) struct Plain(pub(crate) Costing);

impl Plain {
    fn states(&self) -> usize {
        let graph = &self.0.graph;
        let remembers = graph.measures.turn_time > 0 || !graph.rules.is_empty();
        if remembers { graph.state_count() } else { graph.positions.len() }
    }

    pub(crate) fn node_count(&self) -> usize {
        self.states() * if self.0.has_zones() { 2 } else { 1 }
    }

    fn node(&self, state: StateId) -> u32 {
        (state.climbing(false).index() + usize::from(state.is_climbing()) * self.states()) as u32
    }

    pub(crate) fn arcs(&self, node: u32) -> Vec<(u32, u64)> {
        let state =
            StateId::new(node as usize % self.states()).climbing(node as usize >= self.states());
        let mut arcs = Vec::new();
        self.0.moves(state, |_, _, next, cost| arcs.push((self.node(next), cost)));
        arcs
    }

    pub(crate) fn exits(&self, snap: &Snap) -> Vec<(u32, u64)> {
        self.0.exits(snap).map(|exit| (self.node(self.0.state_after(exit)), exit.cost)).collect()
    }

    pub(crate) fn entries(&self, snap: &Snap) -> Vec<(u32, u64)> {
        let (graph, mut entries) = (&self.0.graph, Vec::new());
        let (arrivals, vias) = (graph.positions.len(), graph.positions.len() + graph.halves.len());
        for entry in self.0.entries(snap) {
            let own = graph.halves_at(entry.junction).map(|(half, _)| arrivals + half.index());
            let states =
                [entry.junction.index()].into_iter().chain(own).chain(vias..graph.state_count());
            let states = states.filter(|&state| state < self.states()).map(StateId::new);
            for state in states.filter(|&state| graph.arrival(state).junction == entry.junction) {
                let Some(cost) = self.0.enter(state, entry) else { continue };
                let nodes = [false, true].map(|is_climbing| self.node(state.climbing(is_climbing)));
                entries.extend(
                    nodes
                        .into_iter()
                        .filter(|&node| (node as usize) < self.node_count())
                        .map(|node| (node, cost)),
                );
            }
        }
        entries
    }
}

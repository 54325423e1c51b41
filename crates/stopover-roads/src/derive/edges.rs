//! Which of its junctions a profile can pass, and so how its edges are joined.

use rustc_hash::FxHashMap;

use super::costs::{Pricer, UNUSABLE};
use crate::graph::{Edge, Flags, Tip};
use crate::ids::{ArcId, EdgeId, JunctionId};
use crate::streets::Uses;
use crate::topology::Topology;

/// The topology as one profile sees it.
pub(super) struct View<'a> {
    pub(super) topology: &'a Topology,
    pub(super) uses: Uses<'a>,
    rules: FxHashMap<u32, Rule>,
}

/// What a profile meets at a junction. Of several, the last holds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Rule {
    None,
    /// A restriction through lines passes it.
    Via,
    Turns,
    Gate,
    Barrier,
}

impl<'a> View<'a> {
    pub(super) fn new(topology: &'a Topology, uses: Uses<'a>) -> Self {
        let streets = topology.streets();
        let at_side = |side: u32| streets.junctions[side as usize / 2];
        let vias = streets.rules.vias.iter().map(|via| (via.profile, at_side(via.side), Rule::Via));
        let turns = streets.turns.iter().map(|it| (it.profile, at_side(it.from), Rule::Turns));
        let gates = streets.rules.all_gates().map(|it| (it.profile, it.junction, Rule::Gate));
        let barriers = streets.barriers.iter().map(|it| (it.profile, it.junction, Rule::Barrier));
        let rules =
            vias.chain(turns).chain(gates).chain(barriers).filter(|it| it.0 == uses.profile);
        let rules = rules.map(|(_, junction, rule)| (junction, rule)).collect();
        Self { topology, uses, rules }
    }

    /// The arcs by which one passes the junction between two others: those of a gate, or none. `None`
    /// if there is a barrier.
    pub(super) fn way_through(&self, by: ArcId, exit: ArcId) -> Option<Vec<ArcId>> {
        let gateway = |arc: ArcId| self.topology.gateways.get(&arc);
        match self.rule(self.topology.tail(exit)) {
            Rule::Barrier => None,
            Rule::Gate => Some(vec![gateway(by.reversed())?.arc(0), gateway(exit)?.arc(1)]),
            _ => Some(Vec::new()),
        }
    }

    fn rule(&self, junction: u32) -> Rule {
        self.rules.get(&junction).copied().unwrap_or(Rule::None)
    }

    /// All edges, and the codes of the junctions that they are joined at.
    pub(super) fn edges(&self, pricer: &mut Pricer<'_>) -> (Vec<Edge>, Vec<u32>) {
        let topology = self.topology;
        let edges = (0..topology.edge_count()).map(|edge| pricer.edge(EdgeId::new(edge)));
        let mut edges: Vec<_> = edges.collect();
        edges.resize(topology.shapes.len(), UNUSABLE);
        let (mut codes, mut arcs) = (Vec::new(), Vec::new());
        for &(code, junction) in &topology.order {
            arcs.clear();
            arcs.extend(
                topology.arcs_at(junction).filter(|arc| edges[arc.edge().index()].costs[0] > 0),
            );
            let mut join = |edges: &mut [Edge], arcs: &[ArcId], marks: u8| {
                for arc in arcs {
                    let edge = &mut edges[arc.edge().index()];
                    edge.ends[arc.direction()] = JunctionId::new(codes.len());
                    edge.tips[arc.direction()].marks |=
                        marks | if arcs.len() > 2 { Tip::FORK } else { 0 };
                }
                codes.extend(arcs.first().map(|_| code));
            };
            match self.rule(junction) {
                // Each edge has a dead end of its own, from which a gateway leads to the gate.
                Rule::Gate if arcs.len() > 1 => {
                    let gateways: Vec<_> = arcs.iter().map(|arc| topology.gateways[arc]).collect();
                    for (&arc, gateway) in arcs.iter().zip(&gateways) {
                        edges[gateway.index()] = pricer.gateway(*gateway, junction);
                        join(&mut edges, &[arc, gateway.arc(0)], 0);
                    }
                    join(&mut edges, &gateways.iter().map(|it| it.arc(1)).collect::<Vec<_>>(), 0);
                }
                Rule::Gate | Rule::Barrier => {
                    arcs.chunks(1).for_each(|arc| join(&mut edges, arc, 0))
                }
                rule => {
                    let marks = bend(&edges, &arcs, rule);
                    join(&mut edges, &arcs, marks);
                }
            }
        }
        (edges, codes)
    }
}

/// The marks of a junction that these arcs leave, if it is a bend or a seam.
fn bend(edges: &[Edge], arcs: &[ArcId], rule: Rule) -> u8 {
    let &[a, b] = arcs else { return 0 };
    let [(a, out), (b, back)] = [a, b].map(|arc| (&edges[arc.edge().index()], arc.direction()));
    let goes_on = a.is_open(out) == b.is_open(1 - back) && a.is_open(1 - out) == b.is_open(back);
    let is_alike =
        a.flags & Flags::RULES == b.flags & Flags::RULES && !a.flags.meets(Flags::CONDITIONAL);
    match rule {
        Rule::None if goes_on && is_alike => Tip::BEND | Tip::SEAM,
        Rule::None | Rule::Via if goes_on => Tip::BEND,
        _ => 0,
    }
}

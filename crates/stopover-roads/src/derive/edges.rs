//! What each edge costs one profile, and which of its junctions that profile can pass.

use rustc_hash::FxHashMap;

use crate::graph::{Edge, Flags, Floor, Tip};
use crate::ids::{ArcId, EdgeId, JunctionId, NONE};
use crate::streets::Uses;
use crate::streets::records::Usage;
use crate::topology::{COST_LIMIT, Topology};
use crate::{Class, Feature};

const UNUSABLE: Edge = Edge {
    ends: [JunctionId::NONE; 2],
    costs: [0; 5],
    part: NONE,
    flags: Flags::NONE,
    tips: [Tip { marks: 0, bearing: 0, level: 0 }; 2],
};

/// The topology as one profile sees it.
pub(super) struct View<'a> {
    pub(super) topology: &'a Topology,
    pub(super) uses: Uses<'a>,
    rules: FxHashMap<u32, Rule>,
    /// The seconds of time and of further effort at some junctions.
    delays: FxHashMap<u32, [f32; 2]>,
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
        let gates = streets.rules.gates.iter().map(|it| (it.profile, it.junction, Rule::Gate));
        let barriers = streets.barriers.iter().map(|it| (it.profile, it.junction, Rule::Barrier));
        let rules =
            vias.chain(turns).chain(gates).chain(barriers).filter(|it| it.0 == uses.profile);
        let rules = rules.map(|(_, junction, rule)| (junction, rule)).collect();
        let mut delays = FxHashMap::<u32, [f32; 2]>::default();
        for delay in streets.rules.delays.iter().filter(|delay| delay.profile == uses.profile) {
            let sum = delays.entry(delay.junction).or_default();
            *sum = [sum[0] + delay.time, sum[1] + delay.hazard];
        }
        Self { topology, uses, rules, delays }
    }

    /// Whether the edges that meet at a junction are not joined.
    pub(super) fn is_blocked(&self, junction: u32) -> bool {
        self.rule(junction) >= Rule::Gate
    }

    fn rule(&self, junction: u32) -> Rule {
        self.rules.get(&junction).copied().unwrap_or(Rule::None)
    }

    /// All edges, and the codes of the junctions that they are joined at.
    pub(super) fn edges(&self, scale: [f64; 2]) -> (Vec<Edge>, Vec<u32>) {
        let topology = self.topology;
        let edges = (0..topology.edge_count()).map(|edge| self.edge(EdgeId::new(edge), scale));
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
                // Each edge has a dead end of its own, from which a private gateway leads to the gate.
                Rule::Gate if arcs.len() > 1 => {
                    let gateways: Vec<_> = arcs.iter().map(|arc| topology.gateways[arc]).collect();
                    for (&arc, gateway) in arcs.iter().zip(&gateways) {
                        let tips = [Tip { marks: Tip::OPEN, ..Tip::default() }; 2];
                        edges[gateway.index()] =
                            Edge { costs: [1; 5], flags: Flags::PRIVATE, tips, ..UNUSABLE };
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

    /// An edge that is not yet joined to any.
    fn edge(&self, id: EdgeId, scale: [f64; 2]) -> Edge {
        let (shapes, line) = (&self.topology.shapes, self.topology.shapes.of(id).line);
        let speeds = self.uses.speeds.get(line as usize).copied().unwrap_or_default();
        let Some(&length) = shapes.along(id).last().filter(|_| speeds != [0.0; 2]) else {
            return UNUSABLE;
        };
        let mut edge = Edge { costs: [length, 0, 0, 0, 0], flags: self.flags(line), ..UNUSABLE };
        let whole = |cost: f64| (cost.ceil() as u32).clamp(1, 2 * COST_LIMIT);
        for (direction, speed) in speeds.into_iter().enumerate() {
            let head = self.topology.tail(id.arc(1 - direction));
            let delays = self.delays.get(&head).copied().unwrap_or_default();
            let [delay, hazard] = delays.map(|seconds| f64::from(seconds) * scale[1]);
            edge.flags |= Flags::DANGEROUS.when(hazard > 0.0);
            if speed > 0.0 {
                let time = f64::from(length) * scale[1] / scale[0] / f64::from(speed);
                edge.tips[direction].marks = Tip::OPEN;
                edge.costs[1 + direction] = whole(time + delay);
                edge.costs[3 + direction] =
                    whole(time * self.uses.usage(line).effort() + delay + hazard);
            }
        }
        edge
    }

    fn flags(&self, line: u32) -> Flags {
        let (streets, uses) = (self.topology.streets(), self.uses);
        let (detail, usage) = (streets.detail(line), uses.usage(line));
        let flags = Flags::STEPS.when(detail.has(Feature::Steps))
            | Flags::FERRY.when(streets.lines[line as usize].class() == Class::Ferry)
            | Flags::TOLL.when(detail.has(Feature::Toll))
            | Flags::MOTORWAY.when(detail.has(Feature::Motorway))
            | Flags::UNPAVED.when(detail.has(Feature::Unpaved))
            | Flags::ONE_WAY.when(uses.speeds[line as usize].contains(&0.0))
            | Flags::PUSHED.when(usage.is(Usage::PUSHED))
            | Flags::CONDITIONAL.when(!streets.closures(uses.profile, line).is_empty())
            | Flags::FAST.when(usage.is(Usage::NO_U_TURN))
            | Flags::DANGEROUS.when(usage.is(Usage::DANGEROUS))
            | Flags::ROUNDABOUT.when(detail.has(Feature::Roundabout))
            | Flags::OFF_THE_GROUND.when(!Floor::of(streets, line).is_on_the_ground());
        flags.at_level(usage.access)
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

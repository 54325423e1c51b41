//! What each edge costs one profile, usually and on each condition.

use rustc_hash::FxHashMap;

use super::slopes::{Gait, is_steep};
use crate::graph::{Change, Condition, Edge, Flags, Floor, Tip};
use crate::ids::{ArcId, EdgeId, JunctionId, NONE};
use crate::streets::Uses;
use crate::streets::records::{Barrier, Usage};
use crate::topology::{COST_LIMIT, Topology};
use crate::{Class, Feature, Profile};

pub(super) const UNUSABLE: Edge = Edge {
    ends: [JunctionId::NONE; 2],
    costs: [0; 5],
    part: NONE,
    flags: Flags::NONE,
    tips: [Tip { marks: 0, bearing: 0, level: 0 }; 2],
};

pub(super) struct Pricer<'a> {
    topology: &'a Topology,
    profile: Profile,
    uses: Uses<'a>,
    scale: [f64; 2],
    /// The seconds of time and of further effort at some junctions.
    delays: FxHashMap<u32, [f32; 2]>,
    /// Those of the edges so far, each with its condition as the number of a name.
    pub(super) changes: Vec<(Change, u32)>,
}

impl<'a> Pricer<'a> {
    pub(super) fn new(topology: &'a Topology, profile: Profile, scale: [f64; 2]) -> Self {
        let (streets, mut delays) = (topology.streets(), FxHashMap::<u32, [f32; 2]>::default());
        let uses = streets.uses(profile);
        for delay in streets.rules.delays.iter().filter(|delay| delay.profile == uses.profile) {
            let sum = delays.entry(delay.junction).or_default();
            *sum = [sum[0] + delay.time, sum[1] + delay.hazard];
        }
        Self { topology, profile, uses, scale, delays, changes: Vec::new() }
    }

    /// An edge that is not yet joined to any.
    pub(super) fn edge(&mut self, id: EdgeId) -> Edge {
        let (topology, line) = (self.topology, self.topology.shapes.of(id).line);
        let speeds = self.uses.speeds.get(line as usize).copied().unwrap_or_default();
        let mut changes = topology.streets().rules.changes_of(self.uses.profile, line).peekable();
        let is_known = speeds != [0.0; 2] || changes.peek().is_some();
        let Some(&length) = topology.shapes.along(id).last().filter(|_| is_known) else {
            return UNUSABLE;
        };
        let mut edge =
            Edge { costs: [length, 0, 0, 0, 0], flags: self.flags(id, speeds), ..UNUSABLE };
        for (direction, speed) in speeds.into_iter().enumerate() {
            let delays = self.delays_after(id.arc(direction));
            edge.flags |= Flags::DANGEROUS.when(delays[1] > 0.0);
            if speed > 0.0 {
                edge.tips[direction].marks = Tip::OPEN;
                [edge.costs[1 + direction], edge.costs[3 + direction]] =
                    self.costs(id.arc(direction), &edge, speed, self.uses.usage(line), delays);
            }
        }
        for change in changes {
            let arc = id.arc(change.case.direction as usize % 2);
            let costs = (change.speed > 0.0).then(|| {
                self.costs(arc, &edge, change.speed, change.usage, self.delays_after(arc))
            });
            self.change(
                &mut edge,
                arc,
                change.case.condition,
                costs,
                change.usage.is(Usage::PUSHED),
            );
        }
        if edge.is_open(0) || edge.is_open(1) { edge } else { UNUSABLE }
    }

    /// The edge of no length by which a gate is passed.
    pub(super) fn gateway(&mut self, id: EdgeId, junction: u32) -> Edge {
        let (rules, gate) =
            (&self.topology.streets().rules, Barrier { profile: self.uses.profile, junction });
        let flags = Flags::PRIVATE.when(rules.gates.binary_search(&gate).is_ok())
            | Flags::TOLL.when(rules.tolls.binary_search(&gate).is_ok());
        let changes = rules.changes_at(gate);
        let usual = changes.iter().rfind(|change| change.condition == 0);
        let shut = if usual.is_some_and(|usual| usual.is_open == 0) { Tip::SHUT } else { 0 };
        let tips = [Tip { marks: Tip::OPEN | shut, ..Tip::default() }; 2];
        let flags = flags | Flags::CONDITIONAL.when(shut != 0);
        let mut edge = Edge { costs: [1; 5], flags, tips, ..UNUSABLE };
        for change in changes.iter().filter(|change| change.condition != 0) {
            for arc in [id.arc(0), id.arc(1)] {
                let costs = (change.is_open != 0).then_some([1; 2]);
                self.change(&mut edge, arc, change.condition, costs, false);
            }
        }
        edge
    }

    /// Gives an arc of `edge` other costs on a condition, or shuts it.
    fn change(
        &mut self,
        edge: &mut Edge,
        arc: ArcId,
        name: u32,
        costs: Option<[u32; 2]>,
        is_pushed: bool,
    ) {
        let direction = arc.direction();
        if let Some([time, effort]) = costs {
            if !edge.is_open(direction) {
                edge.tips[direction].marks = Tip::OPEN | Tip::SHUT;
                [edge.costs[1 + direction], edge.costs[3 + direction]] = [time, effort];
            }
            edge.flags |= Flags::EASED.when(
                time < edge.costs[1 + direction]
                    || effort < edge.costs[3 + direction]
                    || is_pushed != edge.flags.meets(Flags::PUSHED),
            );
        }
        if edge.is_open(direction) {
            edge.flags |= Flags::CONDITIONAL;
            let (costs, is_pushed) = (costs.unwrap_or_default(), is_pushed.into());
            self.changes
                .push((Change { arc, condition: Condition::ALWAYS, costs, is_pushed }, name));
        }
    }

    fn delays_after(&self, arc: ArcId) -> [f64; 2] {
        let delays = self.delays.get(&self.topology.tail(arc.reversed()));
        delays.copied().unwrap_or_default().map(|seconds| f64::from(seconds) * self.scale[1])
    }

    /// The time and the effort of an arc.
    fn costs(
        &self,
        arc: ArcId,
        edge: &Edge,
        speed: f32,
        usage: Usage,
        [delay, hazard]: [f64; 2],
    ) -> [u32; 2] {
        let is_plodding = usage.is(Usage::PUSHED) || edge.flags.meets(Flags::STEPS);
        let gait = match self.profile {
            _ if !self.topology.streets().has_heights() || edge.flags.meets(Flags::FERRY) => None,
            Profile::FOOT | Profile::BIKE if is_plodding => Some(Gait::Plodding),
            Profile::FOOT => Some(Gait::Walking),
            Profile::BIKE => Some(Gait::Riding),
            _ => None,
        };
        let [time, climb] = match gait {
            Some(gait) => gait.cover(speed.into(), self.segments(arc)).map(|it| it * self.scale[1]),
            None => {
                [f64::from(edge.costs[0]) * self.scale[1] / self.scale[0] / f64::from(speed), 0.0]
            }
        };
        [time + delay, time * usage.effort() + delay + hazard + climb]
            .map(|cost| (cost.ceil() as u32).clamp(1, 2 * COST_LIMIT))
    }

    /// The length of each segment of an arc, and its rise if that is known.
    fn segments(&self, arc: ArcId) -> impl Iterator<Item = [f64; 2]> {
        let (shapes, id) = (&*self.topology.shapes, arc.edge());
        (0..shapes.along(id).len()).map(move |at| {
            let ([start, end], heights) =
                (shapes.segment(id, at), shapes.heights(id).get(at..at + 2));
            let rise = heights.map(|it| f64::from(it[1 - arc.direction()] - it[arc.direction()]));
            [f64::from(end - start) / self.scale[0], rise.filter(|it| !it.is_nan()).unwrap_or(0.0)]
        })
    }

    fn flags(&self, id: EdgeId, speeds: [f32; 2]) -> Flags {
        let (streets, line) = (self.topology.streets(), self.topology.shapes.of(id).line);
        let (detail, usage) = (streets.detail(line), self.uses.usage(line));
        let is_ferry = streets.lines[line as usize].class() == Class::Ferry;
        let is_measured = streets.has_heights() && !is_ferry && !detail.has(Feature::Gentle);
        let is_steep = detail.has(Feature::Steep)
            || detail.has(Feature::Steps)
            || is_measured && is_steep(self.segments(id.arc(0)));
        let flags = Flags::STEPS.when(detail.has(Feature::Steps))
            | Flags::FERRY.when(is_ferry)
            | Flags::TOLL.when(detail.has(Feature::Toll))
            | Flags::MOTORWAY.when(detail.has(Feature::Motorway))
            | Flags::UNPAVED.when(detail.has(Feature::Unpaved))
            | Flags::STEEP.when(is_steep)
            | Flags::ONE_WAY.when(speeds.contains(&0.0))
            | Flags::PUSHED.when(usage.is(Usage::PUSHED))
            | Flags::FAST.when(usage.is(Usage::NO_U_TURN))
            | Flags::DANGEROUS.when(usage.is(Usage::DANGEROUS))
            | Flags::ROUNDABOUT.when(detail.has(Feature::Roundabout))
            | Flags::OFF_THE_GROUND.when(!Floor::of(streets, line).is_on_the_ground());
        flags.at_level(usage.access)
    }
}

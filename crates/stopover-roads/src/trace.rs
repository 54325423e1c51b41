//! From the edges of a route to its geometry and its figures.

use stopover_geo::Point;

use crate::costing::Costing;
use crate::graph::{Flags, Segment};
use crate::ids::HalfId;
use crate::stretch::{Mode, OtherWays, Stretch};
use crate::weight::Costs;
use crate::{Path, Profile, Snap, Weight};

/// A path that is at `point` and has gone nowhere.
pub(crate) fn begin(costing: &Costing, point: Point) -> Path {
    let Costing { graph, preferences, .. } = costing;
    let scale = Weight::ALL.map(|weight| preferences.scale(graph, weight));
    Path {
        points: vec![point],
        stretches: Vec::new(),
        costs: [0; 3],
        scale,
        metre: graph.metre(),
        settled: 0,
    }
}

/// Extends `path` from one snap's point to another's, through the edges that `halves` enter.
pub(crate) fn trace(costing: &Costing, path: &mut Path, ends: [&Snap; 2], halves: &[HalfId]) {
    let mut tracer =
        Tracer { costings: Weight::ALL.map(|weight| costing.by(weight)), path, arrived_by: None };
    for (index, &half) in halves.iter().enumerate().filter(|&(_, &half)| half != HalfId::NONE) {
        let (is_first, is_last) = (index == 0, index + 1 == halves.len());
        tracer.follow(half, [is_first.then_some(ends[0]), is_last.then_some(ends[1])]);
    }
    // Two edges that meet may spell the junction's place differently, as at the antimeridian.
    if path.points.last() != Some(&ends[1].point) {
        path.points.push(ends[1].point);
    }
}

struct Tracer<'a> {
    costings: [Costing; 3],
    path: &'a mut Path,
    arrived_by: Option<HalfId>,
}

impl Tracer<'_> {
    /// Follows an edge from one snap on it to another, or else from end to end.
    fn follow(&mut self, exit: HalfId, snaps: [Option<&Snap>; 2]) {
        let graph = &*self.costings[0].graph;
        let half = graph.half(exit);
        let (edge, direction) = (graph.edge(half.arc.edge()), half.arc.direction());
        let at_point = |point: usize| (graph.along(half.arc.edge(), point), graph.points[point]);
        let own = [edge.first_point as usize, edge.last_point as usize];
        let [from, to]: [(Costs, Point); 2] = [0, 1].map(|end| {
            snaps[end]
                .map_or_else(|| at_point(own[end ^ direction]), |snap| (snap.along, snap.point))
        });

        let junction = edge.ends[direction];
        let turns = self
            .costings
            .each_ref()
            .map(|costing| self.arrived_by.map_or(0, |by| costing.turn_cost(junction, by, exit)));
        for ((total, costing), turn) in self.path.costs.iter_mut().zip(&self.costings).zip(turns) {
            *total += turn + costing.between(edge.flags, direction, [&from.0, &to.0]);
        }
        let mut other_way = self.arrived_by.and_then(|by| self.other_way(by, exit));
        self.arrived_by = Some(half.opposite);

        // A segment has the number of its later point.
        let along = graph.inner(half.arc.edge());
        let first = own[0] + 1 + along.partition_point(|at| at[0] <= from.0[0].min(to.0[0]));
        let last = own[0] + 1 + along.partition_point(|at| at[0] < from.0[0].max(to.0[0]));
        let count = if from.0[0] == to.0[0] { 0 } else { last + 1 - first };
        let (mut behind, mut turn) = (from.0, turns[Weight::Time as usize]);
        for step in 0..count {
            let number = if direction == 0 { first + step } else { last - step };
            let (ahead, point) = if step + 1 == count { to } else { at_point(number - direction) };
            let [length, time] = [0, 1].map(|weight| {
                self.costings[weight].between(edge.flags, direction, [&behind, &ahead])
            });
            let segment = graph.segments[number];
            let stretch = Stretch {
                last: 0,
                line: Some(segment.line()),
                mode: mode(edge.flags),
                length: length as f64 / self.path.scale[0],
                duration: (time + std::mem::take(&mut turn)) as f64 / self.path.scale[1],
                // Walkers go round by the pavement, where exits mean nothing.
                is_roundabout: segment.is(Segment::ROUNDABOUT) && graph.profile != Profile::FOOT,
                is_dangerous: segment.is(Segment::DANGEROUS),
                other_way: other_way.take(),
            };
            self.path.extend(point, stretch, step > 0);
            behind = ahead;
        }
    }

    /// The ways on that are not taken. Those into a stricter access do not count, as nobody counts
    /// the driveways along a street.
    fn other_way(&self, by: HalfId, taken: HalfId) -> Option<OtherWays> {
        let graph = &*self.costings[0].graph;
        let (arrival, exit) = (graph.half(by), graph.half(taken));
        let level = arrival.flags.level().max(exit.flags.level());
        let others =
            graph.halves_at(graph.half(arrival.opposite).neighbour).filter(|&(id, other)| {
                id != by && id != taken && other.is_exit() && other.flags.level() <= level
            });
        let each = others.map(|(_, other)| {
            let edge = graph.edge(other.arc.edge());
            let segment = [edge.first_point + 1, edge.last_point][other.arc.direction()];
            (arrival.turn_into(other), graph.segments[segment as usize].line())
        });
        // Lines are stored by class, the most prominent first.
        let (turn, main_line) = each.reduce(|a, b| (a.0.min(b.0), a.1.min(b.1)))?;
        Some(OtherWays { least_turn: f32::from(turn) * 360.0 / 256.0, main_line })
    }
}

fn mode(flags: Flags) -> Mode {
    match () {
        () if flags.meets(Flags::FERRY) => Mode::Ferry,
        () if flags.meets(Flags::PUSHED) => Mode::Pushing,
        () => Mode::Usual,
    }
}

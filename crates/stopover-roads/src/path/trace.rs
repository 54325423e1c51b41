//! From the arcs of a route to its geometry and its figures.

use stopover_geo::Point;

use super::route::Path;
use super::stretch::{Mode, OtherWays, Stretch};
use crate::costing::Costing;
use crate::graph::{Anchor, Flags, Graph, Tip};
use crate::ids::ArcId;
use crate::{Profile, Weight};

/// A path that is at `point` and has gone nowhere.
pub(crate) fn begin(costing: &Costing, point: Point) -> Path {
    let Costing { graph, preferences, .. } = costing;
    let scale = Weight::ALL.map(|weight| preferences.scale(graph, weight));
    let (points, stretches) = (vec![point], Vec::new());
    Path { points, stretches, costs: [0; 3], scale, metre: graph.metre(), settled: 0 }
}

/// A part of a route along one arc.
#[derive(Clone, Copy)]
struct Passage {
    /// The arc before it.
    by: Option<ArcId>,
    arc: ArcId,
    /// How far along the edge it begins and ends.
    along: [u32; 2],
}

impl Passage {
    /// The costs of the turn into it, and of the rest.
    #[inline]
    fn costs(self, costing: &Costing) -> [u64; 2] {
        let (edge, turn) =
            (costing.graph.edge(self.arc.edge()), |by| costing.turn_cost(by, self.arc));
        [self.by.map_or(0, turn), costing.stretch(edge, self.arc.direction(), self.along)]
    }
}

fn passages(graph: &Graph, ends: [&Anchor; 2], arcs: &[ArcId]) -> impl Iterator<Item = Passage> {
    let (ends, mut last) = (ends.map(|end| end.along), None);
    arcs.iter().enumerate().filter(|&(_, &arc)| arc != ArcId::NONE).map(move |(at, &arc)| {
        let (length, back) = (graph.edge(arc.edge()).costs[0], arc.direction() as u32);
        let from = if at == 0 { ends[0] } else { length * back };
        let along = [from, if at + 1 == arcs.len() { ends[1] } else { length * (1 - back) }];
        Passage { by: last.replace(arc), arc, along }
    })
}

/// The cost from one anchor's point to another's along `arcs`.
pub(crate) fn cost(costing: &Costing, ends: [&Anchor; 2], arcs: &[ArcId]) -> u64 {
    passages(&costing.graph, ends, arcs).flat_map(|passage| passage.costs(costing)).sum()
}

/// Extends `path` from one anchor's point along `arcs` to another's, which is `end`.
pub(crate) fn trace(
    costing: &Costing,
    path: &mut Path,
    ends: [&Anchor; 2],
    arcs: &[ArcId],
    end: Point,
) {
    let (graph, costings) = (&*costing.graph, Weight::ALL.map(|weight| costing.by(weight)));
    path.points.reserve(2 * arcs.len());
    path.stretches.reserve(arcs.len());
    for passage @ Passage { by, arc, along } in passages(graph, ends, arcs) {
        let mut costs = [[0; 2]; 3];
        for ((own, total), costing) in costs.iter_mut().zip(&mut path.costs).zip(&costings) {
            *own = passage.costs(costing);
            *total += own[0] + own[1];
        }
        let [near, far] = [along[0].min(along[1]), along[0].max(along[1])];
        let (id, flags, lengths) =
            (arc.edge(), graph.edge(arc.edge()).flags, graph.shapes.along(arc.edge()));
        if near == far || lengths.is_empty() {
            continue;
        }
        // Point `i + 1` of the edge lies at length `i`.
        let (first, last) =
            (lengths.partition_point(|&at| at <= near), lengths.partition_point(|&at| at < far));
        let points = graph.shapes.points(id);
        let mut push = |&point: &Point| path.go_to(point);
        let between = points[first + 1..=last].iter();
        if arc.direction() == 0 {
            between.for_each(&mut push)
        } else {
            between.rev().for_each(&mut push)
        }
        let tip =
            [(graph.edge(id).costs[0], points[points.len() - 1]), (0, points[0])][arc.direction()];
        let stretch = Stretch {
            last: 0,
            line: Some(graph.shapes.of(id).line),
            mode: mode(flags),
            length: costs[0][1] as f64 / path.scale[0],
            duration: (costs[1][0] + costs[1][1]) as f64 / path.scale[1],
            // Walkers go round by the pavement, where exits mean nothing.
            is_roundabout: flags.meets(Flags::ROUNDABOUT) && graph.profile != Profile::FOOT,
            is_dangerous: flags.meets(Flags::DANGEROUS),
            other_way: by.and_then(|by| other_way(graph, by, arc)),
        };
        let goes_on = by.is_some_and(|by| by != arc.reversed()) && graph.tip(arc).is(Tip::SEAM);
        path.extend(if along[1] == tip.0 { tip.1 } else { end }, stretch, goes_on);
    }
    // Two edges that meet may spell the junction's place differently, as at the antimeridian.
    path.go_to(end);
}

/// The ways on that are not taken. Those into a stricter access do not count, as nobody counts the
/// driveways along a street.
fn other_way(graph: &Graph, by: ArcId, taken: ArcId) -> Option<OtherWays> {
    let level = |arc: ArcId| graph.edge(arc.edge()).flags.level();
    let others = graph.arcs_at(graph.head(by)).iter().filter(|&&other| {
        ![by.reversed(), taken].contains(&other)
            && graph.tip(other).is(Tip::OPEN)
            && level(other) <= level(by).max(level(taken))
    });
    let arrival = graph.tip(by.reversed());
    let each = others
        .map(|&other| (arrival.turn_into(graph.tip(other)), graph.shapes.of(other.edge()).line));
    // Lines are stored by class, the most prominent first.
    let (turn, main_line) = each.reduce(|a, b| (a.0.min(b.0), a.1.min(b.1)))?;
    Some(OtherWays { least_turn: f32::from(turn) * 360.0 / 256.0, main_line })
}

fn mode(flags: Flags) -> Mode {
    match () {
        () if flags.meets(Flags::FERRY) => Mode::Ferry,
        () if flags.meets(Flags::PUSHED) => Mode::Pushing,
        () => Mode::Usual,
    }
}

//! From the arcs of a route to its geometry and its figures.

use std::cell::RefCell;

use stopover_geo::Point;

use super::passing::Passing;
use super::route::Path;
use super::stretch::{Arm, Mode, Stretch};
use crate::costing::Costing;
use crate::graph::{Anchor, Flags, Graph, Tip};
use crate::ids::{ArcId, StateId};
use crate::{Profile, Weight};

/// A path that is at `point` and has gone nowhere.
pub(crate) fn begin(costing: &Costing, point: Point) -> Path {
    let Costing { graph, preferences, .. } = costing;
    let scale = Weight::ALL.map(|weight| preferences.scale(graph, weight));
    let (stretches, arms, heights, passings) = Default::default();
    let (points, metre) = (vec![point], graph.metre());
    Path { points, stretches, arms, heights, passings, costs: [0; 3], scale, metre, settled: 0 }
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
        let turn = self.by.map_or(0, |by| costing.turn_cost(by, self.arc));
        [turn, costing.stretch(self.arc, self.along)]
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
    path.arms.reserve(arcs.len());
    let (has_heights, mut state) = (graph.shapes.streets.has_heights(), StateId::NONE);
    if has_heights {
        path.set_height(graph.shapes.height_at(ends[0].edge, ends[0].along));
    }
    for passage @ Passage { by, arc, along } in passages(graph, ends, arcs) {
        let mut costs = [[0; 2]; 3];
        for ((own, total), costing) in costs.iter_mut().zip(&mut path.costs).zip(&costings) {
            *own = passage.costs(costing);
            *total += own[0] + own[1];
        }
        let [near, far] = [along[0].min(along[1]), along[0].max(along[1])];
        let (id, flags, lengths) =
            (arc.edge(), graph.edge(arc.edge()).flags, graph.shapes.along(arc.edge()));
        if !graph.texts.is_empty() {
            state = note_passings(costing, path, state, passage, costs[1][1]);
        }
        if let Some(by) = by.filter(|_| graph.tip(arc).is(Tip::FORK)) {
            note_arms(graph, path, by, arc);
        }
        if near == far || lengths.is_empty() {
            continue;
        }
        // Point `i + 1` of the edge lies at length `i`.
        let (first, last) =
            (lengths.partition_point(|&at| at <= near), lengths.partition_point(|&at| at < far));
        let points = graph.shapes.points(id);
        let mut push = |at: usize| {
            path.go_to(points[at]);
            if has_heights {
                path.set_height(graph.shapes.heights(id).get(at).copied().unwrap_or(f32::NAN));
            }
        };
        if arc.direction() == 0 {
            (first + 1..last + 1).for_each(&mut push)
        } else {
            (first + 1..last + 1).rev().for_each(&mut push)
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
            is_forward: arc.direction() == 0,
            turns_round: by == Some(arc.reversed()),
            other_way: None,
        };
        let goes_on = by.is_some_and(|by| by != arc.reversed()) && graph.tip(arc).is(Tip::SEAM);
        path.extend(if along[1] == tip.0 { tip.1 } else { end }, stretch, goes_on);
        if has_heights {
            path.set_height(graph.shapes.height_at(id, along[1]));
        }
    }
    // Two edges that meet may spell the junction's place differently, as at the antimeridian.
    path.go_to(end);
}

/// Notes the conditions on a passage that `path` has just paid for, and whose stretch took `time`.
/// Gives the state after it.
fn note_passings(
    costing: &Costing,
    path: &mut Path,
    state: StateId,
    Passage { arc, along, .. }: Passage,
    time: u64,
) -> StateId {
    let graph = &*costing.graph;
    let seconds = || [path.costs[1] - time, path.costs[1]].map(|it| it as f64 / path.scale[1]);
    let (is_timed, mut next) = (graph.edge(arc.edge()).flags.meets(Flags::CONDITIONAL), None);
    let passings = RefCell::new(Vec::new());
    if state != StateId::NONE {
        next = graph.arrival(state).turn(arc, |condition| {
            let (line, words) = (graph.shapes.of(arc.edge()).line, graph.text(condition));
            passings.borrow_mut().push(Passing::of_turn(line, words, seconds()[0]));
            false
        });
    }
    if is_timed && along[0] != along[1] {
        passings.borrow_mut().extend(Passing::of_arc(costing, arc, seconds()));
    }
    path.passings.append(&mut passings.into_inner());
    next.unwrap_or(StateId(arc.0))
}

/// Notes the ways on that are not taken at the path's last point.
fn note_arms(graph: &Graph, path: &mut Path, by: ArcId, taken: ArcId) {
    let level = |arc: ArcId| graph.edge(arc.edge()).flags.level();
    let (at, own) = (path.points.len() - 1, level(by).max(level(taken)));
    for &other in
        graph.arcs_at(graph.head(by)).iter().filter(|it| ![by.reversed(), taken].contains(it))
    {
        // At a gate, each street lies beyond its gateway.
        let is_gateway =
            graph.edge(other.edge()).costs[0] == 1 && graph.shapes.along(other.edge()).is_empty();
        let beyond = || graph.arcs_at(graph.head(other)).iter().find(|&&it| it != other.reversed());
        let arc = is_gateway.then(beyond).flatten().copied().unwrap_or(other);
        if graph.tip(arc).is(Tip::OPEN) {
            let (shape, is_forward) = (graph.shapes.of(arc.edge()), arc.direction() == 0);
            let (line, start) = (shape.line, shape.points[arc.direction()]);
            path.arms.push(Arm { at, line, start, is_forward, is_stricter: level(arc) > own });
        }
    }
}

fn mode(flags: Flags) -> Mode {
    match () {
        () if flags.meets(Flags::FERRY) => Mode::Ferry,
        () if flags.meets(Flags::PUSHED) => Mode::Pushing,
        () => Mode::Usual,
    }
}

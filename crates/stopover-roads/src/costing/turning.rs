//! What turns cost, and what a stop must cost so that it saves none of that.

use crate::graph::{Anchor, Edge, Flags, Graph, Tip};
use crate::ids::{ArcId, EdgeId};

/// Turns of fewer 256ths (20°) are straight on.
const STRAIGHT_ON: u32 = 14;
const RIGHT_ANGLE: u32 = 64;
/// What a sharp turn and a U-turn cost, in right-angled turns.
pub(crate) const SHARP_TURN: u64 = 2;
const U_TURN: u64 = 6;

/// Arriving at a junction by one arc and leaving by another, if a right angle costs `turn`.
#[inline]
pub(super) fn cost(graph: &Graph, turn: u64, [by, exit]: [ArcId; 2]) -> u64 {
    let tip = graph.tip(exit);
    let angle = u32::from(graph.tip(by.reversed()).turn_into(tip));
    if by == exit.reversed() {
        U_TURN * turn
    } else if angle < STRAIGHT_ON || !tip.is(Tip::FORK) {
        0
    } else {
        let square = u64::from(RIGHT_ANGLE.pow(2));
        turn * u64::from(angle.pow(2)).min(SHARP_TURN * square) / square
    }
}

/// The most time that pausing at a snap, and setting out anew, can save on the turn at a junction.
///
/// A door costs at least half of this each way. That is nothing for most, which matters: a cost that
/// every stop has is one that the solver's bounds do not foresee.
pub(crate) fn saving(graph: &Graph, anchor: &Anchor) -> u64 {
    let (edge, turn) = (&quickest(graph, anchor.edge), u64::from(graph.measures.turn_time));
    let both_ways =
        |arc: ArcId| quickest(graph, arc.edge()).costs[1..3].iter().map(|&it| u64::from(it)).sum();
    // The last arc before the next real junction, and the time there and back, if that is short.
    let follow = |arc: ArcId, mut time: u64| {
        let (mut last, mut onward) = (arc, graph.through_seams(arc).skip(1));
        while time < SHARP_TURN * turn {
            let Some(next) = onward.next() else { return Some((last, time)) };
            (last, time) = (next, time + both_ways(next));
        }
        None
    };
    let is_two_way = |arc: ArcId| (0..2).all(|way| graph.edge(arc.edge()).is_open(way));
    let towards = |arc: ArcId| {
        let end = [edge.costs[0], 0][arc.direction()];
        let gone = |lane| edge.cost_up_to(lane, anchor.along).abs_diff(edge.cost_up_to(lane, end));
        let (own, there_and_back) = follow(arc, u64::from(gone(1)) + u64::from(gone(2)))?;
        let is_there = gone(0) == 0 && own == arc;
        (is_there || is_two_way(arc)).then_some(())?;
        let cost = |by, exit| cost(graph, turn, [by, exit]);
        let arms = graph.arcs_at(graph.head(own)).iter().copied();
        let arms = arms.filter(|&arm| is_there || arm != own.reversed());
        let pairs =
            arms.clone().flat_map(|arm| arms.clone().map(move |exit| (arm.reversed(), exit)));
        let saved = pairs.map(|(by, exit)| {
            let pause = cost(by, own.reversed()) + there_and_back + cost(own, exit);
            // Whoever goes back the way that they came can save only on a turn before that.
            let back = || follow(exit, both_ways(exit)).filter(|_| is_two_way(exit));
            let direct = if by == exit.reversed() {
                back().map_or(0, |(_, time)| SHARP_TURN * turn - time)
            } else {
                cost(by, exit)
            };
            direct.saturating_sub(if is_there { 0 } else { pause })
        });
        saved.max()
    };
    (0..2).filter_map(|direction| towards(anchor.edge.arc(direction))).max().unwrap_or(0)
}

/// An edge with the least times that it ever takes.
fn quickest(graph: &Graph, id: EdgeId) -> Edge {
    let mut edge = *graph.edge(id);
    for way in (0..2).filter(|_| graph.edge(id).flags.meets(Flags::EASED)) {
        let times = graph.changes_of(id.arc(way)).iter().map(|change| change.costs[0]);
        edge.costs[1 + way] = times.filter(|&time| time > 0).fold(edge.costs[1 + way], u32::min);
    }
    edge
}

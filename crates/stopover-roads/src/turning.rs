//! What turns cost, and what a stop must cost so that it saves none of that.

use crate::Snap;
use crate::graph::Graph;
use crate::ids::{HalfId, JunctionId};

/// Turns of fewer 256ths (20°) are straight on.
const STRAIGHT_ON: u32 = 14;
const RIGHT_ANGLE: u32 = 64;
/// What a sharp turn and a U-turn cost, in right-angled turns.
pub(crate) const SHARP_TURN: u64 = 2;
const U_TURN: u64 = 6;

/// Arriving at a junction by one half-edge and leaving by another, if a right angle costs `turn`.
#[inline]
pub(crate) fn cost(graph: &Graph, turn: u64, junction: JunctionId, [by, exit]: [HalfId; 2]) -> u64 {
    if turn == 0 {
        return 0;
    }
    let angle = u32::from(graph.half(by).turn_into(graph.half(exit)));
    if by == exit {
        U_TURN * turn
    } else if angle < STRAIGHT_ON || graph.halves_at(junction).len() < 3 {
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
pub(crate) fn saving(graph: &Graph, snap: &Snap) -> u64 {
    let (edge, turn) = (graph.edge(snap.edge), u64::from(graph.measures.turn_time));
    let at_end = |end: usize| {
        let (junction, own) = (edge.ends[end], edge.halves[end]);
        let gone = |lane: usize| u64::from(snap.along[lane].abs_diff([0, edge.costs[lane]][end]));
        let (is_there, there_and_back) = (gone(0) == 0, gone(1) + gone(2));
        if there_and_back >= SHARP_TURN * turn || !is_there && edge.open.contains(&0) {
            return 0;
        }
        let cost = |by, exit| cost(graph, turn, junction, [by, exit]);
        let halves = graph.halves_at(junction).filter(|&(half, _)| is_there || half != own);
        let pairs = halves.clone().flat_map(|by| halves.clone().map(move |(exit, _)| (by, exit)));
        let saved = pairs.map(|((by, half), exit)| {
            let pause = if is_there { 0 } else { cost(by, own) + there_and_back + cost(own, exit) };
            // Whoever goes back the way that they came can save only on a turn before that.
            let back = half.times.map(u64::from).iter().sum();
            let direct =
                if by == exit { (SHARP_TURN * turn).saturating_sub(back) } else { cost(by, exit) };
            direct.saturating_sub(pause)
        });
        saved.max().unwrap_or(0)
    };
    at_end(0).max(at_end(1))
}

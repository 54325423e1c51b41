//! The best route between two snaps, by A* over states.

use crate::Snap;
use crate::costing::Costing;
use crate::ids::{HalfId, JunctionId, NONE, StateId};
use crate::labels::Labels;
use crate::potential::Potential;
use crate::queue::{Queue, UNREACHED};

/// The half-edges by which a route enters its edges. The first and the last edge are partly used,
/// and their half-edge is `NONE` for a snap at a junction.
pub(crate) struct Found {
    pub(crate) halves: Vec<HalfId>,
    pub(crate) cost: u64,
    pub(crate) settled: u64,
}

#[derive(Clone, Copy)]
struct Label {
    cost: u64,
    estimate: u64,
    /// The slot before this one, or `NONE` at the start, and the way from there.
    parent: u32,
    half: HalfId,
}

struct Front<F> {
    /// A lower bound on the rest of the way, given the junction that is left, or `NONE` at
    /// the start, the half-edge that it is left by, and the junction that is reached.
    rest: F,
    labels: Labels<Label>,
    queue: Queue,
}

impl<F: FnMut(JunctionId, HalfId, JunctionId) -> Option<u64>> Front<F> {
    #[inline(always)]
    fn reach(
        &mut self,
        state: StateId,
        [from, at]: [JunctionId; 2],
        cost: u64,
        parent: u32,
        half: HalfId,
    ) {
        let slot = self.labels.slot(state.0);
        if cost < self.labels.values[slot].cost
            && let Some(rest) = (self.rest)(from, half, at)
        {
            self.labels.values[slot] = Label { cost, estimate: cost + rest, parent, half };
            self.queue.push(cost + rest, slot as u32);
        }
    }
}

/// The same as [`search`], given that no route costs less than `least`, and a lower bound on the `rest`
/// of the way for whoever leaves a junction by a half-edge.
pub(crate) fn guided(
    costing: &Costing,
    ends: [&Snap; 2],
    [least, limit]: [u64; 2],
    mut rest: impl FnMut(JunctionId, HalfId) -> Option<u64>,
) -> Option<Found> {
    let rest = |from, half, _| if from == JunctionId::NONE { Some(0) } else { rest(from, half) };
    steer(costing, ends, limit, Queue::new(costing.mean() / 256, least), rest)
}

/// The best route, if one costs less than `limit`.
pub(crate) fn search(costing: &Costing, ends: [&Snap; 2], limit: u64) -> Option<Found> {
    let graph = &*costing.graph;
    let (potential, door) = (Potential::towards(ends[1], costing), costing.door(ends[1]));
    let queue = Queue::new(costing.mean() / 8, potential.at(graph.space.embed(ends[0].point)));
    let rest = |_, _, at: JunctionId| Some(potential.at(graph.positions[at.index()]) + door);
    steer(costing, ends, limit, queue, rest)
}

fn steer(
    costing: &Costing,
    [from, to]: [&Snap; 2],
    limit: u64,
    queue: Queue,
    rest: impl FnMut(JunctionId, HalfId, JunctionId) -> Option<u64>,
) -> Option<Found> {
    let graph = &*costing.graph;
    let entries: Vec<_> = costing.entries(to).collect();
    let labels =
        Labels::new(Label { cost: UNREACHED, estimate: 0, parent: NONE, half: HalfId::NONE });
    let mut front = Front { rest, labels, queue };

    let direct = costing.along_edge(from, to).filter(|&(_, cost)| cost < limit);
    let (half, cost) = direct.unwrap_or((HalfId::NONE, limit));
    let (mut best, mut settled) = (Label { cost, estimate: cost, parent: NONE, half }, 0);
    for exit in costing.exits(from) {
        let half = exit.half.unwrap_or(HalfId::NONE);
        front.reach(
            costing.state_after(exit),
            [JunctionId::NONE, exit.junction],
            exit.cost,
            NONE,
            half,
        );
    }
    while let Some((estimate, slot)) = front.queue.pop(best.cost) {
        let label = front.labels.values[slot as usize];
        if estimate != label.estimate || estimate > best.cost {
            continue;
        }
        settled += 1;
        let state = StateId(front.labels.id(slot as usize));
        let junction = graph.arrival(state).junction;
        for &entry in entries.iter().filter(|entry| entry.junction == junction) {
            let cost = costing.enter(state, entry).map_or(UNREACHED, |cost| label.cost + cost);
            if cost < best.cost {
                best = Label {
                    cost,
                    estimate: cost,
                    parent: slot,
                    half: entry.half.unwrap_or(HalfId::NONE),
                };
            }
        }
        costing.moves(state, |exit, half, next, cost| {
            front.reach(next, [junction, half.neighbour], label.cost + cost, slot, exit);
        });
    }

    (best.cost < limit).then(|| {
        let parent = |label: &Label| front.labels.values.get(label.parent as usize).copied();
        let mut halves: Vec<_> =
            std::iter::successors(Some(best), parent).map(|label| label.half).collect();
        halves.reverse();
        Found { halves, cost: best.cost, settled }
    })
}

//! The best route between two sites, by A* over states.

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
    /// Which door of each site it takes.
    pub(crate) doors: [usize; 2],
    pub(crate) cost: u64,
    pub(crate) settled: u64,
}

#[derive(Clone, Copy)]
struct Label {
    cost: u64,
    estimate: u64,
    /// The slot before this one, or at the start `NONE` less the number of its door, and the way from there.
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
    ends: [&[Snap]; 2],
    [least, limit]: [u64; 2],
    mut rest: impl FnMut(JunctionId, HalfId) -> Option<u64>,
) -> Option<Found> {
    let rest = |from, half, _| if from == JunctionId::NONE { Some(0) } else { rest(from, half) };
    steer(costing, ends, limit, Queue::new(costing.mean() / 256, least), rest)
}

/// The best route, if one costs less than `limit`.
pub(crate) fn search(costing: &Costing, ends: [&[Snap]; 2], limit: u64) -> Option<Found> {
    let graph = &*costing.graph;
    let potential = Potential::towards(ends[1], costing);
    let queue = Queue::new(costing.mean() / 8, potential.least(ends[0], costing));
    let rest = |_, _, at: JunctionId| Some(potential.at(graph.positions[at.index()]));
    steer(costing, ends, limit, queue, rest)
}

fn steer(
    costing: &Costing,
    [from, to]: [&[Snap]; 2],
    limit: u64,
    queue: Queue,
    rest: impl FnMut(JunctionId, HalfId, JunctionId) -> Option<u64>,
) -> Option<Found> {
    let graph = &*costing.graph;
    let mut entries = Vec::with_capacity(2 * to.len());
    for (door, snap) in to.iter().enumerate() {
        entries.extend(costing.entries(snap).map(|entry| (door, entry)));
    }
    let labels =
        Labels::new(Label { cost: UNREACHED, estimate: 0, parent: NONE, half: HalfId::NONE });
    let mut front = Front { rest, labels, queue };

    let mut best = Label { cost: limit, estimate: limit, parent: NONE, half: HalfId::NONE };
    let (mut last_door, mut settled) = (0, 0);
    for (first_door, start) in (0..).zip(from) {
        let parent = NONE - first_door;
        for (door, end) in to.iter().enumerate() {
            if let Some((half, cost)) = costing.along_edge(start, end).filter(|it| it.1 < best.cost)
            {
                (best, last_door) = (Label { cost, estimate: cost, parent, half }, door);
            }
        }
        for exit in costing.exits(start) {
            let (state, half) = (costing.state_after(exit), exit.half.unwrap_or(HalfId::NONE));
            front.reach(state, [JunctionId::NONE, exit.junction], exit.cost, parent, half);
        }
    }
    while let Some((estimate, slot)) = front.queue.pop(best.cost) {
        let label = front.labels.values[slot as usize];
        if estimate != label.estimate || estimate > best.cost {
            continue;
        }
        settled += 1;
        let state = StateId(front.labels.id(slot as usize));
        let junction = graph.arrival(state).junction;
        for &(door, entry) in entries.iter().filter(|entry| entry.1.junction == junction) {
            let cost = costing.enter(state, entry).map_or(UNREACHED, |cost| label.cost + cost);
            if cost < best.cost {
                let half = entry.half.unwrap_or(HalfId::NONE);
                (best, last_door) = (Label { cost, estimate: cost, parent: slot, half }, door);
            }
        }
        costing.moves(state, |exit, half, next, cost| {
            front.reach(next, [junction, half.neighbour], label.cost + cost, slot, exit);
        });
    }

    (best.cost < limit).then(|| {
        let parent = |label: &Label| front.labels.values.get(label.parent as usize).copied();
        let (mut halves, mut first) = (Vec::new(), best);
        for label in std::iter::successors(Some(best), parent) {
            halves.push(label.half);
            first = label;
        }
        halves.reverse();
        let doors = [(NONE - first.parent) as usize, last_door];
        Found { halves, doors, cost: best.cost, settled }
    })
}

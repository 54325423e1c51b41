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

struct Front<'a> {
    positions: &'a [[f64; 3]],
    potential: Potential,
    labels: Labels<Label>,
    queue: Queue,
}

impl Front<'_> {
    #[inline(always)]
    fn reach(&mut self, state: StateId, at: JunctionId, cost: u64, parent: u32, half: HalfId) {
        let slot = self.labels.slot(state.0);
        if cost < self.labels.values[slot].cost {
            let estimate = cost + self.potential.at(self.positions[at.index()]);
            self.labels.values[slot] = Label { cost, estimate, parent, half };
            self.queue.push(estimate, slot as u32);
        }
    }
}

/// The best route, if one costs less than `limit`.
pub(crate) fn search(costing: &Costing, from: &Snap, to: &Snap, limit: u64) -> Option<Found> {
    let graph = &*costing.graph;
    let potential = Potential::towards(to, costing);
    let entries: Vec<_> = costing.entries(to).collect();
    let labels =
        Labels::new(Label { cost: UNREACHED, estimate: 0, parent: NONE, half: HalfId::NONE });
    let queue = Queue::new(costing.mean() / 8, potential.at(graph.space.embed(from.point)));
    let mut front = Front { positions: &graph.positions, potential, labels, queue };

    let direct = costing.along_edge(from, to).filter(|&(_, cost)| cost < limit);
    let (half, cost) = direct.unwrap_or((HalfId::NONE, limit));
    let (mut best, mut settled) = (Label { cost, estimate: cost, parent: NONE, half }, 0);
    for exit in costing.exits(from) {
        let half = exit.half.unwrap_or(HalfId::NONE);
        front.reach(costing.state_after(exit), exit.junction, exit.cost, NONE, half);
    }
    // The potential leaves out the way to the door, which every route has.
    let door = costing.door(to);
    while let Some((estimate, slot)) = front.queue.pop(best.cost.saturating_sub(door)) {
        let label = front.labels.values[slot as usize];
        if estimate != label.estimate || estimate + door > best.cost {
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
            front.reach(next, half.neighbour, label.cost + cost, slot, exit);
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

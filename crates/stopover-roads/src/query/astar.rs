//! The best route between two sites under all the rules, by A* over states.
//!
//! Its potentials are the hierarchy's costs, as in the CH-potentials of Strasser and Zeitz. Where no
//! relaxed rule is in the way they are exact, and the search settles the route's own states alone.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::reachable::is_cut_off;
use crate::costing::{Costing, FROM, TO};
use crate::graph::Anchor;
use crate::ids::{ArcId, NONE, StateId};

/// After settling so many states, and each time that they have grown fourfold, a search asks whether
/// there is any route.
const PATIENCE: u64 = 4096;

/// A route's arcs. The first and the last are partly used, and are `NONE` for a site at a junction.
#[derive(Debug)]
pub(crate) struct Found {
    pub(crate) arcs: Vec<ArcId>,
    /// Which door of each site it takes.
    pub(crate) doors: [usize; 2],
    pub(crate) cost: u64,
}

#[derive(Clone, Copy, Debug)]
struct Label {
    cost: u64,
    state: StateId,
    /// The label before this one, or `NONE`, and the way from there.
    parent: u32,
    arc: ArcId,
    /// The door of the start that it comes from.
    door: u32,
}

/// The memory of a search.
#[derive(Debug, Default)]
pub(super) struct AStar {
    labels: Vec<Label>,
    /// The least cost of each state so far.
    costs: FxHashMap<StateId, u64>,
    /// Of equal estimates the latest comes first, which is the one nearest to the end.
    queue: BinaryHeap<(Reverse<u64>, u32)>,
    /// How many states all its searches have settled.
    pub(super) settled: u64,
}

impl AStar {
    /// About the bytes that it holds.
    pub(super) fn bytes(&self) -> usize {
        80 * self.labels.capacity()
    }

    /// The best route, if one costs less than `limit`. `potential` is a lower bound on the cost from
    /// the end of an arc, if there is a way.
    pub(super) fn search(
        &mut self,
        costing: &Costing,
        ends @ [from, to]: [&[Anchor]; 2],
        limit: u64,
        mut potential: impl FnMut(ArcId) -> Option<u64>,
    ) -> Option<Found> {
        self.labels.clear();
        self.costs.clear();
        self.queue.clear();
        let links = |(door, anchor)| {
            costing.links(anchor, TO).into_iter().flatten().map(move |it| (door, it))
        };
        let entries: Vec<_> = to.iter().enumerate().flat_map(links).collect();
        let blank =
            Label { cost: limit, state: StateId::NONE, parent: NONE, arc: ArcId::NONE, door: 0 };
        let (mut best, mut last_door) = (blank, 0);
        for (door, start) in (0..).zip(from) {
            for (other, end) in to.iter().enumerate() {
                if let Some((arc, cost)) =
                    costing.along_edge(start, end).filter(|it| it.1 < best.cost)
                {
                    (best, last_door) = (Label { cost, arc, door, ..blank }, other);
                }
            }
            for exit in costing.links(start, FROM).into_iter().flatten() {
                let (state, arc) = (costing.state_after(exit), exit.arc.unwrap_or(ArcId::NONE));
                self.reach(Label { cost: exit.cost, state, arc, door, ..blank }, &mut potential);
            }
        }

        let (began, mut patience) = (self.settled, PATIENCE);
        while let Some((_, parent)) =
            self.queue.pop().filter(|(estimate, _)| estimate.0 < best.cost)
        {
            let label = self.labels[parent as usize];
            if self.costs[&label.state] < label.cost {
                continue;
            }
            self.settled += 1;
            if self.settled - began == patience {
                patience *= 4;
                (best.cost < limit || !is_cut_off(costing, ends, patience / 8)).then_some(())?;
            }
            let junction = costing.graph.arrival(label.state).junction;
            for &(door, entry) in entries.iter().filter(|entry| entry.1.junction == junction) {
                let cost = costing.enter(label.state, entry).map(|cost| label.cost + cost);
                if let Some(cost) = cost.filter(|&cost| cost < best.cost) {
                    (best, last_door) = (
                        Label { cost, parent, arc: entry.arc.unwrap_or(ArcId::NONE), ..label },
                        door,
                    );
                }
            }
            costing.moves(label.state, |arc, state, cost| {
                // Without rules for turns, nobody gains by turning round.
                if arc != label.arc.reversed() || !costing.graph.rules.is_empty() {
                    self.reach(
                        Label { cost: label.cost + cost, state, parent, arc, ..label },
                        &mut potential,
                    );
                }
            });
        }

        (best.cost < limit).then(|| {
            let labels =
                std::iter::successors(Some(&best), |label| self.labels.get(label.parent as usize));
            let mut arcs: Vec<_> = labels.map(|label| label.arc).collect();
            arcs.reverse();
            Found { arcs, doors: [best.door as usize, last_door], cost: best.cost }
        })
    }

    #[inline(always)]
    fn reach(&mut self, label: Label, potential: &mut impl FnMut(ArcId) -> Option<u64>) {
        match self.costs.entry(label.state) {
            Entry::Occupied(known) if *known.get() <= label.cost => return,
            entry => _ = entry.insert_entry(label.cost),
        }
        if let Some(rest) = if label.arc == ArcId::NONE { Some(0) } else { potential(label.arc) } {
            self.queue.push((Reverse(label.cost + rest), self.labels.len() as u32));
            self.labels.push(label);
        }
    }
}

//! Whether there is a route at all, without searching the whole map to learn that there is none.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::{Arm, Graph, Link, Network, Weight};
use crate::{NONE, Snap};

impl Network {
    /// Whether a [`path`](Self::path) exists. The answer takes constant time for snaps that
    /// [share a part](Snap::shares_part) or that no street joins, and otherwise a local search.
    pub fn connected(&self, from: &Snap, to: &Snap) -> bool {
        from.shares_part(to)
            || if self.graph.bans.is_empty() {
                self.graph.may_reach(from, to)
            } else {
                self.path(from, to, Weight::Distance).is_some()
            }
    }
}

impl Graph {
    /// Whether a route exists when turn restrictions are ignored.
    pub(crate) fn may_reach(&self, from: &Snap, to: &Snap) -> bool {
        if from.shares_part(to) || self.along_edge(from, to, Weight::Distance).is_some() {
            return true;
        }
        if self.edges[from.edge as usize].island != self.edges[to.edge as usize].island {
            return false;
        }
        // Taking turns, the two floods cost no more than twice the smaller.
        let mut floods = [
            Flood::new(self.exits(from, Weight::Distance), Arm::outward),
            Flood::new(self.entries(to, Weight::Distance), Arm::inward),
        ];
        loop {
            let [flood, other] = &mut floods;
            let Some(junction) = flood.queue.pop_front() else { return false };
            if other.seen.contains(&junction) {
                return true;
            }
            for arm in self.arms(junction) {
                let part = self.edge_of(arm.way).part;
                if part != NONE && flood.parts.insert(part) && other.parts.contains(&part) {
                    return true;
                }
                if (flood.cost)(arm, Weight::Distance).is_some() && flood.seen.insert(arm.neighbour)
                {
                    flood.queue.push_back(arm.neighbour);
                }
            }
            floods.swap(0, 1);
        }
    }
}

struct Flood {
    cost: fn(&Arm, Weight) -> Option<u64>,
    queue: VecDeque<u32>,
    seen: FxHashSet<u32>,
    parts: FxHashSet<u32>,
}

impl Flood {
    fn new(links: impl Iterator<Item = Link>, cost: fn(&Arm, Weight) -> Option<u64>) -> Self {
        let queue: VecDeque<u32> = links.map(|link| link.junction).collect();
        Self { cost, seen: queue.iter().copied().collect(), queue, parts: FxHashSet::default() }
    }
}

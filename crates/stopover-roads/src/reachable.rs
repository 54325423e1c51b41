//! Whether there is a route at all, without searching the whole map to learn that there is none.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::Snap;
use crate::costing::{Costing, Link};
use crate::ids::{JunctionId, NONE};
use crate::snap::pairs;

/// Whether a route may exist. It errs towards yes, and only over rules that depend on the way that
/// a traveller came, and over streets that are avoided.
pub(crate) fn may_reach(costing: &Costing, sites: [&[Snap]; 2]) -> bool {
    pairs(sites).any(|[from, to]| may_join(costing, from, to))
}

fn may_join(costing: &Costing, from: &Snap, to: &Snap) -> bool {
    let graph = &*costing.graph;
    if from.shares_part(to) || costing.along_edge(from, to).is_some() {
        return true;
    }
    if graph.edge(from.edge).island != graph.edge(to.edge).island {
        return false;
    }
    // Taking turns, the two floods cost no more than twice the smaller.
    let mut floods = [Flood::new(costing.exits(from), 0), Flood::new(costing.entries(to), 1)];
    loop {
        let [flood, other] = &mut floods;
        let Some(junction) = flood.queue.pop_front() else { return false };
        if other.seen.contains(&junction) {
            return true;
        }
        for (_, half) in graph.halves_at(junction) {
            let part = graph.edge(half.arc.edge()).part;
            if part != NONE && flood.parts.insert(part) && other.parts.contains(&part) {
                return true;
            }
            if costing.step(half, flood.direction).is_some() && flood.seen.insert(half.neighbour) {
                flood.queue.push_back(half.neighbour);
            }
        }
        floods.swap(0, 1);
    }
}

struct Flood {
    direction: usize,
    queue: VecDeque<JunctionId>,
    seen: FxHashSet<JunctionId>,
    parts: FxHashSet<u32>,
}

impl Flood {
    fn new(links: impl Iterator<Item = Link>, direction: usize) -> Self {
        let queue: VecDeque<_> = links.map(|link| link.junction).collect();
        Self {
            direction,
            seen: queue.iter().copied().collect(),
            queue,
            parts: FxHashSet::default(),
        }
    }
}

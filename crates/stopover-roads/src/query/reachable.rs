//! Learning that there is no route, without searching the whole map.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::costing::Costing;
use crate::graph::Anchor;
use crate::ids::ArcId;

/// Whether closed streets part two sites, whatever the rules for turns and access. A breadth-first
/// search from each takes turns, until they meet, one has seen all that it can, or each has had so
/// many `steps`.
pub(super) fn is_cut_off(costing: &Costing, sites: [&[Anchor]; 2], steps: u64) -> bool {
    let mut queues = [0, 1].map(|side| {
        let links = sites[side].iter().flat_map(|anchor| costing.links(anchor, side)).flatten();
        links.map(|link| link.junction).collect::<VecDeque<_>>()
    });
    let mut seen = queues.each_ref().map(|queue| queue.iter().copied().collect::<FxHashSet<_>>());
    for side in (0..steps).flat_map(|_| 0..2) {
        let Some(junction) = queues[side].pop_front() else {
            let joins = |from| sites[1].iter().any(|to| costing.along_edge(from, to).is_some());
            return !sites[0].iter().any(joins);
        };
        if seen[1 - side].contains(&junction) {
            break;
        }
        for &arc in costing.graph.arcs_at(junction) {
            let next = costing.graph.head(arc);
            if costing.arc(ArcId(arc.0 ^ side as u32)).is_some() && seen[side].insert(next) {
                queues[side].push_back(next);
            }
        }
    }
    false
}

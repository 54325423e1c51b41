//! Adjacency lists and connected components of plain numbered graphs.

use crate::ids::NONE;

/// Union-find: for each item, the least item that the pairs join it to.
pub(crate) fn join(count: usize, pairs: impl Iterator<Item = [u32; 2]>) -> Vec<u32> {
    let mut parents: Vec<u32> = (0..count as u32).collect();
    for pair in pairs {
        let [a, b] = pair.map(|mut item| {
            while parents[item as usize] != item {
                parents[item as usize] = parents[parents[item as usize] as usize];
                item = parents[item as usize];
            }
            item
        });
        parents[a.max(b) as usize] = a.min(b);
    }
    for item in 0..count {
        parents[item] = parents[parents[item] as usize];
    }
    parents
}

/// Each node's strongly connected component, and how many there are. An arc is its tail and its
/// head. This is Tarjan's algorithm with a stack of its own.
pub(crate) fn strong(count: usize, arcs: &[[u32; 2]]) -> (Vec<u32>, usize) {
    struct Visit {
        node: u32,
        next_arc: u32,
        lowest: u32,
    }

    let (starts, order) = group(count, arcs.iter().map(|arc| arc[0]));
    let mut components = vec![NONE; count];
    // Where each node stands in `open`, which holds those whose component is still unknown.
    let mut ranks = vec![NONE; count];
    let (mut open, mut visits, mut found) = (Vec::new(), Vec::new(), 0);
    for root in 0..count as u32 {
        let mut entering = (ranks[root as usize] == NONE).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                ranks[node as usize] = open.len() as u32;
                visits.push(Visit {
                    node,
                    next_arc: starts[node as usize],
                    lowest: open.len() as u32,
                });
                open.push(node);
            }
            let Some(visit) = visits.last_mut() else { break };
            let Visit { node, next_arc, lowest } = *visit;
            if next_arc < starts[node as usize + 1] {
                visit.next_arc += 1;
                let head = arcs[order[next_arc as usize] as usize][1];
                match (ranks[head as usize], components[head as usize]) {
                    (NONE, _) => entering = Some(head),
                    (rank, NONE) => visit.lowest = lowest.min(rank),
                    _ => {}
                }
                continue;
            }
            visits.pop();
            if lowest == ranks[node as usize] {
                open.drain(lowest as usize..).for_each(|node| components[node as usize] = found);
                found += 1;
            } else if let Some(parent) = visits.last_mut() {
                parent.lowest = parent.lowest.min(lowest);
            }
        }
    }
    (components, found as usize)
}

/// Sorts the indexes of `keys` by key, and gives with them where each of `count` keys starts.
pub(crate) fn group(count: usize, keys: impl Iterator<Item = u32> + Clone) -> (Vec<u32>, Vec<u32>) {
    let mut starts = vec![0; count + 2];
    keys.clone().for_each(|key| starts[key as usize + 2] += 1);
    for key in 1..starts.len() {
        starts[key] += starts[key - 1];
    }
    let mut indexes = vec![0; starts[count + 1] as usize];
    for (index, key) in keys.enumerate() {
        let next = &mut starts[key as usize + 1];
        indexes[*next as usize] = index as u32;
        *next += 1;
    }
    starts.pop();
    (starts, indexes)
}

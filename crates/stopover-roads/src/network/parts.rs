//! Which edges belong together.

use super::{Edge, Graph};
use crate::{Class, NONE, Streets};

/// Sets each edge's island and part, and returns the parts' lengths.
pub(super) fn label(graph: &Graph, edges: &mut [Edge]) -> Vec<f64> {
    let islands = join(graph.positions.len(), edges.iter().map(|edge| edge.ends));
    let (components, count) = strong_components(graph);

    // Turn restrictions can put an edge's two ways in different parts; either will do.
    for (state, &component) in components.iter().enumerate() {
        for arm in graph.moves(state as u32) {
            if components[arm.arrival as usize] == component {
                edges[arm.way as usize / 2].part = component;
            }
        }
    }
    let mut lengths = vec![0.0; count];
    for edge in edges {
        edge.island = islands[edge.ends[0] as usize];
        if let Some(length) = lengths.get_mut(edge.part as usize) {
            *length += f64::from(edge.costs[0]) / graph.measures.scale[0];
        }
    }
    lengths
}

/// A number for each of the streets' junctions, the same for those that are joined over land.
pub(super) fn lands(streets: &Streets) -> Vec<u32> {
    let lines = streets.lines.iter().filter(|line| line.class() != Class::Ferry);
    let pairs = lines.flat_map(|line| {
        let junctions = &streets.junctions[line.points()];
        junctions[1..].iter().filter(|&&other| other != NONE).map(|&other| [junctions[0], other])
    });
    join(streets.junction_count(), pairs)
}

/// Union-find: for each item, the least item that the pairs join it to.
fn join(count: usize, pairs: impl Iterator<Item = [u32; 2]>) -> Vec<u32> {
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

/// Tarjan's algorithm with a stack of its own: each state's component, and how many there are.
fn strong_components(graph: &Graph) -> (Vec<u32>, usize) {
    struct Visit {
        state: u32,
        next_arm: u32,
        lowest: u32,
    }

    let mut components = vec![NONE; graph.state_count()];
    // Where each state stands in `open`, which holds those whose component is still unknown.
    let mut ranks = vec![NONE; graph.state_count()];
    let (mut open, mut visits, mut count) = (Vec::new(), Vec::new(), 0);
    for root in 0..graph.state_count() as u32 {
        let mut entering = (ranks[root as usize] == NONE).then_some(root);
        loop {
            if let Some(state) = entering.take() {
                ranks[state as usize] = open.len() as u32;
                visits.push(Visit { state, next_arm: 0, lowest: open.len() as u32 });
                open.push(state);
            }
            let Some(visit) = visits.last_mut() else { break };
            let Visit { state, next_arm, lowest } = *visit;
            if let Some(arm) = graph.arms(graph.junction_of(state)).get(next_arm as usize) {
                visit.next_arm += 1;
                if arm.arrival == NONE || !graph.permits(state, arm.way) {
                    continue;
                }
                match (ranks[arm.arrival as usize], components[arm.arrival as usize]) {
                    (NONE, _) => entering = Some(arm.arrival),
                    (rank, NONE) => visit.lowest = lowest.min(rank),
                    _ => {}
                }
                continue;
            }
            visits.pop();
            if lowest == ranks[state as usize] {
                open.drain(lowest as usize..).for_each(|state| components[state as usize] = count);
                count += 1;
            } else if let Some(parent) = visits.last_mut() {
                parent.lowest = parent.lowest.min(lowest);
            }
        }
    }
    (components, count as usize)
}

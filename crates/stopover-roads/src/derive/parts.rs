//! Which edges belong together.

use rustc_hash::FxHashMap;

use crate::components::strong;
use crate::graph::{Edge, Flags, Graph};
use crate::ids::{ArcId, NONE, StateId};

/// Sets each edge's part, and returns the parts' lengths. `reaches` has each junction's strongly
/// connected component when private edges count.
pub(super) fn label(graph: &Graph, edges: &mut [Edge], reaches: &[u32]) -> Vec<f64> {
    let mut moves = Vec::with_capacity(3 * graph.arcs.len());
    each_move(graph, |from, _, to| moves.push([from.0, to.0]));
    let (components, count) = strong(graph.arrival_count(), &moves);
    drop(moves);

    // Turn restrictions can put an edge's two arcs in different parts; either will do.
    each_move(graph, |from, arc, to| {
        if components[from.index()] == components[to.index()] {
            edges[arc.edge().index()].part = components[from.index()];
        }
    });
    let (mut renumbered, mut lengths) = (vec![NONE; count], Vec::new());
    for edge in edges.iter_mut().filter(|edge| edge.part != NONE) {
        if renumbered[edge.part as usize] == NONE {
            renumbered[edge.part as usize] = lengths.len() as u32;
            lengths.push(0.0);
        }
        edge.part = renumbered[edge.part as usize];
        lengths[edge.part as usize] += f64::from(edge.costs[0]) / graph.measures.scale[0];
    }
    if !reaches.is_empty() {
        label_private(graph, edges, reaches, &mut lengths);
    }
    lengths
}

/// Visits each move that the turn rules allow along an edge that is usually open, and not private.
fn each_move(graph: &Graph, mut visit: impl FnMut(StateId, ArcId, StateId)) {
    let is_open = |arc: &ArcId| {
        let edge = graph.edge(arc.edge());
        edge.is_usually_open(arc.direction()) && !edge.flags.meets(Flags::PRIVATE)
    };
    for state in (0..graph.arrival_count()).map(StateId::new) {
        let arrival = graph.arrival(state);
        let exits = arrival.by.filter(is_open).map_or(&[][..], |_| graph.arcs_at(arrival.junction));
        for exit in exits.iter().copied().filter(is_open) {
            arrival.turn(exit, |_| false).into_iter().for_each(|next| visit(state, exit, next));
        }
    }
}

/// A private edge belongs to the longest part that it leads to and from, or else to one of its own.
fn label_private(graph: &Graph, edges: &mut [Edge], reaches: &[u32], lengths: &mut Vec<f64>) {
    let mut longest = FxHashMap::<u32, u32>::default();
    for edge in edges.iter().filter(|edge| edge.part != NONE) {
        let part = longest.entry(reaches[edge.ends[0].index()]).or_insert(edge.part);
        if lengths[edge.part as usize] > lengths[*part as usize] {
            *part = edge.part;
        }
    }
    let public_parts = lengths.len();
    for edge in edges.iter_mut().filter(|edge| edge.flags.meets(Flags::PRIVATE)) {
        let [start, end] = edge.ends.map(|end| reaches[end.index()]);
        if start == end {
            edge.part = *longest.entry(start).or_insert_with(|| {
                lengths.push(0.0);
                lengths.len() as u32 - 1
            });
            if edge.part as usize >= public_parts {
                lengths[edge.part as usize] += f64::from(edge.costs[0]) / graph.measures.scale[0];
            }
        }
    }
}

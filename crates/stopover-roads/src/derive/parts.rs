//! Which edges belong together.

use rustc_hash::FxHashMap;

use super::components::{join, strong};
use crate::graph::{Edge, Flags, Graph};
use crate::ids::{ArcId, NONE, StateId};
use crate::{Class, Streets};

/// Sets each edge's island and part, and returns the parts' lengths. `reaches` has each junction's
/// strongly connected component when private edges count.
pub(super) fn label(graph: &Graph, edges: &mut [Edge], reaches: &[u32]) -> Vec<f64> {
    let islands = join(graph.positions.len(), edges.iter().map(|edge| edge.ends.map(|end| end.0)));
    edges.iter_mut().for_each(|edge| edge.island = islands[edge.ends[0].index()]);

    // Only the states that some move leads to get a number, which keeps the arrays small.
    let (mut numbers, mut count) = (vec![NONE; graph.state_count()], 0);
    let mut number = |state: StateId| {
        if numbers[state.index()] == NONE {
            (numbers[state.index()], count) = (count, count + 1);
        }
        numbers[state.index()]
    };
    let mut moves = Vec::with_capacity(graph.halves.len());
    each_move(graph, |from, _, to| moves.push([number(from), number(to)]));
    let (components, count) = strong(count as usize, &moves);
    drop(moves);

    // Turn restrictions can put an edge's two arcs in different parts; either will do.
    let component = |state: StateId| components[numbers[state.index()] as usize];
    each_move(graph, |from, arc, to| {
        if component(from) == component(to) {
            edges[arc.edge().index()].part = component(from);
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

/// Visits each move that the turn rules allow along an edge that is not private.
fn each_move(graph: &Graph, mut visit: impl FnMut(StateId, ArcId, StateId)) {
    let (junctions, halves) = (graph.positions.len(), graph.halves.len());
    let is_ruled =
        |&half: &usize| graph.halves[half].flags.meets(Flags::NO_U_TURN | Flags::HAS_RULES);
    let ruled = (0..halves).filter(is_ruled).map(|half| junctions + half);
    for state in (0..junctions).chain(ruled).chain(junctions + halves..graph.state_count()) {
        let arrival = graph.arrival(StateId::new(state));
        for (exit, half) in graph.halves_at(arrival.junction) {
            if let Some(via) = arrival
                .turn(exit, |_| false)
                .filter(|_| half.is_exit() && !half.flags.meets(Flags::PRIVATE))
            {
                visit(StateId::new(state), half.arc, via.unwrap_or(graph.state_after(half, false)));
            }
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

/// A number for each of the streets' junctions, the same for those that are joined over land.
pub(super) fn lands(streets: &Streets) -> Vec<u32> {
    let lines = streets.lines.iter().filter(|line| line.class() != Class::Ferry);
    let pairs = lines.flat_map(|line| {
        let junctions = &streets.junctions[line.points()];
        junctions[1..].iter().filter(|&&other| other != NONE).map(|&other| [junctions[0], other])
    });
    join(streets.junction_count(), pairs)
}

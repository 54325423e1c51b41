//! A relaxed graph as small cliques, each in one leaf of the nested dissection.

use std::ops::Range;

use super::bound::{Bound, settle};
use super::relaxation::Relaxation;
use crate::ids::{EdgeId, JunctionId};

/// Says whether to give up a customization. Once it does, it always does.
pub(crate) type Halt<'a> = &'a (dyn Fn() -> bool + Sync);

/// Before each cell with so many cliques, a customization asks whether to give up.
const MANY: usize = 500;

/// In an edge-based graph a clique is a junction, and its members are the edges there. Otherwise it
/// is an edge, and its members are the two junctions.
pub(super) struct Cliques<'a> {
    pub(super) relaxation: &'a Relaxation,
    /// The code of each, and its junction or edge, in order.
    pub(super) all: Vec<(u32, u32)>,
    starts: Vec<u32>,
    pub(super) members: Vec<u32>,
    halt: Halt<'a>,
}

impl<'a> Cliques<'a> {
    /// The part of the graph at `junctions`, which ascend.
    pub(super) fn new(
        relaxation: &'a Relaxation,
        junctions: &[JunctionId],
        halt: Halt<'a>,
    ) -> Self {
        let graph = &*relaxation.costing.graph;
        let all = if relaxation.is_edge_based {
            junctions.iter().map(|junction| (graph.codes[junction.index()], junction.0)).collect()
        } else {
            place_edges(relaxation, junctions)
        };
        let (mut starts, mut members) = (vec![0], Vec::new());
        for &(_, id) in &all {
            if relaxation.is_edge_based {
                members.extend(relaxation.arms(JunctionId(id)).map(|arc| arc.edge().0));
            } else {
                members.extend(graph.edge(EdgeId(id)).ends.map(|end| end.0));
            }
            starts.push(members.len() as u32);
        }
        Self { relaxation, all, starts, members, halt }
    }

    /// `None` if the cell of so many cliques is not to be begun.
    pub(super) fn go_on(&self, cliques: usize) -> Option<()> {
        (cliques < MANY || !(self.halt)()).then_some(())
    }

    /// How many vertices a member stands for.
    pub(super) fn width(&self) -> usize {
        1 + usize::from(self.relaxation.is_edge_based)
    }

    /// Where the members of some cliques lie among all.
    pub(super) fn members_of(&self, cliques: Range<usize>) -> Range<usize> {
        self.starts[cliques.start] as usize..self.starts[cliques.end] as usize
    }

    /// The edges of some cliques.
    pub(super) fn edges_of(&self, cliques: Range<usize>) -> Vec<EdgeId> {
        if self.relaxation.is_edge_based {
            self.members[self.members_of(cliques)].iter().map(|&edge| EdgeId(edge)).collect()
        } else {
            self.all[cliques].iter().map(|&(_, edge)| EdgeId(edge)).collect()
        }
    }

    /// Visits the tail, the head and the weight of each arc of a clique, where each of all members
    /// has its first vertex at one of `slots`.
    pub(super) fn arcs(
        &self,
        clique: usize,
        slots: &[u16],
        mut visit: impl FnMut(usize, usize, Bound),
    ) {
        let (relaxation, id) = (self.relaxation, self.all[clique].1);
        let slots =
            slots[self.members_of(clique..clique + 1)].iter().map(|&slot| usize::from(slot));
        if !relaxation.is_edge_based {
            for (direction, (tail, head)) in slots.clone().zip(slots.rev()).enumerate() {
                relaxation
                    .street(EdgeId(id).arc(direction))
                    .into_iter()
                    .for_each(|it| visit(tail, head, it));
            }
            return;
        }
        let arms = relaxation.arms(JunctionId(id)).zip(slots);
        let exits = arms.clone().filter_map(|(exit, slot)| {
            Some((exit, slot + exit.direction(), relaxation.half(exit, 0)?))
        });
        let exits: Vec<_> = exits.collect();
        for (by, tail) in arms.map(|(arm, slot)| (arm.reversed(), slot + 1 - arm.direction())) {
            let (Some(before), turn) = (relaxation.half(by, 1), relaxation.turns(by)) else {
                continue;
            };
            for &(exit, head, after) in &exits {
                if let Some(turn) = turn(exit) {
                    visit(tail, head, settle(before + turn + after));
                }
            }
        }
    }
}

/// Gives each edge the code of one of its ends. If a cut parts the two, the other end becomes a
/// separator vertex, so those are chosen greedily to cover many edges, the highest cuts first.
fn place_edges(relaxation: &Relaxation, junctions: &[JunctionId]) -> Vec<(u32, u32)> {
    let graph = &*relaxation.costing.graph;
    let ends = |edge: u32| graph.edge(EdgeId(edge)).ends.map(JunctionId::index);
    let cut = |edge: u32| (graph.codes[ends(edge)[0]] ^ graph.codes[ends(edge)[1]]).leading_zeros();
    let edges = junctions.iter().flat_map(|&junction| relaxation.arms(junction));
    let mut edges: Vec<_> = edges.map(|arc| (cut(arc.edge().0), arc.edge().0)).collect();
    edges.sort_unstable();
    edges.dedup();
    // How many edges of this cut each junction has, or the most if it is in a separator already.
    let mut merits = vec![0_u8; graph.codes.len()];
    for edges in edges.chunk_by_mut(|a, b| a.0 == b.0) {
        for end in edges.iter().flat_map(|edge| ends(edge.1)) {
            merits[end] += u8::from(merits[end] < u8::MAX - 1);
        }
        for (code, edge) in edges.iter_mut() {
            let mut ends = ends(*edge);
            ends.sort_unstable_by_key(|&end| (merits[end], end));
            (*code, merits[ends[1]]) = (graph.codes[ends[0]], u8::MAX);
        }
        for end in edges.iter().flat_map(|edge| ends(edge.1)) {
            merits[end] *= u8::from(merits[end] == u8::MAX);
        }
    }
    edges.sort_unstable();
    edges
}

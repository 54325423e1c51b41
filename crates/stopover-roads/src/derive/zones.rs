//! Making the levels of access fit the rule that a leg only leaves strict streets at its start and
//! only enters them at its end.
//!
//! Maps are not drawn for that rule. A car park's aisles are strict, yet the lanes between them
//! are not, and could then never be reached. So for each level, the *cores* are the strongly
//! connected sets of laxer edges that are large, or the largest that the level joins. A laxer edge
//! that is in no core, but that the level joins to one, rises to the level.

use crate::components::{join, strong};
use crate::graph::{Edge, Tip};
use crate::ids::{JunctionId, NONE};

/// Sets the level of each edge and of its tips. A core has at least the length `large`. If there are
/// private edges, this gives each junction's strongly connected component when they count too.
pub(super) fn settle(junctions: usize, all: &mut [Edge], large: u64) -> Vec<u32> {
    let is_usual = |edge: &Edge| edge.is_usually_open(0) || edge.is_usually_open(1);
    let mut edges: Vec<_> = all.iter().copied().filter(is_usual).collect();
    let reaches = raise(junctions, &mut edges, large);
    let mut levels = vec![u8::MAX; junctions];
    let lower = |levels: &mut [u8], edges: &[Edge]| {
        for (edge, end) in edges.iter().flat_map(|edge| edge.ends.map(|end| (edge, end))) {
            levels[end.index()] = edge.flags.level().min(levels[end.index()]);
        }
    };
    lower(&mut levels, &edges);
    // An edge that opens at times has the level that it would have if it always did, but makes no
    // junction laxer than it usually is.
    let mut timed = Vec::new();
    if all.iter().any(|edge| edge.is_usable() && !is_usual(edge)) {
        let usable = || all.iter().copied().filter(Edge::is_usable);
        let mut opened: Vec<_> = usable().collect();
        opened.iter_mut().flat_map(|edge| &mut edge.tips).for_each(|tip| tip.marks &= !Tip::SHUT);
        raise(junctions, &mut opened, large);
        timed.extend(usable().zip(opened).filter(|it| !is_usual(&it.0)).map(|it| it.1));
    }
    for edge in &mut timed {
        let usual = edge.ends.iter().map(|end| levels[end.index()]).filter(|&it| it != u8::MAX);
        edge.flags = edge.flags.at_level(usual.fold(edge.flags.level(), u8::max));
    }
    lower(&mut levels, &timed);
    let mut settled = [timed.into_iter(), edges.into_iter()];
    for edge in all.iter_mut().filter(|edge| edge.is_usable()) {
        edge.flags = settled[usize::from(is_usual(edge))].next().map_or(edge.flags, |it| it.flags);
        (0..2).for_each(|end| edge.tips[end].level = levels[edge.ends[end].index()]);
    }
    reaches
}

fn raise(junctions: usize, edges: &mut [Edge], large: u64) -> Vec<u32> {
    let [reaches, _] = [2, 1].map(|level| {
        let is_there = edges.iter().any(|edge| edge.flags.level() == level);
        if is_there { raise_to(level, junctions, edges, large) } else { Vec::new() }
    });
    reaches
}

/// The strongly connected components of the edges up to `level`.
fn components(junctions: usize, edges: &[Edge], level: u8) -> (Vec<u32>, usize) {
    let arcs = edges.iter().filter(|edge| edge.flags.level() <= level).flat_map(|edge| {
        (0..2)
            .filter(|&from| edge.is_usually_open(from))
            .map(|from| [edge.ends[from].0, edge.ends[1 - from].0])
    });
    strong(junctions, &arcs.collect::<Vec<_>>())
}

/// The component that holds both of an edge's ends.
fn around(edge: &Edge, components: &[u32]) -> Option<usize> {
    let [a, b] = edge.ends.map(|end| components[end.index()]);
    (a == b).then_some(a as usize)
}

fn raise_to(level: u8, junctions: usize, edges: &mut [Edge], large: u64) -> Vec<u32> {
    let (wide, wide_count) = components(junctions, edges, level);
    let (lax, lax_count) = components(junctions, edges, level - 1);
    let mut lengths = vec![0; lax_count];
    for edge in edges.iter().filter(|edge| edge.flags.level() < level) {
        if let Some(own) = around(edge, &lax) {
            lengths[own] += u64::from(edge.costs[0]);
        }
    }
    let mut longest = vec![(0, NONE); wide_count];
    for (&wide, &lax) in wide.iter().zip(&lax).filter(|pair| lengths[*pair.1 as usize] > 0) {
        longest[wide as usize] = longest[wide as usize].max((lengths[lax as usize], lax));
    }
    let core_of = |junction: usize| {
        let own = lax[junction];
        (lengths[own as usize] >= large || longest[wide[junction] as usize].1 == own).then_some(own)
    };
    let rises = |edge: &Edge| {
        edge.flags.level() < level
            && around(edge, &wide).is_some_and(|wide| longest[wide].1 != NONE)
            && (around(edge, &lax).is_none() || core_of(edge.ends[0].index()).is_none())
    };
    let is_in_a_zone = |edge: &Edge| edge.flags.level() == level || rises(edge);

    // A zone is the edges of this level that hang together outside the cores. It gets the number
    // of one of its junctions, or if it is a lone edge between cores, none.
    let is_outside = |end: &JunctionId| core_of(end.index()).is_none();
    let inner = edges.iter().filter(|edge| is_in_a_zone(edge) && edge.ends.iter().all(is_outside));
    let zones = join(junctions, inner.map(|edge| edge.ends.map(|end| end.0)));
    let zone_of =
        |edge: &Edge| edge.ends.into_iter().find(is_outside).map(|end| zones[end.index()] as usize);
    let (mut touched, mut joins_cores) = (vec![NONE; junctions], vec![false; junctions]);
    for edge in edges.iter().filter(|edge| is_in_a_zone(edge)) {
        let core = edge.ends.iter().find_map(|end| core_of(end.index()));
        if let Some((zone, core)) = zone_of(edge).zip(core) {
            joins_cores[zone] |=
                ![NONE, core].contains(&std::mem::replace(&mut touched[zone], core));
        }
    }
    for edge in edges.iter_mut().filter(|edge| is_in_a_zone(edge)) {
        // The only way from one core to another is no short cut, but a private one stays private.
        let is_needed =
            zone_of(edge).map_or(around(edge, &lax).is_none(), |zone| joins_cores[zone]);
        match (is_needed, level) {
            (false, _) => edge.flags = edge.flags.at_level(level),
            (true, 1) => edge.flags = edge.flags.at_level(0),
            (true, _) => {}
        }
    }
    wide
}

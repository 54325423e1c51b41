//! The graph that a hierarchy contracts: the streets with some of their rules relaxed.
//!
//! A traveller who stops may set out again in any direction, and so get round a turn restriction or a
//! ban on through traffic. The true costs therefore break the triangle inequality. Here every turn is
//! allowed and every street but a private one is open, and a door [costs what it could
//! save](crate::costing::turning::saving) on a turn. These costs obey the inequality, and bound the
//! true ones.
//!
//! Where turns are free, each junction is a vertex. Otherwise the graph is *edge-based*: each arc has
//! a vertex at its middle, and each turn joins two of those.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::bound::{Bound, NO_WAY, bound, settle};
use super::pauses::Pauses;
use crate::costing::{Costing, FROM, Link};
use crate::graph::{Anchor, Flags, Tip};
use crate::ids::{ArcId, EdgeId, JunctionId, StateId};

/// A junction and 0, or an edge and a direction.
pub(crate) type Vertex = (u32, usize);

#[derive(Debug)]
pub(crate) struct Relaxation {
    pub(crate) costing: Costing,
    pub(super) is_edge_based: bool,
    /// If the stops are known, only what they can get round is relaxed.
    pauses: Option<Pauses>,
}

impl Relaxation {
    /// For any stops that have doors and are not on private streets.
    pub(super) fn new(costing: Costing) -> Self {
        Self { is_edge_based: costing.has_turn_costs(), costing, pauses: None }
    }

    /// For just these stops.
    pub(super) fn among(costing: Costing, stops: &[Anchor]) -> Self {
        let is_edge_based = costing.has_turn_costs() || !costing.graph.rules.is_empty();
        Self { pauses: Some(Pauses::new(&costing, stops)), is_edge_based, costing }
    }

    /// The same with a vertex for each junction, if it is for any stops and has turn costs.
    pub(super) fn without_turn_costs(&self) -> Option<Self> {
        (self.is_edge_based && self.pauses.is_none())
            .then(|| Self::new(self.costing.clone().without_turn_costs()))
    }

    /// Whether an edge is a part of the graph, be it open or not.
    #[inline]
    pub(super) fn includes(&self, edge: EdgeId) -> bool {
        match (self.costing.graph.edge(edge).flags.level(), &self.pauses) {
            (0, _) | (1, None) => true,
            (_, pauses) => pauses.as_ref().is_some_and(|pauses| pauses.zones.contains(&edge)),
        }
    }

    /// The arcs that leave a junction along such edges.
    pub(super) fn arms(&self, junction: JunctionId) -> impl Iterator<Item = ArcId> + Clone {
        let arcs = self.costing.graph.arcs_at(junction).iter().copied();
        arcs.filter(|arc| self.includes(arc.edge()))
    }

    #[inline]
    fn is_doubtful(&self, edge: EdgeId) -> bool {
        let doubtful = Flags::DESTINATION | Flags::PRIVATE | Flags::CONDITIONAL;
        self.costing.graph.edge(edge).flags.meets(doubtful)
    }

    /// An arc between two junctions' vertices.
    pub(super) fn street(&self, arc: ArcId) -> Option<Bound> {
        let has_rules = self.costing.graph.tip(arc.reversed()).is(Tip::HAS_RULES);
        Some(bound(self.costing.arc(arc)?, has_rules || self.is_doubtful(arc.edge())))
    }

    /// The part of an arc before its vertex (0) or after it (1).
    #[inline]
    pub(super) fn half(&self, arc: ArcId, half: usize) -> Option<Bound> {
        Some(bound((self.costing.arc(arc)? + half as u64) / 2, self.is_doubtful(arc.edge())))
    }

    /// The turns from the end of `by` into any arc there.
    #[inline(always)]
    pub(super) fn turns(&self, by: ArcId) -> impl Fn(ArcId) -> Option<Bound> {
        let arrival = self.costing.graph.arrival(StateId(by.0));
        move |exit| {
            let is_plain = arrival.turn(exit, |_| true) == Some(StateId(exit.0));
            let cost = match self.pauses.as_ref().map(|pauses| pauses.turns.get(&[by, exit])) {
                Some(Some(&cost)) => return Some(bound(cost, true)),
                Some(None) if !is_plain => self.costing.turn(&arrival, exit)?.0,
                _ => self.costing.turn_cost(by, exit),
            };
            Some(bound(cost, !is_plain))
        }
    }

    /// Visits the links of `anchor` on one side of a leg. One that is off the graph, in a zone
    /// that it lacks, has a link to each junction there.
    #[inline(always)]
    pub(crate) fn links(&self, anchor: &Anchor, side: usize, mut visit: impl FnMut(Link)) {
        let links = self.costing.links(anchor, side);
        if !self.includes(anchor.edge) {
            return self.flood(links, side, &mut visit);
        }
        for link in links.iter().flatten() {
            visit(*link);
        }
    }

    #[cold]
    fn flood(&self, links: [Option<Link>; 2], side: usize, visit: &mut dyn FnMut(Link)) {
        let (graph, mut settled) = (&*self.costing.graph, FxHashSet::default());
        let mut queue: BinaryHeap<_> =
            links.iter().flatten().map(|it| Reverse((it.cost, it.junction))).collect();
        while let Some(Reverse((cost, junction))) = queue.pop() {
            if !settled.insert(junction) {
                continue;
            }
            visit(Link { junction, arc: None, cost });
            for &arc in graph
                .arcs_at(junction)
                .iter()
                .filter(|&&arc| graph.tip(arc).level > 0 && !self.includes(arc.edge()))
            {
                let step = self.costing.arc(ArcId(arc.0 ^ side as u32));
                queue.extend(step.map(|step| Reverse((cost + step, graph.head(arc)))));
            }
        }
    }

    /// Visits the junctions at which a way from or to `anchor` may first or last meet the graph.
    pub(crate) fn junctions_beside(&self, anchor: &Anchor, mut visit: impl FnMut(JunctionId)) {
        self.costing.graph.edge(anchor.edge).ends.into_iter().for_each(&mut visit);
        for side in (0..2).filter(|_| !self.includes(anchor.edge)) {
            self.links(anchor, side, |link| visit(link.junction));
        }
    }

    /// Visits the vertices that a search from one side of a leg starts with, and their costs. All
    /// that lie beside the anchor's edge are among them, if only with no way.
    pub(super) fn seeds(&self, anchor: &Anchor, side: usize, mut visit: impl FnMut(Vertex, Bound)) {
        for end in self.costing.graph.edge(anchor.edge).ends {
            self.vertices_at(end, |vertex| visit(vertex, NO_WAY));
        }
        self.links(anchor, side, |link| self.spread(anchor, link, side, &mut visit));
    }

    fn vertices_at(&self, junction: JunctionId, mut visit: impl FnMut(Vertex)) {
        if self.is_edge_based {
            self.arms(junction).for_each(|arc| visit((arc.edge().0, 0)));
        } else {
            visit((junction.0, 0));
        }
    }

    /// Visits the vertices beyond the junction of a link.
    #[inline(always)]
    fn spread(
        &self,
        anchor: &Anchor,
        link: Link,
        side: usize,
        visit: &mut impl FnMut(Vertex, Bound),
    ) {
        let is_in_doubt = self.is_doubtful(anchor.edge);
        if !self.is_edge_based {
            let has_rules = |arc: ArcId| self.costing.graph.tip(arc.reversed()).is(Tip::HAS_RULES);
            let is_in_doubt = is_in_doubt || side == FROM && link.arc.is_some_and(has_rules);
            return visit((link.junction.0, 0), bound(link.cost, is_in_doubt));
        }
        for arc in self.arms(link.junction).map(|arm| ArcId(arm.0 ^ side as u32)) {
            let turn = link.arc.map_or(Some(0), |own| {
                if side == FROM { self.turns(own)(arc) } else { self.turns(arc)(own) }
            });
            let rest = turn.zip(self.half(arc, side)).map_or(NO_WAY, |(turn, half)| turn + half);
            visit((arc.edge().0, arc.direction()), settle(bound(link.cost, is_in_doubt) + rest));
        }
    }

    /// Visits the vertices at which the costs to or from `anchor` are read, with what is to be added.
    /// That wraps round if the anchor lies before the middle of its arc.
    #[inline(always)]
    pub(super) fn readings(
        &self,
        anchor: &Anchor,
        side: usize,
        mut visit: impl FnMut(Vertex, Bound),
    ) {
        self.links(anchor, side, |link| match link.arc.filter(|_| self.is_edge_based) {
            Some(arc) => {
                let half = self.half(arc, 1 - side).unwrap_or(0);
                let more = bound(link.cost, false).wrapping_sub(half & !3) | half & 1;
                visit((arc.edge().0, arc.direction()), more);
            }
            None => self.spread(anchor, link, side, &mut visit),
        });
    }

    /// Visits vertices of which every way to or from `anchor` passes one, unless it begins beside them.
    #[inline]
    pub(super) fn surround(&self, anchor: &Anchor, mut visit: impl FnMut(Vertex)) {
        let edge = self.costing.graph.edge(anchor.edge);
        if anchor.along == 0 || anchor.along == edge.costs[0] {
            self.vertices_at(edge.ends[usize::from(anchor.along > 0)], visit);
        } else if self.is_edge_based {
            visit((anchor.edge.0, 0));
        } else {
            edge.ends.into_iter().for_each(|end| visit((end.0, 0)));
        }
    }

    /// Where to read the cost onward from the end of `arc`, and what to take from it.
    #[inline]
    pub(super) fn after(&self, arc: ArcId) -> Option<(Vertex, Bound)> {
        self.includes(arc.edge()).then_some(())?;
        if self.is_edge_based {
            Some(((arc.edge().0, arc.direction()), self.half(arc, 1)? & !3))
        } else {
            Some(((self.costing.graph.head(arc).0, 0), 0))
        }
    }

    /// Whether a way from or to `anchor` may meet another's at a junction that is no vertex.
    #[inline]
    pub(super) fn is_free(&self, anchor: &Anchor) -> bool {
        let is_at_junction =
            [0, self.costing.graph.edge(anchor.edge).costs[0]].contains(&anchor.along);
        !self.includes(anchor.edge) || self.is_edge_based && is_at_junction
    }

    /// The best way from one anchor to another that passes no vertex.
    #[inline]
    pub(super) fn short_cut(&self, from: &Anchor, to: &Anchor) -> Bound {
        let along = self.costing.along_edge(from, to);
        let mut best = along.map_or(NO_WAY, |(_, cost)| bound(cost, self.is_doubtful(from.edge)));
        if self.is_free(from) || self.is_free(to) {
            self.links(from, 0, |exit| {
                self.links(to, 1, |entry| {
                    if exit.junction == entry.junction && exit.arc.and(entry.arc).is_none() {
                        best = best.min(bound(exit.cost + entry.cost, true));
                    }
                });
            });
        }
        best
    }
}

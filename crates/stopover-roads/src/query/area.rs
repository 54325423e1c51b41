//! The part of a network that a trip can touch: an ellipse, in the costs of the streets.

use std::ops::Range;
use std::sync::Arc;

use stopover_geo::Bounds;

use super::memory::Memory;
use super::router::Router;
use crate::graph::Anchor;
use crate::hierarchy::{Halt, Hierarchy, Leg, Rows, bound};
use crate::ids::{CellId, JunctionId};

/// A horizon that holds every trip.
pub(super) const BOUNDLESS: u64 = 1 << 56;

/// The trips between two ends that cost at most a horizon.
#[derive(Clone, Debug)]
pub(super) struct Area {
    pub(super) hierarchy: Arc<Hierarchy>,
    pub(super) router: Arc<Router>,
    /// The doors of the start and of the end. An open end has the start's.
    pub(super) ends: [Arc<[Anchor]>; 2],
    pub(super) is_open: bool,
    pub(super) horizon: u64,
}

/// Where the edges of an area lie.
#[doc(hidden)]
#[derive(Debug, Default)]
pub struct Tiles {
    /// Boxes that together hold them.
    pub boxes: Vec<Bounds>,
    /// Ranges of codes, each with its last, that hold [one of each edge's](crate::Network::codes).
    pub codes: Vec<[u32; 2]>,
}

impl Area {
    fn leg(&self, rows: &mut Rows) -> Leg {
        rows.leg(&self.router.metric, &self.ends[0], (!self.is_open).then_some(&self.ends[1]))
    }

    /// Visits the cells that a trip may enter, from the root down for as long as `visit` says so.
    /// Says whether there is none that only a dearer trip could.
    fn walk(&self, mut visit: impl FnMut(CellId) -> bool) -> bool {
        let (router, metric) = (&*self.router, &*self.router.metric);
        let (mut waiting, mut is_all) = (vec![CellId(0)], true);
        router.memory.with(|Memory { rows, .. }| {
            let leg = self.leg(rows);
            while let Some(cell) = waiting.pop() {
                let least =
                    if self.horizon < BOUNDLESS { rows.detour(metric, leg, cell) } else { 0 };
                match bound::cost(router.scaled(least)) {
                    Some(least) if least > self.horizon => is_all = false,
                    Some(_) if visit(cell) => {
                        waiting.extend(metric.tree.halves(cell).into_iter().flatten())
                    }
                    _ => {}
                }
            }
        });
        is_all
    }

    /// The junctions that a trip can pass without crossing the boundary of their cell.
    fn beside_the_ends(&self) -> Vec<JunctionId> {
        let (relaxation, mut junctions) = (&self.router.metric.relaxation, Vec::new());
        for anchor in self.ends.iter().flat_map(|doors| doors.iter()) {
            relaxation.junctions_beside(anchor, |junction| junctions.push(junction));
        }
        junctions
    }

    /// Whether the whole graph is so small that it is not worth telling parts of it apart.
    pub(super) fn is_small(&self) -> bool {
        self.hierarchy.is_small(&self.router.costing.graph)
    }

    /// The tiles that a trip can touch, or `None` if no greater horizon would add one.
    pub(super) fn tiles(&self) -> Option<Tiles> {
        let (graph, tree, mut tiles) =
            (&*self.router.costing.graph, &self.router.metric.tree, Tiles::default());
        let add = |cell| {
            let before = tiles.boxes.len();
            tiles.boxes.extend(tree.tiles(cell));
            tiles.codes.extend((tiles.boxes.len() > before).then(|| tree.cell(cell).codes));
            tiles.boxes.len() == before
        };
        (self.horizon < BOUNDLESS && !self.is_small() && !self.walk(add)).then_some(())?;
        for junction in self.beside_the_ends() {
            tiles.boxes.extend(
                graph.arcs_at(junction).iter().flat_map(|arc| graph.shapes.boxes(arc.edge())),
            );
            tiles.codes.push([graph.codes[junction.index()]; 2]);
        }
        Some(tiles)
    }

    /// Whether a way through each vertex that has any fits the horizon.
    pub(super) fn holds_every_vertex(&self) -> bool {
        let (router, metric) = (&*self.router, &*self.router.metric);
        let mut waiting = vec![CellId(0)];
        std::iter::from_fn(|| {
            let cell = waiting.pop()?;
            waiting.extend(metric.tree.halves(cell).into_iter().flatten());
            Some(router.memory.with(|Memory { rows, .. }| {
                let leg = self.leg(rows);
                rows.farthest(metric, leg, cell)
            }))
        })
        .all(|farthest| bound::cost(router.scaled(farthest)) <= Some(self.horizon))
    }

    /// The junctions of the leaves that a trip can enter, unless they are more than `most`.
    pub(super) fn leaves(&self, most: usize) -> Option<Vec<Range<usize>>> {
        let (graph, tree) = (&*self.router.costing.graph, &self.router.metric.tree);
        let (mut leaves, mut count) = (Vec::new(), 0);
        self.walk(|cell| {
            if tree.halves(cell).is_none() {
                let [first, last] = tree.cell(cell).codes;
                let start = graph.codes.partition_point(|&code| code < first);
                let own = graph.codes[start..].iter().take_while(|&&code| code <= last).count();
                leaves.push(start..start + own);
                count += own;
            }
            count <= most
        });
        (count <= most).then_some(leaves)
    }

    /// Ascending junctions among which are all that a trip can pass, unless about more than `most`.
    pub(super) fn junctions(&self, most: usize) -> Option<Vec<JunctionId>> {
        let (graph, inner) =
            (&*self.router.costing.graph, self.leaves(most)?.into_iter().flatten());
        let mut is_near = vec![false; graph.codes.len()];
        for junction in inner.map(JunctionId::new).chain(self.beside_the_ends()) {
            // An edge between two cells is in only one of them.
            let neighbours = graph.arcs_at(junction).iter().map(|&arc| graph.head(arc));
            neighbours.chain([junction]).for_each(|it| is_near[it.index()] = true);
        }
        Some((0..is_near.len()).filter(|&at| is_near[at]).map(JunctionId::new).collect())
    }

    /// A router whose metric is customized for these `stops` and this traveller alone, over `junctions`.
    pub(super) fn tailored(
        &self,
        stops: &[Anchor],
        junctions: impl FnOnce() -> Option<Vec<JunctionId>>,
        halt: Halt<'_>,
    ) -> Option<Router> {
        let costing = &self.router.costing;
        Some(Router::new(
            costing.clone(),
            self.hierarchy.tailored(costing, stops, junctions, halt)?,
        ))
    }
}

//! What all profiles share: the streets cut into edges, their geometry, and an order of their junctions.

mod cutting;
mod dissection;
mod shapes;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use self::cutting::Cutter;
pub(crate) use self::shapes::{COST_LIMIT, Shapes};
use crate::Streets;
use crate::components::group;
use crate::ids::{ArcId, EdgeId};

/// The most junctions that the nested dissection leaves together.
const LEAF_SIZE: u16 = 6;

/// Streets made ready for deriving [networks](crate::Network::on), which then share it.
#[doc(hidden)]
#[derive(Debug)]
pub struct Topology {
    pub(crate) shapes: Arc<Shapes>,
    /// The junction that each arc leaves. The streets' own junctions keep their numbers.
    tails: Vec<u32>,
    /// The [side](crate::streets::records::Turn) by which each arc leaves one of those, or `NONE`.
    sides: Vec<u32>,
    first_arcs: Vec<u32>,
    arcs: Vec<u32>,
    /// For each arc that leaves a gate, an edge of no length by which to pass that.
    pub(crate) gateways: FxHashMap<ArcId, EdgeId>,
    /// Each junction's [code](dissection), and the junction, in order.
    pub(crate) order: Vec<(u32, u32)>,
    pub(crate) leaf_size: u16,
}

impl Topology {
    /// Cuts the streets into edges, and orders their junctions.
    pub fn new(streets: &Streets) -> Self {
        Self::with_leaves(streets, LEAF_SIZE)
    }

    /// The same with leaves of at most so many junctions, which lets a small test have many.
    pub fn with_leaves(streets: &Streets, leaf_size: u16) -> Self {
        let mut cutter = Cutter::cut(streets);
        let (first_arcs, arcs) = group(cutter.junctions as usize, cutter.tails.iter().copied());
        let at = |junction: usize| {
            &arcs[first_arcs[junction] as usize..first_arcs[junction + 1] as usize]
        };
        let mut gateways = FxHashMap::default();
        for &arc in streets.rules.all_gates().flat_map(|gate| at(gate.junction as usize)) {
            gateways.entry(ArcId(arc)).or_insert_with(|| cutter.add_gateway(ArcId(arc)));
        }
        let Cutter { shapes, tails, sides, .. } = cutter;
        let shapes = Arc::new(shapes.finish(streets));
        let point = |junction| at(junction).first().map(|&arc| shapes.start_of(ArcId(arc)));
        let order =
            dissection::order(streets.space(), point, &first_arcs, &arcs, &tails, leaf_size.into());
        Self { shapes, tails, sides, first_arcs, arcs, gateways, order, leaf_size }
    }

    pub(crate) fn streets(&self) -> &Streets {
        &self.shapes.streets
    }

    /// The number of edges that lie along lines. The gateways come after them.
    pub(crate) fn edge_count(&self) -> usize {
        self.tails.len() / 2
    }

    pub(crate) fn tail(&self, arc: ArcId) -> u32 {
        self.tails[arc.index()]
    }

    pub(crate) fn arcs_at(&self, junction: u32) -> impl Iterator<Item = ArcId> + Clone {
        let [first, end] = [junction, junction + 1].map(|at| self.first_arcs[at as usize] as usize);
        self.arcs[first..end].iter().copied().map(ArcId)
    }

    /// The arc that leaves one of the streets' junctions by a side.
    pub(crate) fn arc_on(&self, side: u32) -> Option<ArcId> {
        let junction = self.streets().junctions[side as usize / 2];
        self.arcs_at(junction).find(|arc| self.sides[arc.index()] == side)
    }

    /// The arcs from `arc` to the end of its line.
    pub(crate) fn rest_of_line(&self, arc: ArcId) -> impl Iterator<Item = ArcId> {
        let line = move |arc: ArcId| self.shapes.of(arc.edge()).line;
        std::iter::successors(Some(arc), move |&last| {
            let next =
                ArcId(if last.direction() == 0 { last.0 + 2 } else { last.0.checked_sub(2)? });
            (next.index() < self.tails.len() && line(next) == line(arc)).then_some(next)
        })
    }
}

//! A hierarchy with one set of weights.

use std::sync::Arc;

use stopover_geo::store::Column;

use super::block::{Block, Start};
use super::bound::Bound;
use super::cliques::{Cliques, Halt};
use super::customize::{Arcs, customize};
use super::relaxation::Relaxation;
use super::tree::{Home, Tree};
use crate::graph::Anchor;
use crate::ids::{CellId, JunctionId};

/// For each side of a leg, where the costs of a site are read, and what is added to them.
pub(crate) type Readings = [[Option<(Home, Bound)>; 2]; 2];

/// A hierarchy with turn costs is given up for one without if it takes more work than the first of
/// these, and than the second for each junction. That takes an even grid of 500 streets each way.
const TOO_DENSE: [u64; 2] = [10_000_000_000, 20_000];

#[derive(Debug)]
pub(crate) struct Metric {
    pub(crate) relaxation: Relaxation,
    pub(crate) tree: Arc<Tree>,
    /// Where each cell's blocks of upward and of downward arcs begin among the `words`.
    pub(super) blocks: Column<[Start; 2]>,
    pub(super) words: Column<u64>,
    /// Whether the graph has no small separators, as a web of flights has none. All its junctions then
    /// count as one, and searches find their way unguided.
    pub(crate) is_blind: bool,
}

impl Metric {
    pub(super) fn whole(relaxation: Relaxation) -> Arc<Self> {
        let junctions = relaxation.costing.graph.junctions();
        Arc::new(Self::new(relaxation, &junctions, &|| false).expect("nothing halts it"))
    }

    /// Customizes the part of the graph at `junctions`, which ascend, unless `halt` says to stop.
    pub(super) fn new(
        mut relaxation: Relaxation,
        junctions: &[JunctionId],
        halt: Halt<'_>,
    ) -> Option<Self> {
        let cliques = Cliques::new(&relaxation, junctions, halt);
        let (tree, most) = (Tree::new(&cliques), TOO_DENSE[1] * junctions.len() as u64);
        if tree.as_ref().is_none_or(|(tree, _)| tree.work() > most.max(TOO_DENSE[0]))
            && let Some(coarser) = relaxation.without_turn_costs()
        {
            drop((cliques, tree));
            return Self::new(coarser, junctions, halt);
        }
        let made =
            tree.and_then(|(tree, leaves)| Some((customize(&tree, &cliques, &leaves)?, tree)));
        (made.is_some() || !halt()).then_some(())?;
        let (is_blind, graph) = (made.is_none(), &relaxation.costing.graph);
        let (Arcs { blocks, words }, tree) = made.unwrap_or_else(|| {
            let tree = Tree::of_one_vertex(graph.codes.len(), graph.shapes.streets.frame());
            (Arcs { blocks: vec![[0; 2]], words: vec![0] }, tree)
        });
        relaxation.is_edge_based &= !is_blind;
        Some(Self {
            relaxation,
            tree: Arc::new(tree),
            blocks: blocks.into(),
            words: words.into(),
            is_blind,
        })
    }

    /// A cell's upward (0) or downward (1) arcs.
    #[inline(always)]
    pub(super) fn block(&self, cell: CellId, direction: usize) -> Block<'_> {
        Block::read(self.tree.cell(cell), &self.words, self.blocks[cell.index()][direction])
    }

    /// Those of a site with one door, if every way between it and another edge passes a vertex.
    pub(crate) fn readings(&self, site: &[Anchor]) -> Option<Readings> {
        let ([anchor], mut readings) = (site, Readings::default()) else { return None };
        (!self.relaxation.is_free(anchor)).then_some(())?;
        for (side, readings) in readings.iter_mut().enumerate() {
            self.relaxation.readings(anchor, side, |vertex, more| {
                readings[usize::from(readings[0].is_some())] =
                    self.tree.home(vertex).map(|home| (home, more));
            });
        }
        Some(readings)
    }

    /// The least cell that every way to `anchor` must enter, if it lies in this part of the graph.
    #[inline]
    pub(crate) fn cell_of(&self, anchor: &Anchor) -> Option<CellId> {
        let mut deepest = None;
        self.relaxation.surround(anchor, |vertex| {
            deepest = deepest.max(self.tree.home(vertex).map(|home| home.cell));
        });
        deepest
    }
}

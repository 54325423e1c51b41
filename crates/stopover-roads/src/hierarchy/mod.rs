//! Nested cells of junctions, each with the costs of crossing it, as in the customizable route
//! planning of Delling, Goldberg, Pajor and Werneck.
//!
//! A *gate* is an arc from one leaf cell into another. A cell's *crossings* are the least costs from
//! each gate into it to each gate out of it. A search crosses most cells in one step, and opens only
//! those that it must look into.
//!
//! The costs are those of a *relaxed* graph, in which every street is open to all and every turn is
//! allowed, for at most the price of a sharp one. No stop can shorten a way there, since its door
//! costs what it could save on a turn. So these costs
//! obey the triangle inequality and bound the true ones. Each is marked if its way meets a rule that
//! was relaxed. An unmarked cost is the true one, and a marked one guides a search for that.

mod cells;
mod cover;
mod cut;
#[cfg(feature = "route")]
mod detours;
mod label;
mod leaf;
mod legs;
mod overlay;
mod reach;
mod spread;

use std::io;
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;
use stopover_geo::store::{Column, Sections, Writer, damaged};

use self::cells::{CellId, Cells};
pub(crate) use self::cover::Cover;
#[cfg(feature = "route")]
pub(crate) use self::detours::Detours;
pub(crate) use self::label::{Label, Side};
use self::leaf::Leaf;
pub(crate) use self::legs::Legs;
pub(crate) use self::reach::Reach;
use crate::costing::{Costing, Preferences};
use crate::graph::{Edge, Graph};
use crate::{Snap, Weight};

const CROSSINGS: [&str; 3] = ["crossings by length", "crossings by time", "crossings by effort"];

/// A graph's cells, measured by each [`Weight`] whose costs fit.
#[derive(Clone, Debug)]
pub(crate) struct Hierarchy {
    cells: Arc<Cells>,
    metrics: [Option<Arc<Metric>>; 3],
}

/// The cells by one weight.
#[derive(Debug)]
pub(crate) struct Metric {
    cells: Arc<Cells>,
    relaxed: Costing,
    /// For each cell, a row for each gate into it.
    crossings: Column<u32>,
    /// The small graphs of the leaves that were opened so far.
    leaves: OnceLock<Box<[OnceLock<Box<Leaf>>]>>,
}

impl Hierarchy {
    /// No leaf has more than `leaf_size` junctions.
    pub(crate) fn new(graph: &Arc<Graph>, leaf_size: usize) -> Self {
        let cells = Arc::new(Cells::new(graph, leaf_size));
        let metrics = Weight::ALL.map(|weight| {
            let crossings = measure(&cells, &relaxed(graph, weight))?;
            Some(Metric::new(&cells, relaxed(graph, weight), crossings.into()))
        });
        Self { cells, metrics }
    }

    pub(crate) fn metric(&self, weight: Weight) -> Option<&Arc<Metric>> {
        self.metrics[weight as usize].as_ref()
    }

    pub(crate) fn leaves(&self, edge: &Edge) -> [CellId; 2] {
        self.cells.leaves(edge)
    }

    pub(crate) fn write(&self, file: &mut Writer) -> io::Result<()> {
        self.cells.write(file)?;
        let mut metrics = CROSSINGS.iter().zip(&self.metrics);
        metrics.try_for_each(|(name, metric)| {
            metric.as_ref().map_or(Ok(()), |metric| file.section(name, &metric.crossings))
        })
    }

    pub(crate) fn open(file: &Sections, graph: &Arc<Graph>) -> io::Result<Option<Self>> {
        let Some(cells) = Cells::open(file, graph)?.map(Arc::new) else { return Ok(None) };
        let mut metrics: [_; 3] = Default::default();
        for (weight, name) in Weight::ALL.into_iter().zip(CROSSINGS).filter(|it| file.has(it.1)) {
            let crossings: Column<u32> = file.column(name)?;
            if crossings.len() != cells.crossing_count() {
                return Err(damaged("its cells disagree in size"));
            }
            metrics[weight as usize] = Some(Metric::new(&cells, relaxed(graph, weight), crossings));
        }
        Ok(Some(Self { cells, metrics }))
    }
}

impl Metric {
    fn new(cells: &Arc<Cells>, relaxed: Costing, crossings: Column<u32>) -> Arc<Self> {
        Arc::new(Self { cells: Arc::clone(cells), relaxed, crossings, leaves: OnceLock::new() })
    }

    /// The leaves at the ends of a snap's edge. Most snaps know them, which spares reading the graph.
    #[inline]
    fn leaves_of(&self, snap: &Snap) -> [CellId; 2] {
        let find = || self.cells.leaves(self.relaxed.graph.edge(snap.edge));
        if snap.leaves[0] == CellId::NONE { find() } else { snap.leaves }
    }

    fn leaf(&self, cell: CellId) -> &Leaf {
        let blank = || (0..self.cells.len()).map(|_| OnceLock::new()).collect();
        self.leaves.get_or_init(blank)[cell.index()]
            .get_or_init(|| Box::new(Leaf::new(&self.cells, cell, &self.relaxed)))
    }
}

fn relaxed(graph: &Arc<Graph>, weight: Weight) -> Costing {
    Costing::up_to(graph, Preferences::default(), weight, [2; 2])
}

/// All cells' crossings, the deepest cells first. `None` if one is too dear to be stored.
fn measure(cells: &Cells, relaxed: &Costing) -> Option<Vec<u32>> {
    let mut crossings = vec![0; cells.crossing_count()];
    for level in cells.levels().into_iter().rev() {
        let rows = |cell: usize| match CellId::new(cell) {
            cell if cells[cell].is_leaf() => Leaf::new(cells, cell, relaxed).crossings(),
            cell => overlay::crossings(cells, cell, &crossings),
        };
        let packed = |cell| rows(cell).into_iter().map(Label::pack).collect::<Option<Vec<_>>>();
        let all: Vec<_> = level.clone().into_par_iter().map(packed).collect::<Option<_>>()?;
        for (cell, own) in level.zip(all) {
            crossings[cells[CellId::new(cell)].crossings()].copy_from_slice(&own);
        }
    }
    Some(crossings)
}

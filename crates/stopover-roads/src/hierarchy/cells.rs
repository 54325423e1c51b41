//! The tree of cells, and how their gates connect.
//!
//! The *nodes* of a cell with children are the gates into each child in turn, and then the gates out
//! of the cell. Cells are numbered level by level, from the root.

use std::io;
use std::ops::{Index, Range};

use bytemuck::{Pod, Zeroable};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use stopover_geo::store::{Column, Sections, Writer, damaged};
use stopover_geo::{Bounds, Point};

use super::cut::Piece;
use crate::graph::{Edge, Graph, HalfEdge};
pub(super) use crate::ids::CellId;
use crate::ids::{ArcId, HalfId, JunctionId};

/// A cell is cut into about this many.
const CHILDREN: f64 = 8.0;

/// The root is cut until no child is wider than this cost in length, so that crossings can be stored.
const WIDEST: f64 = 5e8;

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Cell {
    /// The corners of a box round all edges at its junctions.
    corners: [Point; 2],
    first_crossing: u64,
    pub(super) parent: CellId,
    children: [u32; 2],
    /// Its junctions' positions in the cells' order.
    slots: [u32; 2],
    /// How many gates lead in and out.
    pub(super) gates: [u32; 2],
    /// Where its part of `inward` and of `outward` begins.
    firsts: [u32; 2],
    /// Its parent's node for the first gate into it.
    offset: u32,
    /// How many of its nodes are gates into children.
    pub(super) inner: u32,
    spare: u32,
}

#[derive(Debug)]
pub(super) struct Cells {
    cells: Column<Cell>,
    /// For each gate into a cell with children, its node there.
    inward: Column<u32>,
    /// For each gate out of a cell, its node in the cell's parent.
    outward: Column<u32>,
    /// The junctions, such that each cell's stand together.
    order: Column<JunctionId>,
    /// Each junction's position in that order, and its leaf.
    homes: Column<Home>,
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Home {
    pub(super) slot: u32,
    pub(super) leaf: CellId,
}

impl Cell {
    pub(super) fn is_leaf(&self) -> bool {
        self.children[0] == self.children[1]
    }

    pub(super) fn children(&self) -> impl DoubleEndedIterator<Item = CellId> + Clone + use<> {
        (self.children[0]..self.children[1]).map(CellId)
    }

    pub(super) fn slots(&self) -> Range<u32> {
        self.slots[0]..self.slots[1]
    }

    pub(super) fn bounds(&self) -> Bounds {
        Bounds::new(self.corners[0], self.corners[1])
    }

    pub(super) fn crossings(&self) -> Range<usize> {
        let first = self.first_crossing as usize;
        first..first + self.gates[0] as usize * self.gates[1] as usize
    }

    /// Its parent's nodes for the gates into it.
    pub(super) fn entries(&self) -> Range<usize> {
        self.offset as usize..(self.offset + self.gates[0]) as usize
    }
}

impl Index<CellId> for Cells {
    type Output = Cell;

    #[inline]
    fn index(&self, cell: CellId) -> &Cell {
        &self.cells[cell.index()]
    }
}

impl Cells {
    pub(super) const ROOT: CellId = CellId(0);

    pub(super) fn new(graph: &Graph, leaf_size: usize) -> Self {
        let count = graph.positions.len();
        let root = Cell { parent: CellId::NONE, slots: [0, count as u32], ..Cell::zeroed() };
        let (mut cells, mut level) = (vec![root], vec![Piece::whole(graph)]);
        let (mut order, mut homes) = (vec![JunctionId(0); count], vec![Home::zeroed(); count]);
        let mut widest = WIDEST / graph.measures.scale[0];
        while !level.is_empty() {
            let first = cells.len() - level.len();
            let parts: Vec<_> =
                level.into_par_iter().map(|piece| split(piece, leaf_size, widest)).collect();
            (level, widest) = (Vec::new(), f64::INFINITY);
            for (parent, parts) in (first..).map(CellId::new).zip(parts) {
                let mut slot = cells[parent.index()].slots[0];
                if let [leaf] = &parts[..] {
                    for (&junction, slot) in leaf.junctions.iter().zip(slot..) {
                        order[slot as usize] = junction;
                        homes[junction.index()] = Home { slot, leaf: parent };
                    }
                    continue;
                }
                cells[parent.index()].children = [0, parts.len()].map(|n| (cells.len() + n) as u32);
                for part in parts {
                    let slots = [slot, slot + part.len() as u32];
                    cells.push(Cell { parent, slots, ..Cell::zeroed() });
                    level.push(part);
                    slot = slots[1];
                }
            }
        }
        let (order, homes) = (order.into(), homes.into());
        let (inward, outward) = Default::default();
        Self { cells: cells.into(), inward, outward, order, homes }.connected(graph)
    }

    /// Finds the gates and the boxes, from the leaves up.
    fn connected(self, graph: &Graph) -> Self {
        let mut cells = self.cells.to_vec();
        let mut gates = vec![[Vec::<ArcId>::new(), Vec::new()]; cells.len()];
        let (mut inward, mut outward, mut crossings) = (Vec::new(), Vec::new(), 0);
        for id in (0..cells.len()).rev() {
            let (mut cell, [mut entries, mut exits]) = (cells[id], [Vec::new(), Vec::new()]);
            let bounds = if cell.is_leaf() {
                let ways = |way| self.gate_halves(graph, CellId::new(id), way).map(|it| it.2.arc);
                (entries, exits) = (ways(0).map(ArcId::reversed).collect(), ways(1).collect());
                let halves =
                    self.junctions(CellId::new(id)).iter().flat_map(|&at| graph.halves_at(at));
                Bounds::around(halves.flat_map(|(_, half)| {
                    let edge = graph.edge(half.arc.edge());
                    graph.points[edge.first_point as usize..=edge.last_point as usize]
                        .iter()
                        .copied()
                }))
            } else {
                let mut nodes = FxHashMap::default();
                for child in cell.children().map(CellId::index) {
                    cells[child].offset = cell.inner;
                    nodes.extend(gates[child][0].iter().copied().zip(cell.inner..));
                    cell.inner += cells[child].gates[0];
                }
                for child in cell.children().map(CellId::index) {
                    cells[child].firsts[1] = outward.len() as u32;
                    outward.extend(std::mem::take(&mut gates[child][1]).into_iter().map(|arc| {
                        nodes.remove(&arc).unwrap_or_else(|| {
                            exits.push(arc);
                            cell.inner + exits.len() as u32 - 1
                        })
                    }));
                }
                let mut left: Vec<_> = nodes.into_iter().map(|(arc, node)| (node, arc)).collect();
                left.sort_unstable();
                cell.firsts[0] = inward.len() as u32;
                inward.extend(left.iter().map(|entry| entry.0));
                entries.extend(left.iter().map(|entry| entry.1));
                Bounds::around(cell.children().flat_map(|child| cells[child.index()].corners))
            };
            cell.corners = bounds.map_or(cell.corners, |bounds| [bounds.min(), bounds.max()]);
            (cell.gates, cell.first_crossing) =
                ([entries.len() as u32, exits.len() as u32], crossings);
            crossings = cell.crossings().end as u64;
            (cells[id], gates[id]) = (cell, [entries, exits]);
        }
        Self { cells: cells.into(), inward: inward.into(), outward: outward.into(), ..self }
    }

    pub(super) fn write(&self, file: &mut Writer) -> io::Result<()> {
        file.section("cells", &self.cells)?;
        file.section("inward", &self.inward)?;
        file.section("outward", &self.outward)?;
        file.section("order", &self.order)?;
        file.section("homes", &self.homes)
    }

    pub(super) fn open(file: &Sections, graph: &Graph) -> io::Result<Option<Self>> {
        let cells = Self {
            cells: file.optional("cells")?,
            inward: file.optional("inward")?,
            outward: file.optional("outward")?,
            order: file.optional("order")?,
            homes: file.optional("homes")?,
        };
        match [cells.order.len(), cells.homes.len()] {
            _ if cells.cells.is_empty() => Ok(None),
            sizes if sizes == [graph.positions.len(); 2] => Ok(Some(cells)),
            _ => Err(damaged("its cells disagree in size")),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.cells.len()
    }

    pub(super) fn crossing_count(&self) -> usize {
        self[Self::ROOT].crossings().end
    }

    /// The numbers of the cells at each depth.
    pub(super) fn levels(&self) -> Vec<Range<usize>> {
        let below = |level: &Range<usize>| {
            let count: usize =
                self.cells[level.clone()].iter().map(|it| it.children().count()).sum();
            (count > 0).then_some(level.end..level.end + count)
        };
        std::iter::successors(Some(0..1), below).collect()
    }

    #[inline]
    pub(super) fn home(&self, junction: JunctionId) -> Home {
        self.homes[junction.index()]
    }

    /// The leaves at the ends of an edge.
    pub(super) fn leaves(&self, edge: &Edge) -> [CellId; 2] {
        edge.ends.map(|end| self.home(end).leaf)
    }

    pub(super) fn junctions(&self, cell: CellId) -> &[JunctionId] {
        &self.order[self[cell].slots[0] as usize..self[cell].slots[1] as usize]
    }

    /// A cell's nodes for the gates into it. It must have children.
    pub(super) fn inward(&self, cell: &Cell) -> &[u32] {
        &self.inward[cell.firsts[0] as usize..][..cell.gates[0] as usize]
    }

    /// Its parent's nodes for the gates out of a cell.
    pub(super) fn outward(&self, cell: &Cell) -> &[u32] {
        &self.outward[cell.firsts[1] as usize..][..cell.gates[1] as usize]
    }

    /// In order, the half-edges of a leaf by which gates lead into it (`way` 0) or out of it (1).
    pub(super) fn gate_halves<'a>(
        &'a self,
        graph: &'a Graph,
        leaf: CellId,
        way: usize,
    ) -> impl Iterator<Item = (JunctionId, HalfId, &'a HalfEdge)> {
        let at = move |&junction: &JunctionId| {
            graph.halves_at(junction).map(move |(id, half)| (junction, id, half))
        };
        self.junctions(leaf).iter().flat_map(at).filter(move |(.., half)| {
            [half.is_entry(), half.is_exit()][way] && self.home(half.neighbour).leaf != leaf
        })
    }
}

/// A cell's children, or the piece alone if it is a leaf.
fn split(piece: Piece, leaf_size: usize, widest: f64) -> Vec<Piece> {
    // The levels below are given equal shares of the cutting, and the last cuts down to leaves.
    let leaves = 1.5 * piece.len() as f64 / leaf_size as f64;
    let levels = leaves.log(CHILDREN).round();
    let children =
        if levels > 1.0 { leaves.powf(1.0 / levels).round() as usize } else { usize::MAX };
    let mut parts = vec![piece];
    loop {
        let is_due = |part: &Piece| {
            part.len() > leaf_size
                && (parts.len() < children || widest.is_finite() && part.extent() > widest)
        };
        let due = (0..parts.len()).filter(|&at| is_due(&parts[at]));
        let Some(largest) = due.max_by_key(|&at| parts[at].len()) else { return parts };
        let halves = parts[largest].halve();
        parts.splice(largest..=largest, halves);
    }
}

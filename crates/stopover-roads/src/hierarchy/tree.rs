//! The separator tree, which is all of a hierarchy that does not depend on the weights.
//!
//! A *cell* is a part of the nested dissection. Its *boundary* is the vertices that it shares with the
//! rest of the graph, and its *separator* those that its two halves share only with each other, or in a
//! leaf all that are left. Its *front* is the boundary and then the separator, from the highest rank
//! to the lowest. Every arc of the hierarchy leads from a separator vertex to an earlier one of its front.

use std::io;
use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use stopover_geo::box_tree::{Extent, extent};
use stopover_geo::store::{Column, Sections, Writer};
use stopover_geo::{Bounds, Point};

use super::cliques::Cliques;
use super::relaxation::Vertex;
use crate::ids::CellId;

/// No front is larger. The streets of a whole continent stay far below it.
pub(super) const MAX_FRONT: usize = 1 << 12;

/// A cell is not split if its cliques have no more vertices, with repeats, than so many for each
/// junction of a leaf of the dissection.
const LEAF_VERTICES: usize = 8;

/// A *tile* is a box of about this radius in metres at most, round a cell or some streets of a leaf.
const TILE: f64 = 2000.0;

#[derive(Debug)]
pub(crate) struct Tree {
    cells: Column<Cell>,
    /// For each cell, where each boundary vertex stands in the front of its parent.
    slots: Column<u16>,
    /// For each junction or edge, its cell plus one and its place in the front, or zeros.
    homes: Column<[u32; 2]>,
    /// In order. They cover the graph.
    tiles: Column<Tile>,
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Cell {
    pub(super) parent: CellId,
    /// The first half is the next cell. This is the second, or 0 in a leaf.
    second: CellId,
    first_slot: u32,
    pub(super) boundary: u16,
    pub(super) front: u16,
    /// The least and the greatest code in it.
    pub(crate) codes: [u32; 2],
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
struct Tile {
    cell: CellId,
    extent: Extent,
}

/// Where a vertex stands in the front of the cell whose separator it is in.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Home {
    pub(super) cell: CellId,
    pub(super) slot: u32,
}

/// What customization needs besides a tree.
#[derive(Default)]
pub(super) struct Leaves {
    /// The cliques of each cell.
    pub(super) cliques: Vec<Range<usize>>,
    /// Where each member of a clique stands in the front of its leaf.
    pub(super) slots: Vec<u16>,
}

impl Tree {
    /// `None` if some front would be too large, or it was halted.
    pub(super) fn new(cliques: &Cliques<'_>) -> Option<(Self, Leaves)> {
        let graph = &*cliques.relaxation.costing.graph;
        let count =
            if cliques.relaxation.is_edge_based { graph.edges.len() } else { graph.codes.len() };
        let mut degrees = vec![0; count];
        cliques.members.iter().for_each(|&member| degrees[member as usize] += 1);
        let (cells, slots, tiles) = Default::default();
        let leaves = Leaves { cliques: Vec::new(), slots: vec![0; cliques.members.len()] };
        let mut builder =
            Builder { cliques, degrees, homes: vec![[0; 2]; count], cells, slots, tiles, leaves };
        builder.add(0..cliques.all.len(), CellId::NONE)?;
        let Builder { cells, slots, homes, tiles, leaves, .. } = builder;
        let tree = Self {
            cells: cells.into(),
            slots: slots.into(),
            homes: homes.into(),
            tiles: tiles.into(),
        };
        Some((tree, leaves))
    }

    /// The tree of a graph in which all of so many junctions are one vertex.
    pub(super) fn of_one_vertex(junctions: usize, bounds: Bounds) -> Self {
        let root = Cell { parent: CellId::NONE, front: 1, codes: [0, u32::MAX], ..Cell::zeroed() };
        Self {
            cells: vec![root].into(),
            slots: Column::default(),
            homes: vec![[1, 0]; junctions].into(),
            tiles: vec![Tile { cell: CellId(0), extent: extent(bounds) }].into(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.cells.len()
    }

    /// About the additions that a customization takes.
    pub(super) fn work(&self) -> u64 {
        let work = |it: &Cell| u64::from(it.front - it.boundary) * u64::from(it.front).pow(2);
        self.cells.iter().map(work).sum()
    }

    #[inline]
    pub(crate) fn cell(&self, cell: CellId) -> &Cell {
        &self.cells[cell.index()]
    }

    #[inline]
    pub(crate) fn halves(&self, cell: CellId) -> Option<[CellId; 2]> {
        let second = self.cell(cell).second;
        (second > cell).then_some([CellId(cell.0 + 1), second])
    }

    #[inline]
    pub(super) fn slots(&self, cell: &Cell) -> &[u16] {
        &self.slots[cell.first_slot as usize..][..usize::from(cell.boundary)]
    }

    #[inline]
    pub(super) fn home(&self, (member, direction): Vertex) -> Option<Home> {
        let [cell, slot] = self.homes[member as usize];
        Some(Home { cell: CellId(cell.checked_sub(1)?), slot: slot + direction as u32 })
    }

    /// Boxes round the edges of a cell, if it is the one that has their tiles.
    pub(crate) fn tiles(&self, cell: CellId) -> impl Iterator<Item = Bounds> {
        let rest = &self.tiles[self.tiles.partition_point(|tile| tile.cell < cell)..];
        rest.iter().take_while(move |tile| tile.cell == cell).map(|tile| {
            let [west, south, east, north] = tile.extent.map(f64::from);
            Bounds::new(Point::new(west, south), Point::new(east, north))
        })
    }

    pub(super) fn write(&self, file: &mut Writer, name: &str) -> io::Result<()> {
        file.section(&format!("{name} cells"), &self.cells)?;
        file.section(&format!("{name} slots"), &self.slots)?;
        file.section(&format!("{name} homes"), &self.homes)?;
        file.section(&format!("{name} tiles"), &self.tiles)
    }

    pub(super) fn open(file: &Sections, name: &str) -> io::Result<Self> {
        Ok(Self {
            cells: file.column(&format!("{name} cells"))?,
            slots: file.column(&format!("{name} slots"))?,
            homes: file.column(&format!("{name} homes"))?,
            tiles: file.column(&format!("{name} tiles"))?,
        })
    }
}

struct Builder<'a> {
    cliques: &'a Cliques<'a>,
    /// How many cliques each junction or edge is a member of.
    degrees: Vec<u32>,
    homes: Vec<[u32; 2]>,
    cells: Vec<Cell>,
    slots: Vec<u16>,
    tiles: Vec<Tile>,
    leaves: Leaves,
}

/// A cell's boundary, as ascending members with how many of their cliques it holds, and its box.
type Outline = (Vec<(u32, u32)>, Option<Bounds>);

impl Builder<'_> {
    /// Adds the cell of some cliques, and those within it.
    fn add(&mut self, own: Range<usize>, parent: CellId) -> Option<Outline> {
        let (cliques, id, first_tile) =
            (self.cliques, CellId::new(self.cells.len()), self.tiles.len());
        let (all, members, width) =
            (&cliques.all[own.clone()], cliques.members_of(own.clone()), cliques.width());
        let codes = [all.first(), all.last()].map(|clique| clique.map_or(0, |clique| clique.0));
        cliques.go_on(own.len())?;
        self.cells.push(Cell { parent, codes, ..Cell::zeroed() });
        self.leaves.cliques.push(own.clone());

        let (graph, mut halves) = (&*cliques.relaxation.costing.graph, Vec::new());
        let (mut front, boxes): (Vec<_>, Vec<_>);
        if codes[0] == codes[1]
            || members.len() * width <= LEAF_VERTICES * usize::from(graph.measures.leaf_size)
        {
            front = cliques.members[members.clone()].iter().map(|&member| (member, 1)).collect();
            let edges = cliques.edges_of(own).into_iter();
            boxes = edges.flat_map(|edge| graph.shapes.boxes(edge)).collect();
        } else {
            let bit = 1 << (codes[0] ^ codes[1]).ilog2();
            let middle = own.start + all.partition_point(|clique| clique.0 & bit == 0);
            for half in [own.start..middle, middle..own.end] {
                self.cells[id.index()].second = CellId::new(self.cells.len());
                halves.push((self.cells.len(), self.add(half, id)?));
            }
            front = halves.iter().flat_map(|(_, outline)| outline.0.iter().copied()).collect();
            boxes = halves.iter().filter_map(|(_, outline)| outline.1).collect();
        }

        let boundary = self.separate(&mut front);
        (front.len() * width <= MAX_FRONT).then_some(())?;
        let cell = &mut self.cells[id.index()];
        (cell.boundary, cell.front) = ((boundary * width) as u16, (front.len() * width) as u16);
        for (slot, &(member, _)) in front.iter().enumerate().skip(boundary) {
            self.homes[member as usize] = [id.0 + 1, (slot * width) as u32];
        }
        front.truncate(boundary);
        let slot = |member: u32| match front.binary_search_by_key(&member, |it| it.0) {
            Ok(at) => (at * width) as u16,
            Err(_) => self.homes[member as usize][1] as u16,
        };
        for (half, (boundary, _)) in &halves {
            self.cells[*half].first_slot = self.slots.len() as u32;
            self.slots.extend(boundary.iter().flat_map(|it| (slot(it.0)..).take(width)));
        }
        for at in members.filter(|_| halves.is_empty()) {
            self.leaves.slots[at] = slot(cliques.members[at]);
        }

        let bounds = boxes.iter().copied().reduce(union);
        self.add_tiles(id, first_tile, if halves.is_empty() { &boxes } else { bounds.as_slice() });
        Some((front, bounds))
    }

    /// Gives a cell the tiles that `boxes` merge into. If that is one too large, its halves keep theirs.
    fn add_tiles(&mut self, cell: CellId, first_tile: usize, boxes: &[Bounds]) {
        let graph = &*self.cliques.relaxation.costing.graph;
        let is_small = |bounds: Bounds| bounds.ball(graph.space()).1 <= TILE * graph.metre();
        let mut tiles = boxes.to_vec();
        tiles.dedup_by(|next, last| {
            is_small(union(*next, *last)).then(|| *last = union(*next, *last)).is_some()
        });
        if self.tiles.len() == first_tile || tiles.iter().copied().all(is_small) {
            self.tiles.truncate(first_tile);
            self.tiles
                .extend(tiles.into_iter().map(|bounds| Tile { cell, extent: extent(bounds) }));
        }
    }

    /// Merges the repeats in a front, sorts it, and says how many members are on the boundary. In the
    /// separator, those with few neighbours rank lowest, which makes few shortcuts.
    fn separate(&self, front: &mut Vec<(u32, u32)>) -> usize {
        front.sort_unstable();
        front.dedup_by(|next, last| {
            last.1 += if next.0 == last.0 { next.1 } else { 0 };
            next.0 == last.0
        });
        let is_inner = |&(member, count): &(u32, u32)| count == self.degrees[member as usize];
        front.sort_by_key(|it| is_inner(it).then_some(std::cmp::Reverse(it.1)));
        front.partition_point(|it| !is_inner(it))
    }
}

fn union(a: Bounds, b: Bounds) -> Bounds {
    a.including(b.min()).including(b.max())
}

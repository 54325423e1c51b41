//! Costs from or to one site, found cell by cell as they are asked for.
//!
//! This is the lazy RPHAST of Strasser and Zeitz, with a cell for its unit. A *row* begins with a
//! search up the tree from its site. A cell is *opened* by copying the costs of its boundary from its
//! parent's front, and relaxing its downward arcs. Its front is then kept.

use bytemuck::Pod;
use rustc_hash::FxHashMap;

use super::block::{Block, Packing};
use super::bound::{Bound, NO_WAY, settle};
use super::metric::{Metric, Readings};
use super::pages::Pages;
use super::tree::{Home, MAX_FRONT};
use crate::costing::{FROM, TO};
use crate::graph::Anchor;
use crate::ids::{ArcId, CellId};

// A row has a number for each cell: four times where its front begins among the values, plus these.
const OPEN: u32 = 1;
/// The search up the tree passed the cell.
const SEEDED: u32 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Row {
    fronts: u32,
    /// The side of a leg that its site is on.
    side: u32,
}

/// The rows of the two sites of a leg, of which an open end has none.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Leg {
    pub(crate) from: Row,
    pub(crate) to: Option<Row>,
    /// For each cell, where its [detour](Rows::detour) is among the values, plus one.
    detours: u32,
}

type Front = [Bound; MAX_FRONT];

/// The rows of one metric.
#[derive(Debug)]
pub(crate) struct Rows {
    rows: [FxHashMap<Box<[Anchor]>, Row>; 2],
    legs: FxHashMap<(Row, Option<Row>), u32>,
    pages: Pages,
    values: Vec<Bound>,
    /// The front that is being worked on. No slot can lie outside it.
    front: Box<Front>,
    seeded: Vec<CellId>,
    /// How many vertices were settled.
    pub(crate) settled: u64,
}

impl Default for Rows {
    fn default() -> Self {
        let (rows, legs, pages, values, seeded) = Default::default();
        Self { rows, legs, pages, values, front: Box::new([0; MAX_FRONT]), seeded, settled: 0 }
    }
}

impl Rows {
    /// Forgets all rows, and keeps their memory.
    pub(crate) fn clear(&mut self) {
        self.rows.iter_mut().for_each(FxHashMap::clear);
        self.legs.clear();
        self.pages.clear();
        self.values.clear();
    }

    /// About the bytes that are in use.
    #[inline]
    pub(crate) fn bytes(&self) -> usize {
        8 * self.values.len() + self.pages.bytes()
    }

    #[inline]
    pub(crate) fn find(&self, site: &[Anchor], side: usize) -> Option<Row> {
        self.rows[side].get(site).copied()
    }

    /// The row of the costs from any door of `site`, or on the other side, to any.
    #[inline]
    pub(crate) fn row(&mut self, metric: &Metric, site: &[Anchor], side: usize) -> Row {
        self.find(site, side).unwrap_or_else(|| self.search_up(metric, site, side))
    }

    pub(crate) fn leg(&mut self, metric: &Metric, from: &[Anchor], to: Option<&[Anchor]>) -> Leg {
        let (from, to) = (self.row(metric, from, FROM), to.map(|to| self.row(metric, to, TO)));
        let detours =
            *self.legs.entry((from, to)).or_insert_with(|| self.pages.add(metric.tree.len()));
        Leg { from, to, detours }
    }

    fn search_up(&mut self, metric: &Metric, site: &[Anchor], side: usize) -> Row {
        let (tree, row) =
            (&*metric.tree, Row { fronts: self.pages.add(metric.tree.len()), side: side as u32 });
        self.rows[side].insert(site.into(), row);
        self.seeded.clear();
        for anchor in site {
            metric.relaxation.seeds(anchor, side, |vertex, cost| {
                let Some(Home { cell, slot }) = tree.home(vertex) else { return };
                let at = self.seed(metric, row, cell) + slot as usize;
                self.values[at] = self.values[at].min(cost);
            });
        }
        self.seeded.sort_unstable();
        while let Some(id) = self.seeded.pop() {
            let (cell, start) = (tree.cell(id), self.pages.get(row.fronts, id) as usize / 4);
            let (block, size) = (metric.block(id, side), usize::from(cell.front));
            self.front[..size].copy_from_slice(&self.values[start..][..size]);
            if block.is_wide {
                push::<u64>(&mut self.front, size, block)
            } else {
                push::<u32>(&mut self.front, size, block)
            }
            self.values[start..][..size].copy_from_slice(&self.front[..size]);
            self.settled += block.counts.len() as u64;
            if cell.parent < id {
                let above =
                    &mut self.values[self.pages.get(row.fronts, cell.parent) as usize / 4..];
                for (&slot, &cost) in tree.slots(cell).iter().zip(&*self.front) {
                    above[usize::from(slot)] = above[usize::from(slot)].min(cost);
                }
            }
        }
        row
    }

    /// Makes blank fronts for a cell and those above it, where there are none. Gives the cell's.
    fn seed(&mut self, metric: &Metric, row: Row, id: CellId) -> usize {
        if let known @ 1.. = self.pages.get(row.fronts, id) {
            return known as usize / 4;
        }
        let (cell, start) = (metric.tree.cell(id), self.values.len());
        self.values.resize(start + usize::from(cell.front), NO_WAY);
        self.pages.set(row.fronts, id, 4 * start as u32 + SEEDED);
        self.seeded.push(id);
        if cell.parent < id {
            self.seed(metric, row, cell.parent);
        }
        start
    }

    /// Where the finished front of a cell begins.
    #[inline(always)]
    fn opened(&mut self, metric: &Metric, row: Row, cell: CellId) -> usize {
        match self.pages.get(row.fronts, cell) {
            known if known & OPEN != 0 => known as usize / 4,
            known => self.open(metric, row, cell, known),
        }
    }

    fn open(&mut self, metric: &Metric, row: Row, id: CellId, known: u32) -> usize {
        let cell = metric.tree.cell(id);
        let above = if cell.parent < id { self.opened(metric, row, cell.parent) } else { 0 };
        let (slots, size, front) =
            (metric.tree.slots(cell), usize::from(cell.front), &mut *self.front);
        let (above, block) = (&self.values[above..], metric.block(id, 1 - row.side as usize));
        front.iter_mut().zip(slots).for_each(|(cost, &slot)| *cost = above[usize::from(slot)]);
        let start = if known == 0 { self.values.len() } else { known as usize / 4 };
        let upward = if known == 0 { &[] } else { &self.values[start..][..size] };
        if block.is_wide {
            pull::<u64>(front, size, block, upward)
        } else {
            pull::<u32>(front, size, block, upward)
        }
        if known == 0 {
            self.values.extend_from_slice(&front[..size]);
        } else {
            self.values[start..][..size].copy_from_slice(&front[..size]);
        }
        self.settled += block.counts.len() as u64;
        self.pages.set(row.fronts, id, 4 * start as u32 + known % 4 + OPEN);
        start
    }

    #[inline(always)]
    fn at(&mut self, metric: &Metric, row: Row, Home { cell, slot }: Home) -> Bound {
        let start = self.opened(metric, row, cell);
        self.values[start + slot as usize]
    }

    /// The bound on the way between two `sites`, of which one has `row`.
    pub(crate) fn between(&mut self, metric: &Metric, row: Row, sites: [&[Anchor]; 2]) -> Bound {
        let (side, mut best) = (1 - row.side as usize, NO_WAY);
        for anchor in sites[side] {
            metric.relaxation.readings(anchor, side, |vertex, more| {
                if let Some(home) = metric.tree.home(vertex) {
                    best = best.min(self.at(metric, row, home).wrapping_add(more));
                }
            });
            for own in sites[1 - side] {
                let [from, to] = if side == FROM { [anchor, own] } else { [own, anchor] };
                best = best.min(metric.relaxation.short_cut(from, to));
            }
        }
        settle(best)
    }

    /// The same where the other site has these `readings`, and no way between the two misses all vertices.
    #[inline(always)]
    pub(crate) fn read(&mut self, metric: &Metric, row: Row, readings: &Readings) -> Bound {
        let mut best = NO_WAY;
        for &(home, more) in readings[1 - row.side as usize].iter().flatten() {
            best = best.min(self.at(metric, row, home).wrapping_add(more));
        }
        settle(best)
    }

    /// The bound on the way from the end of `arc` to the site of `row`.
    #[inline]
    pub(crate) fn after(&mut self, metric: &Metric, row: Row, arc: ArcId) -> Bound {
        let Some((vertex, gone)) = metric.relaxation.after(arc) else { return 0 };
        metric.tree.home(vertex).map_or(NO_WAY, |home| self.at(metric, row, home) - gone)
    }

    /// No way along `leg` through a stop in a cell costs less.
    #[inline(always)]
    pub(crate) fn detour(&mut self, metric: &Metric, leg: Leg, cell: CellId) -> Bound {
        match self.pages.get(leg.detours, cell) {
            0 => {
                let least = self.over_boundary(metric, leg, cell);
                self.values.push(least);
                self.pages.set(leg.detours, cell, self.values.len() as u32);
                least
            }
            known => self.values[known as usize - 1],
        }
    }

    /// Every such way crosses the cell's boundary, unless one of the leg's sites lies inside. In an
    /// edge-based graph, it may cross an edge there and back.
    fn over_boundary(&mut self, metric: &Metric, Leg { from, to, .. }: Leg, id: CellId) -> Bound {
        let (cell, is_inside) =
            (metric.tree.cell(id), |row: Row| self.pages.get(row.fronts, id) & SEEDED != 0);
        if cell.parent >= id || is_inside(from) || to.is_some_and(is_inside) {
            return 0;
        }
        let (there, on) = (
            self.opened(metric, from, cell.parent),
            to.map(|to| self.opened(metric, to, cell.parent)),
        );
        let (there, slots) =
            (&self.values[there..], metric.tree.slots(cell).iter().map(|&it| usize::from(it)));
        let Some(on) = on.map(|on| &self.values[on..]) else {
            return slots.fold(NO_WAY, |least, slot| least.min(there[slot]));
        };
        let (there, on) = (&there[..there.len().min(on.len())], &on[..there.len().min(on.len())]);
        if metric.relaxation.is_edge_based {
            let either = |costs: &[Bound], slot: usize| costs[slot + 1].min(costs[slot]);
            slots
                .step_by(2)
                .fold(NO_WAY, |least, slot| least.min(either(there, slot) + either(on, slot)))
        } else {
            slots.fold(NO_WAY, |least, slot| least.min(there[slot] + on[slot]))
        }
    }

    /// The greatest finite cost of a way along `leg` through a vertex of a cell's front.
    pub(crate) fn farthest(&mut self, metric: &Metric, leg: Leg, id: CellId) -> Bound {
        let [there, on] =
            [Some(leg.from), leg.to].map(|row| row.map(|row| self.opened(metric, row, id)));
        let at =
            |start: Option<usize>, slot: usize| start.map_or(0, |start| self.values[start + slot]);
        let ways =
            (0..usize::from(metric.tree.cell(id).front)).map(|slot| at(there, slot) + at(on, slot));
        ways.filter(|&way| way < NO_WAY).max().unwrap_or(0)
    }
}

/// Relaxes the upward arcs of a separator, from its lowest vertex.
#[inline(always)]
fn push<A: Pod + Into<u64>>(front: &mut Front, size: usize, block: Block<'_>) {
    let (packing, mut arcs) = (Packing::new(size), &block.arcs::<A>()[..block.arc_count()]);
    for (slot, &count) in (0..size.min(MAX_FRONT)).rev().zip(block.counts.iter().rev()) {
        let (own, cost);
        ((arcs, own), cost) = (arcs.split_at(arcs.len() - usize::from(count)), settle(front[slot]));
        front[slot] = cost;
        if cost < NO_WAY {
            for (head, weight) in own.iter().map(|&arc| packing.unpack(arc)) {
                front[head] = front[head].min(cost + weight);
            }
        }
    }
}

/// Relaxes the downward arcs of a separator, from its highest vertex. `upward` has the costs that the
/// search up the tree left in this front, if any.
#[inline(always)]
fn pull<A: Pod + Into<u64>>(front: &mut Front, size: usize, block: Block<'_>, upward: &[Bound]) {
    let (packing, mut arcs) = (Packing::new(size), block.arcs::<A>());
    for (slot, &count) in (size - block.counts.len()..).zip(block.counts) {
        let (own, mut best);
        ((own, arcs), best) =
            (arcs.split_at(usize::from(count)), *upward.get(slot).unwrap_or(&NO_WAY));
        for (tail, weight) in own.iter().map(|&arc| packing.unpack(arc)) {
            best = best.min(front[tail] + weight);
        }
        front[slot % MAX_FRONT] = settle(best);
    }
}

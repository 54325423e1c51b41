//! Costs from or to one site, found cell by cell as they are asked for.
//!
//! This is the lazy RPHAST of Strasser and Zeitz, with a cell for its unit. A *row* begins with a
//! search up the tree from its site. A cell is *opened* by copying the costs of its boundary from its
//! parent's front, and relaxing its downward arcs. Its front is then kept.

use rustc_hash::FxHashMap;

use super::block::unpack;
use super::bound::{Bound, NO_WAY, settle};
use super::metric::Metric;
use super::tree::{Home, MAX_FRONT};
use crate::costing::FROM;
use crate::graph::Anchor;
use crate::ids::{ArcId, CellId};

/// A row's number doubled, plus the side of a leg that its site is on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Row(u32);

impl Row {
    #[inline]
    fn side(self) -> usize {
        self.0 as usize % 2
    }

    #[inline]
    fn and(self, cell: CellId) -> u64 {
        u64::from(self.0) << 32 | u64::from(cell.0)
    }
}

/// Where a cell's costs in one row begin among the values.
#[derive(Clone, Copy, Debug)]
struct Front {
    start: u32,
    is_open: bool,
    /// Whether the search up the tree passed the cell.
    is_seeded: bool,
}

/// The rows of one metric.
#[derive(Debug)]
pub(crate) struct Rows {
    rows: [FxHashMap<Box<[Anchor]>, Row>; 2],
    fronts: FxHashMap<u64, Front>,
    detours: FxHashMap<(Row, u64), Bound>,
    values: Vec<Bound>,
    /// The front that is being worked on. No slot can lie outside it.
    front: Box<[Bound; MAX_FRONT]>,
    seeded: Vec<CellId>,
    /// How many vertices were settled.
    pub(crate) settled: u64,
}

impl Default for Rows {
    fn default() -> Self {
        let (rows, fronts, detours, values, seeded) = Default::default();
        Self { rows, fronts, detours, values, front: Box::new([0; MAX_FRONT]), seeded, settled: 0 }
    }
}

impl Rows {
    /// Forgets all rows, and keeps their memory.
    pub(crate) fn clear(&mut self) {
        self.rows.iter_mut().for_each(FxHashMap::clear);
        self.fronts.clear();
        self.detours.clear();
        self.values.clear();
    }

    /// About the bytes that are in use, and those that are held.
    pub(crate) fn bytes(&self) -> [usize; 2] {
        let used = 8 * self.values.len() + 32 * (self.fronts.len() + self.detours.len());
        [used, 8 * self.values.capacity() + 24 * (self.fronts.capacity() + self.detours.capacity())]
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

    fn search_up(&mut self, metric: &Metric, site: &[Anchor], side: usize) -> Row {
        let (tree, row) = (&*metric.tree, Row((2 * self.rows[side].len() + side) as u32));
        self.rows[side].insert(site.into(), row);
        self.seeded.clear();
        for anchor in site {
            metric.relaxation.seeds(anchor, side, |vertex, cost| {
                let Some(Home { cell, slot }) = tree.home(vertex) else { return };
                let at = self.seed(metric, row, cell) + slot;
                self.values[at] = self.values[at].min(cost);
            });
        }
        self.seeded.sort_unstable();
        while let Some(id) = self.seeded.pop() {
            let (cell, start) = (tree.cell(id), self.fronts[&row.and(id)].start as usize);
            let (block, size) = (metric.block(id, side).trimmed(), usize::from(cell.front));
            let (front, mut arcs) = (&mut *self.front, block.arcs);
            front[..size].copy_from_slice(&self.values[start..][..size]);
            for (slot, &count) in (0..size).rev().zip(block.counts.iter().rev()) {
                let (own, cost);
                ((arcs, own), cost) =
                    (arcs.split_at(arcs.len() - usize::from(count)), settle(front[slot]));
                front[slot] = cost;
                for (head, weight) in own.iter().take_while(|_| cost < NO_WAY).copied().map(unpack)
                {
                    front[head] = front[head].min(cost + weight);
                }
            }
            self.values[start..][..size].copy_from_slice(&front[..size]);
            self.settled += block.counts.len() as u64;
            if let Some(parent) = self.fronts.get(&row.and(cell.parent)) {
                let above = &mut self.values[parent.start as usize..];
                for (&slot, &cost) in tree.slots(cell).iter().zip(&*front) {
                    above[usize::from(slot)] = above[usize::from(slot)].min(cost);
                }
            }
        }
        row
    }

    /// Makes blank fronts for a cell and those above it, where there are none. Gives the cell's.
    fn seed(&mut self, metric: &Metric, row: Row, id: CellId) -> usize {
        if let Some(front) = self.fronts.get(&row.and(id)) {
            return front.start as usize;
        }
        let (cell, start) = (metric.tree.cell(id), self.values.len());
        self.values.resize(start + usize::from(cell.front), NO_WAY);
        self.fronts
            .insert(row.and(id), Front { start: start as u32, is_open: false, is_seeded: true });
        self.seeded.push(id);
        if cell.parent < id {
            self.seed(metric, row, cell.parent);
        }
        start
    }

    /// Where the finished front of a cell begins.
    #[inline]
    fn opened(&mut self, metric: &Metric, row: Row, cell: CellId) -> usize {
        match self.fronts.get(&row.and(cell)).copied() {
            Some(front) if front.is_open => front.start as usize,
            seeded => self.open(metric, row, cell, seeded),
        }
    }

    fn open(&mut self, metric: &Metric, row: Row, id: CellId, seeded: Option<Front>) -> usize {
        let cell = metric.tree.cell(id);
        let above = if cell.parent < id { self.opened(metric, row, cell.parent) } else { 0 };
        let (slots, size, front) =
            (metric.tree.slots(cell), usize::from(cell.front), &mut *self.front);
        let (above, start) =
            (&self.values[above..], seeded.map_or(self.values.len(), |it| it.start as usize));
        front.iter_mut().zip(slots).for_each(|(cost, &slot)| *cost = above[usize::from(slot)]);
        let upward = seeded.map_or(&[][..], |_| &self.values[start..][..size]);
        for (slot, arcs) in (slots.len()..size).zip(metric.block(id, 1 - row.side()).lists()) {
            let costs = arcs.iter().copied().map(unpack).map(|(tail, weight)| front[tail] + weight);
            front[slot % MAX_FRONT] =
                settle(costs.fold(*upward.get(slot).unwrap_or(&NO_WAY), u64::min));
        }
        match seeded {
            Some(_) => self.values[start..][..size].copy_from_slice(&front[..size]),
            None => self.values.extend_from_slice(&front[..size]),
        }
        self.settled += (size - slots.len()) as u64;
        self.fronts.insert(
            row.and(id),
            Front { start: start as u32, is_open: true, is_seeded: seeded.is_some() },
        );
        start
    }

    #[inline]
    fn at(&mut self, metric: &Metric, row: Row, Home { cell, slot }: Home) -> Bound {
        let start = self.opened(metric, row, cell);
        self.values[start + slot]
    }

    /// The bound on the leg between two `sites`, of which one has `row`.
    #[inline]
    pub(crate) fn leg(&mut self, metric: &Metric, row: Row, sites: [&[Anchor]; 2]) -> Bound {
        let (side, mut best) = (1 - row.side(), NO_WAY);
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

    /// The bound on the way from the end of `arc` to the site of `row`.
    #[inline]
    pub(crate) fn after(&mut self, metric: &Metric, row: Row, arc: ArcId) -> Bound {
        let Some((vertex, gone)) = metric.relaxation.after(arc) else { return 0 };
        metric.tree.home(vertex).map_or(NO_WAY, |home| self.at(metric, row, home) - gone)
    }

    /// No way from the site of one row through a stop in `cell` to that of the other costs less. With
    /// no second row, the way ends at the stop. Every such way crosses the cell's boundary, unless a
    /// site lies inside. In an edge-based graph it may cross an edge there and back.
    pub(crate) fn detour(
        &mut self,
        metric: &Metric,
        from: Row,
        to: Option<Row>,
        id: CellId,
    ) -> Bound {
        let key = (to.unwrap_or(from), from.and(id));
        if let Some(&known) = self.detours.get(&key) {
            return known;
        }
        let (cell, rows) = (metric.tree.cell(id), [Some(from), to]);
        let is_inside =
            |row: &Row| self.fronts.get(&row.and(id)).is_some_and(|front| front.is_seeded);
        let least = if cell.parent >= id || rows.iter().flatten().any(is_inside) {
            0
        } else {
            let starts = rows.map(|row| row.map(|row| self.opened(metric, row, cell.parent)));
            let slots = metric.tree.slots(cell).iter().map(|&slot| usize::from(slot));
            let least = match starts.map(|start| start.map(|start| &self.values[start..])) {
                [Some(there), Some(on)] if metric.relaxation.is_edge_based => {
                    let either = |costs: &[Bound], slot: usize| costs[slot].min(costs[slot + 1]);
                    slots.step_by(2).map(|slot| either(there, slot) + either(on, slot)).min()
                }
                [Some(there), Some(on)] => slots.map(|slot| there[slot] + on[slot]).min(),
                [there, _] => there.and_then(|there| slots.map(|slot| there[slot]).min()),
            };
            least.unwrap_or(NO_WAY)
        };
        self.detours.insert(key, least);
        least
    }

    /// The greatest finite cost of a way through a vertex of a cell's front, as [`Self::detour`] counts.
    pub(crate) fn farthest(
        &mut self,
        metric: &Metric,
        from: Row,
        to: Option<Row>,
        id: CellId,
    ) -> Bound {
        let [there, on] = [Some(from), to].map(|row| row.map(|row| self.opened(metric, row, id)));
        let at =
            |start: Option<usize>, slot: usize| start.map_or(0, |start| self.values[start + slot]);
        let ways =
            (0..usize::from(metric.tree.cell(id).front)).map(|slot| at(there, slot) + at(on, slot));
        ways.filter(|&way| way < NO_WAY).max().unwrap_or(0)
    }
}

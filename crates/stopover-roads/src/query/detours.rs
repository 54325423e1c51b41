//! The stops of a group that lie on a cheap way between two sites, by a search down the separator tree.
//!
//! It passes over each cell that has no stop of the group, none with a good enough score, or a
//! boundary that lies outside the ellipse. So it opens few cells however many stops there are.

use std::ops::Range;
use std::sync::OnceLock;

use stopover_geo::Window;

use crate::hierarchy::Metric;
use crate::ids::{CellId, NONE};

/// Consecutive sites of a table, which are searched together.
#[derive(Debug)]
pub(super) struct Group {
    pub(super) first_site: usize,
    pub(super) scores: Vec<f64>,
    index: OnceLock<Index>,
}

/// The cells that hold a group's stops.
#[derive(Debug)]
pub(super) struct Index {
    /// Each stop's cell and its position in the group, in order.
    pub(super) stops: Vec<(CellId, u32)>,
    /// The root comes last.
    pub(super) nodes: Vec<Node>,
}

#[derive(Debug)]
pub(super) struct Node {
    pub(super) cell: CellId,
    /// The stops in this cell and in neither half.
    pub(super) own: Range<u32>,
    /// The nodes of its halves, or `NONE`.
    pub(super) halves: [u32; 2],
    pub(super) top_score: f64,
}

impl Group {
    pub(super) fn new(first_site: usize, scores: Vec<f64>) -> Self {
        Self { first_site, scores, index: OnceLock::new() }
    }

    pub(super) fn index(
        &self,
        metric: &Metric,
        cell_of: impl Fn(usize) -> Option<CellId>,
    ) -> &Index {
        self.index.get_or_init(|| {
            let stops = (0..self.scores.len())
                .filter_map(|at| Some((cell_of(self.first_site + at)?, at as u32)));
            let mut index =
                Index { stops: stops.collect(), nodes: Vec::with_capacity(2 * self.scores.len()) };
            index.stops.sort_unstable();
            index.add(metric, &self.scores, CellId(0), 0..index.stops.len());
            index
        })
    }
}

impl Index {
    /// Adds the nodes for the stops `within` a cell, if there are any, and gives its own.
    fn add(&mut self, metric: &Metric, scores: &[f64], cell: CellId, within: Range<usize>) -> u32 {
        let stops = &self.stops[within.clone()];
        if stops.is_empty() {
            return NONE;
        }
        let own = stops.iter().take_while(|stop| stop.0 == cell);
        let (count, mut top_score) = own
            .fold((0, 0.0_f64), |(count, top), stop| (count + 1, top.max(scores[stop.1 as usize])));
        let (lower, mut halves) = (within.start + count, [NONE; 2]);
        if let Some([first, second]) = metric.tree.halves(cell) {
            let middle = within.start + stops.partition_point(|stop| stop.0 < second);
            halves = [(first, lower..middle), (second, middle..within.end)]
                .map(|(half, stops)| self.add(metric, scores, half, stops));
            top_score = halves
                .iter()
                .filter_map(|&half| self.nodes.get(half as usize))
                .fold(top_score, |top, half| top.max(half.top_score));
        }
        self.nodes.push(Node { cell, own: within.start as u32..lower as u32, halves, top_score });
        self.nodes.len() as u32 - 1
    }
}

/// A search of an index, which can be left and taken up again under a narrower window.
pub(super) struct Search<'a> {
    index: &'a Index,
    /// Nodes with the least cost of a way through them, the cheaper half on top.
    waiting: Vec<(f64, &'a Node)>,
}

impl<'a> Search<'a> {
    pub(super) fn new(index: &'a Index) -> Self {
        let mut waiting = Vec::with_capacity(32);
        waiting.extend(index.nodes.last().map(|root| (0.0, root)));
        Self { index, waiting }
    }

    /// The next stops that may lie in `window`, where no way through a cell costs less than `least` says.
    #[inline]
    pub(super) fn next(
        &mut self,
        window: Window,
        mut least: impl FnMut(CellId) -> f64,
    ) -> Option<&'a [(CellId, u32)]> {
        let is_wanted = |node: &&Node| node.top_score >= window.min_score;
        let fits = |cost: f64| cost <= window.max_cost.min(f64::MAX);
        loop {
            let (cost, node) = self.waiting.pop()?;
            if !fits(cost) || !is_wanted(&node) {
                continue;
            }
            let mut halves = node.halves.map(|half| {
                let half = self.index.nodes.get(half as usize).filter(is_wanted)?;
                Some((least(half.cell), half)).filter(|half| fits(half.0))
            });
            if matches!(halves, [Some(first), Some(second)] if first.0 < second.0) {
                halves.reverse();
            }
            self.waiting.extend(halves.into_iter().flatten());
            if !node.own.is_empty() {
                return Some(&self.index.stops[node.own.start as usize..node.own.end as usize]);
            }
        }
    }
}

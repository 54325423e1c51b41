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
            index.stops.sort_unstable_by_key(|&(cell, at)| u64::from(cell.0) << 32 | u64::from(at));
            index.add(metric, &self.scores, CellId(0), 0..index.stops.len());
            index
        })
    }
}

impl Index {
    /// Adds the nodes for the stops `within` a cell, and gives its own.
    fn add(&mut self, metric: &Metric, scores: &[f64], cell: CellId, within: Range<usize>) -> u32 {
        let (mut lower, mut halves, mut top_score) = (within.start, [NONE; 2], 0.0);
        while lower < within.end && self.stops[lower].0 == cell {
            (lower, top_score) = (lower + 1, scores[self.stops[lower].1 as usize].max(top_score));
        }
        if let Some([first, second]) = metric.tree.halves(cell).filter(|_| lower < within.end) {
            let middle =
                lower + self.stops[lower..within.end].partition_point(|stop| stop.0 < second);
            for (node, (half, stops)) in
                halves.iter_mut().zip([(first, lower..middle), (second, middle..within.end)])
            {
                if !stops.is_empty() {
                    *node = self.add(metric, scores, half, stops);
                    top_score = self.nodes[*node as usize].top_score.max(top_score);
                }
            }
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
        let most = window.max_cost.min(f64::MAX);
        loop {
            let (cost, node) = self.waiting.pop()?;
            if cost > most || node.top_score < window.min_score {
                continue;
            }
            let before = self.waiting.len();
            for &half in &node.halves {
                if let Some(half) = self.index.nodes.get(half as usize)
                    && half.top_score >= window.min_score
                    && let cost = least(half.cell)
                    && cost <= most
                {
                    self.waiting.push((cost, half));
                }
            }
            if let [first, second] = &mut self.waiting[before..]
                && first.0 < second.0
            {
                std::mem::swap(first, second);
            }
            if !node.own.is_empty() {
                return Some(&self.index.stops[node.own.start as usize..node.own.end as usize]);
            }
        }
    }
}

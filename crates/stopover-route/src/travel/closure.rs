//! The cheapest ways through a table of costs, found a row or a column at a time as they are needed.

use std::sync::OnceLock;

/// For each site, the cheapest ways from it and to it, by any other sites.
#[derive(Clone, Debug)]
pub(super) struct Closure {
    /// The table, and the same with a row for each column.
    tables: [Vec<f64>; 2],
    known: Vec<[OnceLock<Box<[f64]>>; 2]>,
}

impl Closure {
    pub(super) fn new(costs: Vec<f64>, size: usize) -> Self {
        let columns =
            (0..size).flat_map(|to| costs.iter().skip(to).step_by(size).copied()).collect();
        Self { tables: [costs, columns], known: vec![Default::default(); size] }
    }

    pub(super) fn size(&self) -> usize {
        self.known.len()
    }

    /// The table, row by row.
    pub(super) fn costs(&self) -> &[f64] {
        &self.tables[0]
    }

    /// The cheapest way from `site` to `other`, or on `side` 1, from `other` to `site`.
    #[inline]
    pub(super) fn way(&self, side: usize, site: usize, other: usize) -> f64 {
        let ways =
            self.known.get(site).map(|own| own[side].get_or_init(|| self.search(side, site)));
        ways.and_then(|ways| ways.get(other).copied()).unwrap_or(f64::INFINITY)
    }

    /// Dijkstra's algorithm. A site is reached from itself only by a leg, which may cost something.
    fn search(&self, side: usize, site: usize) -> Box<[f64]> {
        let row = |from: usize| &self.tables[side][from * self.size()..][..self.size()];
        let (mut ways, mut waiting) = (row(site).to_vec(), Vec::from_iter(0..self.size()));
        waiting.sort_unstable_by(|&a, &b| ways[b].total_cmp(&ways[a]));
        while let Some(via) = waiting.pop() {
            let (there, mut has_gained) = (ways[via], false);
            for (way, on) in ways.iter_mut().zip(row(via)) {
                has_gained |= there + on < *way;
                *way = way.min(there + on);
            }
            if has_gained {
                waiting.sort_by(|&a, &b| ways[b].total_cmp(&ways[a]));
            }
        }
        ways.into()
    }
}

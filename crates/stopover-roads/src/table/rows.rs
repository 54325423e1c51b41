//! Costs found a row at a time, by searching a copy of the corridor.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use super::cache::Cache;
use super::lists::Lists;
use super::local::Local;
use super::scope::Scope;
use super::sweep::Sweep;
use crate::costing::Costing;
use crate::ids::EdgeId;
use crate::lock::lock;
use crate::queue::UNREACHED;
use crate::sites::{END, START, Sites};

const CACHE_BYTES: usize = 256 << 20;

#[derive(Debug)]
pub(super) struct Rows {
    costing: Costing,
    limit: u64,
    has_open_end: bool,
    sites: Sites,
    /// The sites in the corridor, as (edge, site), sorted.
    by_edge: Vec<(EdgeId, u32)>,
    /// Each site's bound from the start and to the end.
    potentials: [Vec<u64>; 2],
    /// For a search forwards and backwards, the least label at which each node is past the horizon.
    ceilings: [Vec<u64>; 2],
    links: [Lists; 2],
    loose: Lists,
    reversed: OnceLock<Lists>,
    strict: Option<Lists>,
    cache: Cache,
    settled: Arc<AtomicU64>,
    scratch: Mutex<Vec<Sweep>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Search {
    BoundsFrom,
    BoundsTo,
    CostsFrom,
}

impl Rows {
    /// `sites` has the scope's two ends. Searches add their nodes to `settled`.
    pub(super) fn new(
        scope: &impl Scope,
        costing: &Costing,
        sites: Sites,
        settled: Arc<AtomicU64>,
    ) -> Self {
        let limit = scope.limit();
        let least = |doors: &[_]| {
            let bounds = doors.iter().map(|door| scope.site_bounds(door));
            bounds.fold((UNREACHED, UNREACHED), |least, [a, b]| (least.0.min(a), least.1.min(b)))
        };
        let (before, after): (Vec<u64>, Vec<u64>) = sites.iter().map(least).unzip();
        let mut inside = Vec::with_capacity(sites.len());
        let mut by_edge = Vec::with_capacity(sites.len());
        for (at, doors) in sites.iter().enumerate() {
            let doors = if before[at] + after[at] <= limit { doors } else { &[] };
            doors.iter().for_each(|door| by_edge.push((door.edge, at as u32)));
            inside.push(doors);
        }
        by_edge.sort_unstable();

        let costing = costing.among(inside.iter().copied().flatten());
        let Local { loose, strict, links, bounds, is_plain } = Local::new(scope, &costing, &inside);
        let mut table = Self {
            costing,
            limit,
            has_open_end: scope.has_open_end(),
            by_edge,
            settled,
            potentials: [before, after],
            ceilings: [1, 0].map(|other| ceilings(limit, &bounds[other])),
            links,
            loose,
            reversed: OnceLock::new(),
            strict,
            cache: Cache::new(3 * sites.len(), CACHE_BYTES / size_of::<f64>() / sites.len()),
            scratch: Mutex::default(),
            sites,
        };
        if !is_plain {
            table.tighten();
        }
        table
    }

    /// Replaces the scope's bounds, which know no turns and no zones, by the table's own. The rows
    /// of all other sites then stay within the slack that is really left.
    fn tighten(&mut self) {
        let mut sweep = Sweep::default();
        let sides = [Search::BoundsFrom, Search::BoundsTo].into_iter().enumerate();
        for (side, search) in sides.take(if self.has_open_end { 1 } else { 2 }) {
            let row = self.search(search, side, &mut sweep);
            self.potentials[side] = row.iter().map(|&cost| (cost as u64).min(UNREACHED)).collect();
            // A node that was not reached has its ceiling as its label, which is a lower bound too.
            self.ceilings[1 - side] = ceilings(self.limit, sweep.labels());
        }
        self.scratch = Mutex::new(vec![sweep]);
    }

    pub(super) fn len(&self) -> usize {
        self.sites.len()
    }

    pub(super) fn bounds_are_costs(&self) -> bool {
        self.strict.is_none()
    }

    #[inline]
    pub(super) fn cost(&self, from: usize, to: usize) -> f64 {
        if self.bounds_are_costs() {
            return self.bound(from, to);
        }
        match self.cache.kept(key(Search::CostsFrom, from)) {
            Some(row) => row[to],
            None => self.row(Search::CostsFrom, from)[to],
        }
    }

    #[inline]
    pub(super) fn bound(&self, from: usize, to: usize) -> f64 {
        if let Some(row) = self.cache.kept(key(Search::BoundsFrom, from)) {
            row[to]
        } else if let Some(column) = self.cache.kept(key(Search::BoundsTo, to)) {
            column[from]
        } else {
            self.row(Search::BoundsFrom, from)[to]
        }
    }

    #[inline]
    pub(super) fn bound_into(&self, from: usize, to: usize) -> f64 {
        if let Some(column) = self.cache.kept(key(Search::BoundsTo, to)) {
            column[from]
        } else if let Some(row) = self.cache.kept(key(Search::BoundsFrom, from)) {
            row[to]
        } else {
            self.row(Search::BoundsTo, to)[from]
        }
    }

    pub(super) fn row(&self, search: Search, site: usize) -> Arc<[f64]> {
        self.cache.get(key(search, site), || {
            if [(Search::BoundsFrom, START), (Search::BoundsTo, END)].contains(&(search, site)) {
                return self.known_row(site);
            }
            let pool = || lock(&self.scratch);
            let mut sweep = pool().pop().unwrap_or_default();
            let row = self.search(search, site, &mut sweep);
            pool().push(sweep);
            row
        })
    }

    /// The start's row or the end's column, the two largest, which the potentials hold.
    fn known_row(&self, side: usize) -> Arc<[f64]> {
        let costs = self.potentials[side].iter().zip(&self.potentials[1 - side]);
        let known =
            |(&cost, &rest)| if cost + rest <= self.limit { cost as f64 } else { f64::INFINITY };
        let mut row: Arc<[f64]> = costs.map(known).collect();
        Arc::make_mut(&mut row)[side] = 0.0;
        row
    }

    /// Labels count from the trip's own start or end, so that all rows share their ceilings.
    fn search(&self, search: Search, source: usize, sweep: &mut Sweep) -> Arc<[f64]> {
        let side = usize::from(search == Search::BoundsTo);
        let arcs = match search {
            Search::BoundsFrom => &self.loose,
            Search::BoundsTo => self.reversed.get_or_init(|| self.loose.reversed()),
            Search::CostsFrom => self.strict.as_ref().unwrap_or(&self.loose),
        };
        let (spent, rest) = (self.potentials[side][source], &self.potentials[1 - side]);

        let first = self.links[side].of(source);
        let settled = sweep.run(arcs, &self.ceilings[side], first, spent, self.costing.mean());
        self.settled.fetch_add(settled, Ordering::Relaxed);
        let labels = sweep.labels();

        let value = |site: usize, label: u64| {
            if label + rest[site] <= self.limit {
                debug_assert!(label >= spent, "no leg costs less than nothing");
                (label - spent) as i64 as f64
            } else {
                f64::INFINITY
            }
        };
        let mut row: Arc<[f64]> = (0..self.sites.len())
            .map(|site| {
                let links = self.links[1 - side].of(site).iter();
                let label =
                    links.map(|link| labels[link.node as usize] + u64::from(link.cost)).min();
                label.map_or(f64::INFINITY, |label| value(site, label))
            })
            .collect();

        let (values, doors) = (Arc::make_mut(&mut row), self.sites.doors(source));
        for edge in doors.iter().map(|door| door.edge) {
            let neighbours =
                self.by_edge[self.by_edge.partition_point(|entry| entry.0 < edge)..].iter();
            for site in neighbours.take_while(|it| it.0 == edge).map(|entry| entry.1 as usize) {
                let pair = [doors, self.sites.doors(site)];
                if let Some(cost) = self.costing.along_any_edge([pair[side], pair[1 - side]]) {
                    values[site] = values[site].min(value(site, spent + cost));
                }
            }
        }
        if self.has_open_end {
            // The end has the start's snap, but nothing leads on from it.
            if side == 0 && source == END {
                values.fill(f64::INFINITY);
            }
            values[END] = if side == 0 { value(END, spent) } else { f64::INFINITY };
        }
        values[source] = 0.0;
        row
    }
}

#[inline]
fn key(search: Search, site: usize) -> usize {
    3 * site + search as usize
}

/// For each node, the least label at which it is past the limit, given a bound on the `rest`.
fn ceilings(limit: u64, rest: &[u64]) -> Vec<u64> {
    rest.iter().map(|rest| limit + 1 - rest).collect()
}

//! The sites of a table, and the bounds between them that have been found.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use super::router::Router;
use crate::costing::{FROM, TO};
use crate::graph::Anchor;
use crate::hierarchy::bound::Bound;
use crate::hierarchy::{Readings, Row, Rows};

/// With no more sites than the first, each bound is kept where it can be read without a lock. With no
/// more than the second, each site's readings are.
const KEPT: [usize; 2] = [2048, 100_000];

/// The bounds between one site and each other, plus one, or 0 where they are not yet known.
type Kept = OnceLock<Box<[AtomicU64]>>;

#[derive(Debug)]
pub(super) struct Sites {
    pub(super) router: Arc<Router>,
    /// The doors of sites 0 and 1. The stops follow, and have one each.
    ends: [Arc<[Anchor]>; 2],
    stops: Vec<Anchor>,
    /// Whether any way to site 1 costs nothing.
    is_open: bool,
    /// For each site and side.
    bounds: Box<[[Kept; 2]]>,
    readings: Box<[OnceLock<Option<Readings>>]>,
}

impl Sites {
    pub(super) fn new(
        router: Arc<Router>,
        ends: [Arc<[Anchor]>; 2],
        stops: Vec<Anchor>,
        is_open: bool,
    ) -> Self {
        let kept = |most: usize| 0..if stops.len() < most { stops.len() + 2 } else { 0 };
        let bounds = kept(KEPT[0]).map(|_| Default::default()).collect();
        let readings = kept(KEPT[1]).map(|_| OnceLock::new()).collect();
        Self { router, ends, stops, is_open, bounds, readings }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.stops.len() + 2
    }

    #[inline]
    pub(super) fn doors(&self, site: usize) -> &[Anchor] {
        match site.checked_sub(2) {
            Some(stop) => self.stops[stop].alone(),
            None => &self.ends[site],
        }
    }

    #[inline]
    pub(super) fn is_open_end(&self, site: usize) -> bool {
        site == 1 && self.is_open
    }

    /// The bound on a leg. If neither site has a row, it makes that of the one on `side`.
    #[inline(always)]
    pub(super) fn bound(&self, leg: [usize; 2], side: usize) -> Bound {
        self.kept(leg, side, || self.find(leg, side))
    }

    fn find(&self, leg: [usize; 2], side: usize) -> Bound {
        self.router.memory.with(|memory| {
            let known = |side: usize| Some((memory.rows.find(self.doors(leg[side]), side)?, side));
            let (row, side) = known(side).or_else(|| known(1 - side)).unwrap_or_else(|| {
                (memory.rows.row(&self.router.metric, self.doors(leg[side]), side), side)
            });
            self.read(&mut memory.rows, row, leg, side)
        })
    }

    /// The same where the site on `side` has `row`.
    #[inline(always)]
    pub(super) fn bound_in(
        &self,
        rows: &mut Rows,
        row: Row,
        leg: [usize; 2],
        side: usize,
    ) -> Bound {
        self.kept(leg, side, || self.read(rows, row, leg, side))
    }

    #[inline(always)]
    fn kept(&self, leg: [usize; 2], side: usize, find: impl FnOnce() -> Bound) -> Bound {
        let blank = || (0..self.len()).map(|_| AtomicU64::new(0)).collect();
        let kept =
            self.bounds.get(leg[side]).map(|own| &own[side].get_or_init(blank)[leg[1 - side]]);
        if let Some(known) = kept.and_then(|kept| kept.load(Ordering::Relaxed).checked_sub(1)) {
            return known;
        }
        let bound = if self.is_open_end(leg[TO]) { 0 } else { find() };
        kept.into_iter().for_each(|kept| kept.store(bound + 1, Ordering::Relaxed));
        bound
    }

    fn read(&self, rows: &mut Rows, row: Row, leg: [usize; 2], side: usize) -> Bound {
        let (metric, [from, to]) =
            (&*self.router.metric, [self.doors(leg[FROM]), self.doors(leg[TO])]);
        let readings = |site: usize| {
            self.readings.get(site)?.get_or_init(|| metric.readings(self.doors(site))).as_ref()
        };
        let is_apart = from[0].edge != to[0].edge && readings(leg[side]).is_some();
        self.router.scaled(match readings(leg[1 - side]).filter(|_| is_apart) {
            Some(readings) => rows.read(metric, row, readings),
            None => rows.between(metric, row, [from, to]),
        })
    }
}

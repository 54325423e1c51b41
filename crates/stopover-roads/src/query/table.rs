//! Costs between the sites of a corridor.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use super::area::{Area, BOUNDLESS};
#[cfg(feature = "route")]
use super::detours::Group;
use super::router::Router;
use crate::costing::{FROM, TO, turning};
use crate::graph::{Anchor, Flags};
use crate::hierarchy::bound::{self, Bound};

/// A table with no more sites keeps each bound that it has found, where it can be read without a lock.
const MEMOIZED: usize = 2048;

/// Tailoring a metric takes about as long for each junction as settling so many states, without turn
/// rules and with them.
const TAILORING: [u64; 2] = [4, 24];

/// No metric is tailored that would take longer than settling so many states, about a tenth of a second.
const LONGEST_TAILORING: u64 = 800_000;

/// Less waste than this never calls for tailoring.
const LITTLE_WASTE: u64 = 1000;

/// The costs between the sites of a [`Corridor`](crate::Corridor): its start (0), its end (1) and its stops.
///
/// They are found when first needed, and kept in up to 256 MB. Threads can share a table.
///
/// A value is exact whenever a trip within the corridor's horizon can have that leg. Otherwise it
/// is exact or infinite. The methods panic if a site is out of range.
#[derive(Debug)]
pub struct Table {
    area: Area,
    stops: Vec<Anchor>,
    /// The area's router, or one that is tailored to the stops.
    pub(super) bounds: Arc<Router>,
    /// For each site and side, the bounds plus one.
    memo: Box<[[OnceLock<Box<[AtomicU64]>>; 2]]>,
    /// What bounds that were too low have cost a solver, in settled states, and how much of that
    /// would pay for tailoring.
    waste: AtomicU64,
    worth_tailoring: OnceLock<u64>,
    /// Tells the corridor that it would.
    is_loose: Arc<AtomicBool>,
    #[cfg(feature = "route")]
    pub(super) groups: Vec<Group>,
}

impl Table {
    /// The site of the corridor's start.
    pub const START: usize = 0;
    /// The site of the corridor's end.
    pub const END: usize = 1;

    pub(super) fn new(area: Area, stops: Vec<Anchor>, is_loose: Arc<AtomicBool>) -> Self {
        let (costing, relaxed) = (&area.router.costing, &area.router.metric.relaxation.costing);
        let graph = &*costing.graph;
        let is_private = |stop: &Anchor| graph.edge(stop.edge).flags.meets(Flags::PRIVATE);
        // The area's metric is no bound for stops that save on turns, or open private streets.
        let savers = stops.iter().filter(|stop| stop.door == 0 && relaxed.has_turn_costs()).count();
        let junctions = if graph.measures.flags.meets(Flags::PRIVATE)
            && stops.iter().any(is_private)
        {
            Some(graph.junctions())
        } else if savers > 0 {
            let saved =
                savers.min(64) as u64 * turning::SHARP_TURN * u64::from(graph.measures.turn_time);
            Area { horizon: (area.horizon + saved).min(BOUNDLESS), ..area.clone() }
                .junctions(usize::MAX)
        } else if costing.has_turn_costs() != relaxed.has_turn_costs()
            || is_loose.load(Ordering::Relaxed)
        {
            area.junctions((LONGEST_TAILORING / tailoring(&area)) as usize)
        } else {
            None
        };
        let tailored = junctions.map(|junctions| Arc::new(area.tailored(&stops, &junctions)));
        let memoized = Some(stops.len() + 2).filter(|&sites| sites <= MEMOIZED).unwrap_or(0);
        Self {
            worth_tailoring: tailored.as_ref().map_or_else(OnceLock::new, |_| u64::MAX.into()),
            bounds: tailored.unwrap_or_else(|| Arc::clone(&area.router)),
            memo: (0..memoized).map(|_| Default::default()).collect(),
            waste: AtomicU64::new(0),
            #[cfg(feature = "route")]
            groups: Vec::new(),
            area,
            stops,
            is_loose,
        }
    }

    /// The number of sites: two more than the stops.
    pub fn site_count(&self) -> usize {
        self.stops.len() + 2
    }

    /// Whether [`cost`](Self::cost) is known always to equal [`bound`](Self::bound), and so to obey the
    /// triangle inequality. It does when no rule of the corridor depends on the way that a traveller came.
    pub fn bounds_are_costs(&self) -> bool {
        self.bounds.is_exact() && !self.area.router.costing.has_turn_costs()
    }

    /// The same as [`bounds_are_costs`](Self::bounds_are_costs). Unlike the method of this name in
    /// `stopover-route`, it does not say that costs are the same both ways.
    #[deprecated = "use `bounds_are_costs`; this does not promise the symmetry of `Travel::is_metric`"]
    pub fn is_metric(&self) -> bool {
        self.bounds_are_costs()
    }

    /// The cost of the best [`path`](crate::Network::path) from one site to another.
    ///
    /// # Panics
    /// If a site is not below [`site_count`](Self::site_count).
    #[inline]
    pub fn cost(&self, from: usize, to: usize) -> f64 {
        let bound = self.look_up([from, to], FROM);
        let is_tailored = !Arc::ptr_eq(&self.bounds, &self.area.router);
        // A tailored metric may lack the best way of a leg that lies beyond the horizon.
        if bound::is_in_doubt(bound) || is_tailored && !self.leads_nowhere(to) {
            self.repair([from, to], bound)
        } else {
            as_cost(bound)
        }
    }

    /// The true cost of a leg whose `bound` may not be that.
    fn repair(&self, leg @ [from, to]: [usize; 2], bound: Bound) -> f64 {
        let (router, Some(least)) = (&self.area.router, bound::cost(bound)) else {
            return f64::INFINITY;
        };
        let around = || self.bound(Self::START, from) + self.bound_into(to, Self::END);
        let room = match self.area.horizon {
            BOUNDLESS => BOUNDLESS,
            horizon => (horizon + 1).saturating_sub(around() as u64),
        };
        if least < room && !bound::is_in_doubt(bound) {
            return least as f64;
        }
        let before = router.settled()[1];
        let cost = router.route(leg.map(|site| self.doors(site)), room).map(|found| found.cost);
        let waste = router.settled()[1].saturating_sub(before) + 2 * u64::from(cost != Some(least));
        self.waste.fetch_add(waste, Ordering::Relaxed);
        cost.map_or(f64::INFINITY, |cost| cost as f64)
    }

    /// No more than the cost if a traveller could pause at any site on the way, and so set out anew. It
    /// never exceeds [`cost`](Self::cost), and it obeys the triangle inequality through each stop.
    ///
    /// # Panics
    /// If a site is not below [`site_count`](Self::site_count).
    #[inline]
    pub fn bound(&self, from: usize, to: usize) -> f64 {
        as_cost(self.look_up([from, to], FROM))
    }

    /// The same as [`bound`](Self::bound), but finds the column of `to` if neither that nor the row
    /// of `from` is at hand.
    ///
    /// # Panics
    /// If a site is not below [`site_count`](Self::site_count).
    #[inline]
    pub fn bound_into(&self, from: usize, to: usize) -> f64 {
        as_cost(self.look_up([from, to], TO))
    }

    /// The [`bound`](Self::bound) from one site to each site.
    ///
    /// # Panics
    /// If a site is not below [`site_count`](Self::site_count).
    pub fn bounds_from(&self, from: usize) -> Arc<[f64]> {
        (0..self.site_count()).map(|to| self.bound(from, to)).collect()
    }

    /// The [`bound`](Self::bound) from each site to one site.
    ///
    /// # Panics
    /// If a site is not below [`site_count`](Self::site_count).
    pub fn bounds_to(&self, to: usize) -> Arc<[f64]> {
        (0..self.site_count()).map(|from| self.bound_into(from, to)).collect()
    }

    /// The doors of a site.
    #[doc(hidden)]
    #[inline]
    pub fn doors(&self, site: usize) -> &[Anchor] {
        match site.checked_sub(2) {
            Some(stop) => self.stops[stop].alone(),
            None => &self.area.ends[site],
        }
    }

    /// Whether its bounds have cost more by being too low than tailored ones would. The corridor's
    /// next table then has those.
    #[cfg(feature = "route")]
    pub(super) fn is_loose(&self) -> bool {
        let (waste, each) = (self.waste.load(Ordering::Relaxed), || tailoring(&self.area));
        let worth = || {
            let junctions = self.area.junctions((LONGEST_TAILORING / each()) as usize);
            junctions.map_or(u64::MAX, |junctions| junctions.len() as u64 * each())
        };
        let is_loose = waste > LITTLE_WASTE && waste > *self.worth_tailoring.get_or_init(worth);
        if is_loose {
            self.is_loose.store(true, Ordering::Relaxed);
        }
        is_loose
    }

    /// Whether `site` is an open end.
    #[inline]
    pub(super) fn leads_nowhere(&self, site: usize) -> bool {
        site == Self::END && self.area.is_open
    }

    #[inline(always)]
    fn look_up(&self, leg: [usize; 2], side: usize) -> Bound {
        self.memoized(leg, side, || self.bounds.bound(leg.map(|site| self.doors(site)), side))
    }

    /// The bound on a leg, which `find` gives unless the site on `side` has kept it.
    #[inline(always)]
    pub(super) fn memoized(
        &self,
        leg: [usize; 2],
        side: usize,
        find: impl FnOnce() -> Bound,
    ) -> Bound {
        let find = || if self.leads_nowhere(leg[TO]) { 0 } else { find() };
        let Some(memo) = self.memo.get(leg[side]) else { return find() };
        let blank = || (0..self.memo.len()).map(|_| AtomicU64::new(0)).collect();
        let known = &memo[side].get_or_init(blank)[leg[1 - side]];
        known.load(Ordering::Relaxed).checked_sub(1).unwrap_or_else(|| {
            let bound = find();
            known.store(bound + 1, Ordering::Relaxed);
            bound
        })
    }
}

#[inline(always)]
pub(super) fn as_cost(bound: Bound) -> f64 {
    bound::cost(bound).map_or(f64::INFINITY, |cost| cost as i64 as f64)
}

fn tailoring(area: &Area) -> u64 {
    let costing = &area.router.costing;
    TAILORING[usize::from(costing.has_turn_costs() || !costing.graph.rules.is_empty())]
}

//! Costs between the sites of a corridor.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use super::area::{Area, BOUNDLESS};
#[cfg(feature = "route")]
use super::detours::Group;
use super::sites::Sites;
use crate::costing::{FROM, TO, turning};
use crate::graph::{Anchor, Flags};
use crate::hierarchy::Halt;
use crate::hierarchy::bound::{self, Bound};
use crate::ids::JunctionId;

// Work is counted in settled vertices of the hierarchy.

/// The work of settling one state in a search for a route, and what a solver spends on a route that
/// turns out dearer than its bound.
const STATE: u64 = 6;
const DISAPPOINTMENT: u64 = 100;

/// The work of tailoring a metric, for each junction: if that is a vertex, and if its arcs are.
const TAILORING: [u64; 2] = [30, 90];

/// A metric is tailored once the waste times this exceeds that work: on a large graph, and on a small
/// one, where it is kept for later trips.
const PATIENCE: [u64; 2] = [16, 128];

/// On a large graph, less waste is not even worth finding out how much work that is.
const LITTLE_WASTE: u64 = 1500;

/// Turn rules are dense where there is one for so many junctions.
const DENSE: usize = 64;

/// No metric is tailored that takes more work than this, about a fifth of a second.
const LONGEST_TAILORING: u64 = 8_000_000;

/// The costs between the sites of a [`Corridor`](crate::Corridor): its start (0), its end (1) and its stops.
///
/// They are found when first needed, and kept in up to 256 MB. Threads can share a table.
///
/// A value is exact whenever a trip within the corridor's horizon can have that leg. Otherwise it
/// is exact or infinite. The methods panic if a site is out of range.
#[derive(Debug)]
pub struct Table {
    area: Area,
    /// Their router is the area's, or one that is tailored to the stops.
    pub(super) sites: Sites,
    /// The work that was lost to bounds that were too low.
    waste: AtomicU64,
    /// How much of that calls for tailoring, if any does.
    worth: OnceLock<Option<u64>>,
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

    pub(super) fn new(
        area: Area,
        stops: Vec<Anchor>,
        is_loose: Arc<AtomicBool>,
        halt: Halt<'_>,
    ) -> Self {
        let tailored = match must_tailor(&area, &stops) {
            Some(junctions) => area.tailored(&stops, &junctions, &|| false),
            None if lacks_turn_costs(&area)
                || is_seldom_tight(&area) && !stops.is_empty()
                || is_loose.load(Ordering::Relaxed) =>
            {
                affordable(&area).and_then(|junctions| area.tailored(&stops, &junctions, halt))
            }
            None => None,
        };
        let router = tailored.map_or_else(|| Arc::clone(&area.router), Arc::new);
        Self {
            sites: Sites::new(router, area.ends.clone(), stops, area.is_open),
            waste: AtomicU64::new(0),
            worth: OnceLock::new(),
            #[cfg(feature = "route")]
            groups: Vec::new(),
            area,
            is_loose,
        }
    }

    /// The number of sites: two more than the stops.
    pub fn site_count(&self) -> usize {
        self.sites.len()
    }

    /// Whether [`cost`](Self::cost) is known always to equal [`bound`](Self::bound), and so to obey the
    /// triangle inequality. It does when no rule of the corridor depends on the way that a traveller came.
    pub fn bounds_are_costs(&self) -> bool {
        self.sites.router.is_exact() && !self.area.router.costing.has_turn_costs()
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
        let bound = self.sites.bound([from, to], FROM);
        // A tailored metric may lack the best way of a leg that lies beyond the horizon.
        if bound::is_in_doubt(bound) || self.is_tailored() && !self.sites.is_open_end(to) {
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
        if cost != Some(least) && least < room {
            let states = router.settled()[1].saturating_sub(before);
            self.waste.fetch_add(STATE * states + DISAPPOINTMENT, Ordering::Relaxed);
        }
        cost.map_or(f64::INFINITY, |cost| cost as f64)
    }

    /// No more than the cost if a traveller could pause at any site on the way, and so set out anew. It
    /// never exceeds [`cost`](Self::cost), and it obeys the triangle inequality through each stop.
    ///
    /// # Panics
    /// If a site is not below [`site_count`](Self::site_count).
    #[inline]
    pub fn bound(&self, from: usize, to: usize) -> f64 {
        as_cost(self.sites.bound([from, to], FROM))
    }

    /// The same as [`bound`](Self::bound), but finds the column of `to` if neither that nor the row
    /// of `from` is at hand.
    ///
    /// # Panics
    /// If a site is not below [`site_count`](Self::site_count).
    #[inline]
    pub fn bound_into(&self, from: usize, to: usize) -> f64 {
        as_cost(self.sites.bound([from, to], TO))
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
        self.sites.doors(site)
    }

    #[inline]
    pub(super) fn is_tailored(&self) -> bool {
        !Arc::ptr_eq(&self.sites.router, &self.area.router)
    }

    /// Whether bounds that were too low have wasted a fair share of the work of tailored ones. The
    /// corridor's next table then has those.
    #[cfg(feature = "route")]
    pub(super) fn is_loose(&self) -> bool {
        let (waste, is_small) = (self.waste.load(Ordering::Relaxed), self.area.is_small());
        let worth = || {
            let work = affordable(&self.area)?.len() as u64 * tailoring(&self.area);
            Some(work / PATIENCE[usize::from(is_small)])
        };
        let is_loose = waste > if is_small { 0 } else { LITTLE_WASTE }
            && !self.is_tailored()
            && self.worth.get_or_init(worth).is_some_and(|worth| waste > worth);
        if is_loose {
            self.is_loose.store(true, Ordering::Relaxed);
        }
        is_loose
    }
}

/// The area's metric is no bound for stops that open private streets, or that save on turns. With
/// such `stops`, this gives the junctions over which one must be tailored.
fn must_tailor(area: &Area, stops: &[Anchor]) -> Option<Vec<JunctionId>> {
    let (graph, relaxed) = (&*area.router.costing.graph, &area.router.metric.relaxation.costing);
    let is_private = |stop: &Anchor| graph.edge(stop.edge).flags.meets(Flags::PRIVATE);
    if graph.measures.flags.meets(Flags::PRIVATE) && stops.iter().any(is_private) {
        return Some(graph.junctions());
    }
    let savers = stops.iter().filter(|stop| stop.door == 0 && relaxed.has_turn_costs()).count();
    let saved = savers as u64 * turning::SHARP_TURN * u64::from(graph.measures.turn_time);
    let wider = || Area { horizon: (area.horizon + saved).min(BOUNDLESS), ..area.clone() };
    (savers > 0).then(wider)?.junctions(usize::MAX)
}

/// Whether it is a small graph with turn costs, and with rules so dense that most trips need tailoring.
fn is_seldom_tight(area: &Area) -> bool {
    let graph = &*area.router.costing.graph;
    area.is_small() && graph.measures.turn_time > 0 && graph.rules.len() * DENSE > graph.codes.len()
}

fn lacks_turn_costs(area: &Area) -> bool {
    area.router.costing.has_turn_costs() != area.router.metric.relaxation.costing.has_turn_costs()
}

fn affordable(area: &Area) -> Option<Vec<JunctionId>> {
    area.junctions((LONGEST_TAILORING / tailoring(area)) as usize)
}

#[inline(always)]
pub(super) fn as_cost(bound: Bound) -> f64 {
    bound::cost(bound).map_or(f64::INFINITY, |cost| cost as i64 as f64)
}

fn tailoring(area: &Area) -> u64 {
    let costing = &area.router.costing;
    TAILORING[usize::from(costing.has_turn_costs() || !costing.graph.rules.is_empty())]
}

//! Costs between the sites of a corridor.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::area::{Area, BOUNDLESS};
use super::astar::Found;
use super::detours::Group;
use super::sites::Sites;
use super::tailoring::Tailor;
use crate::Weight;
use crate::costing::{FROM, TO};
use crate::graph::Anchor;
use crate::hierarchy::Halt;
use crate::hierarchy::bound::{self, Bound};
use crate::path::trace;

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
    tailor: Tailor,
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
        let tailor = Tailor::new(is_loose);
        let router =
            tailor.router(&area, &stops, halt).map_or_else(|| Arc::clone(&area.router), Arc::new);
        Self {
            sites: Sites::new(router, area.ends.clone(), stops, area.is_open),
            groups: Vec::new(),
            area,
            tailor,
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
    fn repair(&self, leg: [usize; 2], bound: Bound) -> f64 {
        let (Some(least), room) = (bound::cost(bound), self.room(leg)) else {
            return f64::INFINITY;
        };
        if least < room && !bound::is_in_doubt(bound) {
            return least as f64;
        }
        let before = self.area.router.settled()[1];
        let cost = self.route(leg, room).map(|found| found.cost);
        if cost != Some(least) && least < room {
            self.tailor.disappoint(self.area.router.settled()[1].saturating_sub(before));
        }
        cost.map_or(f64::INFINITY, |cost| cost as f64)
    }

    /// On a trip within the horizon, a leg costs less than this.
    fn room(&self, [from, to]: [usize; 2]) -> u64 {
        let around = || self.bound(Self::START, from) + self.bound_into(to, Self::END);
        match self.area.horizon {
            BOUNDLESS => BOUNDLESS,
            horizon => (horizon + 1).saturating_sub(around() as u64),
        }
    }

    fn route(&self, leg: [usize; 2], room: u64) -> Option<Arc<Found>> {
        self.area.router.route_by(&self.sites.router, leg.map(|site| self.doors(site)), room)
    }

    /// What the path that has the [`cost`](Self::cost) costs by another `weight`.
    #[doc(hidden)]
    pub fn cost_by(&self, leg: [usize; 2], weight: Weight) -> f64 {
        let (sites, router) = (leg.map(|site| self.doors(site)), &self.area.router);
        let found = self.route(leg, self.room(leg)).or_else(|| router.route(sites, BOUNDLESS));
        let (Some(found), costing) = (found, router.costing.by(weight)) else {
            return f64::INFINITY;
        };
        let [from, to] = [0, 1].map(|end| &sites[end][found.doors[end]]);
        let doors = if from.has_door_of(to) { 0 } else { costing.door(from) + costing.door(to) };
        (doors + trace::cost(&costing, [from, to], &found.arcs)) as f64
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

    /// Whether the corridor's next table will have tailored bounds, since these have proved too low.
    pub(super) fn is_loose(&self) -> bool {
        !self.is_tailored() && self.tailor.is_due(&self.area)
    }
}

#[inline(always)]
pub(super) fn as_cost(bound: Bound) -> f64 {
    bound::cost(bound).map_or(f64::INFINITY, |cost| cost as i64 as f64)
}

//! Costs between the sites of a corridor.

mod cache;
mod lists;
mod local;
mod rows;
mod scope;
mod sweep;

use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use self::rows::{Rows, Search};
pub(crate) use self::scope::Scope;
use crate::costing::Costing;
use crate::hierarchy::{Legs, Side};
use crate::sites::{self, Sites};

/// The costs between the sites of a [`Corridor`](crate::Corridor): its start (0), its end (1) and its stops.
///
/// Rows are found when first needed and kept, up to 256 MB of them. Threads can share a table.
///
/// A value is exact whenever a trip within the corridor's horizon can have that leg. Otherwise it
/// is exact or infinite. The methods panic if a site is out of range.
#[derive(Debug)]
pub struct Table(Source);

#[derive(Debug)]
enum Source {
    Rows(Box<Rows>),
    Cells(Box<Legs>),
}

impl Table {
    /// The site of the corridor's start.
    pub const START: usize = sites::START;
    /// The site of the corridor's end.
    pub const END: usize = sites::END;

    /// `sites` has the scope's two ends. Searches add their nodes to `settled`.
    pub(crate) fn within(
        scope: &impl Scope,
        costing: &Costing,
        sites: Sites,
        settled: &Arc<AtomicU64>,
    ) -> Self {
        Self(Source::Rows(Box::new(Rows::new(scope, costing, sites, Arc::clone(settled)))))
    }

    pub(crate) fn among(legs: Legs) -> Self {
        Self(Source::Cells(Box::new(legs)))
    }

    /// Its legs in the cells of a hierarchy, if it has one.
    #[cfg(feature = "route")]
    pub(crate) fn cells(&self) -> Option<&Legs> {
        if let Source::Cells(legs) = &self.0 { Some(legs) } else { None }
    }

    /// The number of sites: two more than the stops.
    pub fn site_count(&self) -> usize {
        match &self.0 {
            Source::Rows(rows) => rows.len(),
            Source::Cells(legs) => legs.sites.len(),
        }
    }

    /// Whether [`cost`](Self::cost) is known always to equal [`bound`](Self::bound), and so to obey the
    /// triangle inequality. It does when no rule of the corridor depends on the way that a traveller came.
    pub fn bounds_are_costs(&self) -> bool {
        matches!(&self.0, Source::Rows(rows) if rows.bounds_are_costs())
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
        match &self.0 {
            Source::Rows(rows) => rows.cost(from, to),
            Source::Cells(legs) => legs.cost([from, to]),
        }
    }

    /// No more than the cost if a traveller could pause at any site on the way, and so set out anew. It
    /// never exceeds [`cost`](Self::cost), and it obeys the triangle inequality through each stop.
    ///
    /// # Panics
    /// If a site is not below [`site_count`](Self::site_count).
    #[inline]
    pub fn bound(&self, from: usize, to: usize) -> f64 {
        match &self.0 {
            Source::Rows(rows) => rows.bound(from, to),
            Source::Cells(legs) => legs.bound([from, to], Side::From),
        }
    }

    /// The same as [`bound`](Self::bound), but finds the column of `to` if neither that nor the row
    /// of `from` is at hand.
    ///
    /// # Panics
    /// If a site is not below [`site_count`](Self::site_count).
    #[inline]
    pub fn bound_into(&self, from: usize, to: usize) -> f64 {
        match &self.0 {
            Source::Rows(rows) => rows.bound_into(from, to),
            Source::Cells(legs) => legs.bound([from, to], Side::To),
        }
    }

    /// The [`bound`](Self::bound) from one site to each site.
    ///
    /// # Panics
    /// If a site is not below [`site_count`](Self::site_count).
    pub fn bounds_from(&self, from: usize) -> Arc<[f64]> {
        match &self.0 {
            Source::Rows(rows) => rows.row(Search::BoundsFrom, from),
            Source::Cells(legs) => (0..legs.sites.len()).map(|to| self.bound(from, to)).collect(),
        }
    }

    /// The [`bound`](Self::bound) from each site to one site.
    ///
    /// # Panics
    /// If a site is not below [`site_count`](Self::site_count).
    pub fn bounds_to(&self, to: usize) -> Arc<[f64]> {
        match &self.0 {
            Source::Rows(rows) => rows.row(Search::BoundsTo, to),
            Source::Cells(legs) => {
                (0..legs.sites.len()).map(|from| self.bound_into(from, to)).collect()
            }
        }
    }
}

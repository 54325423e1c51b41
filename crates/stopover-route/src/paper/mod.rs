//! The heuristics of Kanza, Safra, Sagiv and Doytsher, "Heuristic Algorithms for Route-Search
//! Queries over Geographical Data" (ACM GIS 2008), one to a file.

pub(crate) mod asa;
pub(crate) mod gext;
pub(crate) mod gins;
pub(crate) mod ifh;
pub(crate) mod rmhr;

use std::ops::RangeInclusive;

use crate::budget::Budget;
use crate::instance::{Instance, Stops, each};
use crate::tour::{Insertion, Tour, up_to};
use crate::{Inner, Travel, exact};

/// A short route by the `inner` algorithm. Only the exact one makes use of `limit`.
pub(crate) fn shortest<T: Travel>(
    inner: Inner,
    instance: &Instance<'_, T>,
    limit: f64,
    budget: &mut Budget<'_>,
) -> Option<Tour<T>> {
    match inner {
        Inner::Exact => exact::shortest(instance, limit, false, budget).best,
        Inner::GExt => gext::solve(instance, budget),
        Inner::GIns => gins::solve(instance, budget),
        Inner::Ifh => ifh::solve(instance, budget),
    }
}

/// The cheapest insertion of any of `stops`, each on its `legs`.
fn cheapest_of<T: Travel>(
    tour: &Tour<T>,
    instance: &Instance<'_, T>,
    stops: Stops,
    legs: impl Fn(usize) -> RangeInclusive<usize>,
    budget: &mut Budget<'_>,
) -> Option<Insertion> {
    each(stops).fold(None, |best: Option<Insertion>, stop| {
        let window = up_to(best.map_or(f64::INFINITY, |best| best.detour));
        let found = tour.cheapest_on(instance, stop, legs(stop), window, budget);
        best.into_iter().chain(found).min_by(Insertion::rank)
    })
}

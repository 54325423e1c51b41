//! What the algorithms need to know about getting around.

use stopover_geo::Window;

use crate::{Bases, Candidates};

/// Something that a leg has besides its cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Measure {
    /// The time that it takes, for [`Clock::minimize_travel`](crate::Clock::minimize_travel).
    Duration,
    /// Its length, for [`Problem::max_length`](crate::Problem::max_length).
    Length,
}

/// Travel costs between sites, and the lookup of cheap detours.
///
/// A cost is a length, a time or anything else that adds up. It is never negative or NaN, need not
/// be the same both ways, and is infinite where there is no way.
///
/// The proofs rest on the triangle inequality: going by way of a third site is never cheaper. If
/// your costs obey it, implement [`cost`](Travel::cost) alone. If they may not, also implement
/// [`bound`](Travel::bound), or use a [`CostMatrix`](crate::CostMatrix), which does so for you.
pub trait Travel: Sync {
    /// Somewhere to start, stop or end.
    type Site: Copy + Send + Sync;

    /// The cost of going from one site to another.
    fn cost(&self, from: Self::Site, to: Self::Site) -> f64;

    /// A lower bound on [`cost`](Travel::cost) that obeys the triangle inequality. The algorithms
    /// search by it, and then measure the routes that they find by `cost`.
    ///
    /// Many calls in a row have the same `from`, so it pays to compute and keep whole rows.
    #[inline]
    fn bound(&self, from: Self::Site, to: Self::Site) -> f64 {
        self.cost(from, to)
    }

    /// The same value as [`bound`](Travel::bound), where many calls in a row have the same `to`.
    #[inline]
    fn bound_into(&self, from: Self::Site, to: Self::Site) -> f64 {
        self.bound(from, to)
    }

    /// The duration or the length of the leg that [`cost`](Travel::cost) prices. By default it is
    /// that cost. Override it together with [`measure_bound`](Travel::measure_bound), or use
    /// [`Measured`](crate::Measured).
    #[inline]
    fn measure(&self, measure: Measure, from: Self::Site, to: Self::Site) -> f64 {
        let _ = measure;
        self.cost(from, to)
    }

    /// A lower bound on the [`measure`](Travel::measure) of every way from one site to another,
    /// by other sites too. `bound` is that on its cost. The closer it is, the sooner proofs end.
    #[inline]
    fn measure_bound(&self, measure: Measure, from: Self::Site, to: Self::Site, bound: f64) -> f64 {
        let _ = (measure, from, to);
        bound
    }

    /// The same value as [`measure_bound`](Travel::measure_bound), where many calls in a row have
    /// the same `to`.
    #[inline]
    fn measure_bound_into(
        &self,
        measure: Measure,
        from: Self::Site,
        to: Self::Site,
        bound: f64,
    ) -> f64 {
        self.measure_bound(measure, from, to, bound)
    }

    /// Whether `site` exists. The solver refuses a problem with a site that does not.
    #[inline]
    fn contains(&self, site: Self::Site) -> bool {
        let _ = site;
        true
    }

    /// Whether [`cost`](Travel::cost) is the same both ways and obeys the triangle inequality.
    /// That halves the search for a round trip. Costs along one-way streets are not metric, and to
    /// claim so would prove wrong routes.
    fn is_metric(&self) -> bool {
        false
    }

    /// Whether each new [`bound`](Travel::bound) takes a search, while narrow
    /// [`detours`](Travel::detours) are cheap. The solver then asks for fewer of the one.
    #[doc(hidden)]
    #[inline]
    fn is_lazy(&self) -> bool {
        false
    }

    /// Whether the bounds have proved so far below the costs that the next
    /// [region](crate::Regions::region) will have better ones.
    #[doc(hidden)]
    #[inline]
    fn is_loose(&self) -> bool {
        false
    }

    /// The drives, if these are the costs of a region's walk from a vehicle.
    #[doc(hidden)]
    #[inline]
    fn bases(&self) -> Option<&dyn Bases> {
        None
    }

    /// Calls `visit` once for each candidate in `window`, in any order, with its position and the
    /// [`bound`](Travel::bound) on the way from `from` through it to `to`. `visit` may narrow the
    /// window as it goes. By default this scans; override it to use an index.
    #[inline]
    fn detours(
        &self,
        candidates: &Candidates<Self::Site>,
        from: Self::Site,
        to: Self::Site,
        window: Window,
        visit: impl FnMut(usize, f64, &mut Window),
    ) {
        scan(self, candidates, from, to, window, visit);
    }

    /// The same on a leg to an open end, where the way ends at the candidate.
    #[doc(hidden)]
    fn ways_out(
        &self,
        candidates: &Candidates<Self::Site>,
        from: Self::Site,
        mut window: Window,
        visit: &mut dyn FnMut(usize, f64, &mut Window),
    ) {
        if self.is_metric() {
            // The way out is half of the way there and back, for which there may be an index.
            let doubled =
                |one: Window| Window::new((2.0 * one.max_cost).min(f64::MAX), one.min_score);
            return self.detours(candidates, from, from, doubled(window), |at, cost, both_ways| {
                visit(at, cost / 2.0, &mut window);
                *both_ways = doubled(window);
            });
        }
        for (at, place) in candidates.as_slice().iter().enumerate() {
            let cost = self.bound(from, place.site);
            if place.score >= window.min_score && cost <= window.max_cost {
                visit(at, cost, &mut window);
            }
        }
    }

    /// The `allowed` candidate in `window` with the cheapest way through it, as its position and
    /// that way's bound. Of several such candidates it is the first.
    #[inline]
    fn cheapest_detour(
        &self,
        candidates: &Candidates<Self::Site>,
        from: Self::Site,
        to: Self::Site,
        window: Window,
        allowed: impl Fn(usize) -> bool,
    ) -> Option<(usize, f64)> {
        narrow_down(self, candidates, from, to, window, allowed)
    }
}

#[inline]
pub(crate) fn scan<T: Travel + ?Sized>(
    travel: &T,
    candidates: &Candidates<T::Site>,
    from: T::Site,
    to: T::Site,
    mut window: Window,
    mut visit: impl FnMut(usize, f64, &mut Window),
) {
    for (at, candidate) in candidates.as_slice().iter().enumerate() {
        if candidate.score >= window.min_score {
            let cost = travel.bound(from, candidate.site) + travel.bound_into(candidate.site, to);
            if cost <= window.max_cost {
                visit(at, cost, &mut window);
            }
        }
    }
}

#[inline]
pub(crate) fn narrow_down<T: Travel + ?Sized>(
    travel: &T,
    candidates: &Candidates<T::Site>,
    from: T::Site,
    to: T::Site,
    window: Window,
    allowed: impl Fn(usize) -> bool,
) -> Option<(usize, f64)> {
    let mut best: Option<(usize, f64)> = None;
    travel.detours(candidates, from, to, window, |at, cost, window| {
        if best.is_none_or(|(first, least)| cost < least || at < first) && allowed(at) {
            best = Some((at, cost));
            window.max_cost = cost;
        }
    });
    best
}

//! What limits and the clock say of how far a route can reach: step 7 of [`crate::proof`].

use crate::problem::clock::Hours;
use crate::problem::outline::Outline;
use crate::proof::{WIDE_MARGIN, reach};
use crate::tour::timing::Timing;
use crate::{Candidate, Measure, Openings, Region, Regions, Travel, answer};

/// Whether the stays cannot all lie within their windows, which no region can mend.
pub(super) fn is_overbooked(outline: &Outline) -> bool {
    Timing::new(outline, Hours::Shared(None)).is_some_and(|timing| timing.is_overbooked())
}

/// The part of every route's cost that is not travel.
pub(super) fn stays(outline: &Outline) -> f64 {
    if outline.costs_time() { outline.least_stays() } else { 0.0 }
}

/// The most that the legs can cost, on a route that keeps to `limit` and the other limits.
pub(super) fn farthest(outline: &Outline, regions: &impl Regions, limit: f64) -> f64 {
    let mut farthest = limit;
    if let Some(clock) = &outline.clock {
        let longest = if outline.costs_time() { limit.min(clock.longest) } else { clock.longest };
        let mut travel = (reach(longest) - outline.least_stays()).max(0.0);
        if clock.minimizes_travel {
            travel = regions.dearest(Measure::Duration, travel);
        }
        farthest = farthest.min(travel);
    }
    let by_length = outline.max_length.map(|most| regions.dearest(Measure::Length, most));
    farthest.min(by_length.unwrap_or(f64::INFINITY))
}

/// No route costs less, in this region or beyond it. Infinite if there is none.
pub(super) fn floor<R: Regions>(
    outline: &Outline,
    regions: &R,
    region: &Region<R::Travel>,
    hours: &[Openings],
) -> f64 {
    let (travel, [start, end]) = (&region.travel, region.ends);
    if answer::takes_one_search(outline) && outline.variant.barred.is_none()
        || travel.bases().is_some()
    {
        return 0.0;
    }
    let timing = Timing::new(outline, Hours::BySet(hours));
    let floor = |(at, stop): (usize, usize)| {
        let set = region.sets[outline.stops[stop]].as_slice();
        if !regions.is_whole(outline.stops[stop], set.len()) {
            let errand = timing.as_ref().filter(|t| t.costs_time).map(|t| t.errands[at]);
            return errand.map_or(0.0, |errand| errand.window[0] + errand.stay);
        }
        let end_by = |place: &Candidate<_>| {
            let Some(timing) = &timing else { return 0.0 };
            let there = travel.bound(start, place.site);
            let on = if outline.open_end { 0.0 } else { travel.bound_into(place.site, end) };
            if !(there + on).is_finite() {
                // It lies beyond the horizon, so nothing is known of it.
                return 0.0;
            }
            let arrival = timing.least_duration(travel, start, place.site, there);
            match timing.begin(at, place.id, arrival, WIDE_MARGIN).0 + timing.errands[at].stay {
                leave if leave > reach(timing.longest).min(f64::MAX) => f64::INFINITY,
                leave if timing.costs_time => leave + on,
                _ => 0.0,
            }
        };
        let usable = set.iter().filter(|place| !outline.barred(stop).contains(&place.id));
        usable.map(end_by).fold(f64::INFINITY, f64::min)
    };
    outline.visits().enumerate().map(floor).fold(0.0, f64::max)
}

//! The one best route: through as many stops as fit, and with no more travel than it needs.

use super::searches::{Effort, Searches, by_merit, under};
use super::{counted, optional};
use crate::problem::count::Filling;
use crate::problem::outline::Outline;
use crate::{Error, Limit, Route, Solution, Times};

pub(super) fn solve(searches: &mut Searches<'_, '_>, outline: &Outline) -> Result<Solution, Error> {
    let mut solution = if outline.has_open_count() {
        counted::solve(searches, outline)?
    } else if outline.optional.is_empty() {
        searches.best(outline, Effort::All)?
    } else {
        optional::solve(searches, outline)?
    };
    if let Ok(route) = &mut solution.result {
        searches.are_spare = true;
        spare_travel(searches, outline, route)?;
    }
    Ok(solution)
}

/// A route that shows that [`solve`] would find one.
pub(super) fn any(searches: &mut Searches<'_, '_>, outline: &Outline) -> Result<Solution, Error> {
    if !searches.is_exact() {
        return solve(searches, outline);
    }
    // The shortest route fits any limit that is relative to it.
    let mut required = outline.clone();
    required.limit = outline.limit.filter(|limit| matches!(limit, Limit::Cost(_)));
    required.variant.absent = outline.optional_stops();
    searches.any(&required, Effort::Brief)
}

/// A wait hides any detour before it, so many routes end at the same time. This looks among them
/// for the one that travels least.
fn spare_travel(
    searches: &mut Searches<'_, '_>,
    outline: &Outline,
    route: &mut Route,
) -> Result<(), Error> {
    let has_waited = |times: Times| times.begin > times.arrive;
    let waits = route.visits.iter().any(|visit| visit.times.is_some_and(has_waited));
    if !(waits && outline.costs_time() && searches.is_exact()) || searches.is_over() {
        return Ok(());
    }
    let mut equal = under(outline, Some(route.legs.iter().sum()));
    equal.clock = equal.clock.map(|clock| clock.longest(route.cost()));
    equal.variant.waits_are_free = true;
    equal.variant.absent = route.skipped.iter().fold(0, |stops, stop| stops | 1 << stop.index());
    if outline.has_open_count() {
        equal.variant.filling = Filling::Free;
    }
    let found = searches.best(&equal, Effort::Brief)?.result.ok();
    if let Some(found) = found.filter(|found| by_merit(outline, found, route).is_le()) {
        *route = Route { cost: found.elapsed, ..found };
    }
    Ok(())
}

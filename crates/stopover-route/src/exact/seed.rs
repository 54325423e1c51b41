//! The route that an exact search starts from.

use crate::budget::Budget;
use crate::tour::instance::Instance;
use crate::tour::partial::{Tour, up_to};
use crate::travel::candidates::Pick;
use crate::{Travel, paper};

/// A route this many times as long as the direct way has left it.
const ASTRAY: f64 = 1.02;
/// With more places than this, a stop probably has one nearer to such a route.
const MANY: usize = 64;

/// A first route: each stop's place nearest to the direct way, inserted from the farthest to the
/// nearest. Once the route has left the direct way, a stop with many places looks for a nearer one.
/// Those first places ignore the rules, so with rules or a clock it is IFH's route.
pub(super) fn seed<T: Travel>(
    instance: &Instance<'_, T>,
    budget: &mut Budget<'_>,
) -> Option<Tour<T>> {
    if instance.timing.is_some()
        || instance.rules.iter().any(|rules| rules.earlier | rules.rivals != 0)
    {
        return paper::ifh::solve(instance, budget);
    }
    let mut tour = Tour::direct(instance);
    let direct = tour.length;
    let nearest =
        (0..instance.len()).map(|stop| tour.cheapest(instance, stop, up_to(f64::INFINITY), budget));
    let mut nearest: Vec<_> = nearest.collect::<Option<_>>()?;
    nearest.sort_unstable_by(|a, b| b.rank(a));
    for insertion in nearest {
        let place = instance.sets[insertion.stop].as_slice()[insertion.at];
        let pick = Pick { stop: insertion.stop, place };
        let (leg, detour) = tour.cheapest_leg(instance, pick);
        let astray = tour.length > ASTRAY * direct && instance.sets[insertion.stop].len() > MANY;
        match astray
            .then(|| tour.cheapest(instance, insertion.stop, up_to(detour), budget))
            .flatten()
        {
            Some(nearer) => tour.insert(instance, nearer),
            None => tour.put(instance, leg, pick),
        }
    }
    if tour.length.is_finite() { Some(tour) } else { paper::ifh::solve(instance, budget) }
}

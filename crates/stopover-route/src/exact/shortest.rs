//! The exact shortest route.

use super::Outcome;
use super::rounds::Rounds;
use super::target::Hunt;
use crate::budget::Budget;
use crate::improve::{self, fixed_order};
use crate::instance::Instance;
use crate::tour::{COST_TIE, Pick, Tour, up_to};
use crate::{Travel, paper};

/// Beyond this many stops in one fixed order, a path through layers beats the tree.
const TREE_STOPS_IN_ORDER: usize = 10;

/// The shortest route, if one costs at most `limit`.
pub(crate) fn solve<T: Travel>(
    instance: &Instance<'_, T>,
    limit: f64,
    parallel: bool,
    budget: &mut Budget<'_>,
) -> Outcome<T> {
    let mut first = seed(instance, budget);
    if let Some(order) = long_fixed_order(instance) {
        first.iter_mut().for_each(|tour| improve::shorten(tour, instance, budget));
        let reach = first.as_ref().map_or(limit, |tour| tour.cost(instance).min(limit));
        let near = instance.within(reach * (1.0 + COST_TIE));
        let layers: Vec<_> =
            order.into_iter().map(|stop| (stop, near[stop].as_slice().to_vec())).collect();
        let mut half = budget.half();
        let best = fixed_order::best_path(instance, &layers, reach, &mut half);
        budget.spent += half.spent;
        if best.is_some() || !half.is_over() {
            let bound = best.as_ref().map_or(limit, |tour| tour.cost(instance));
            return Outcome {
                best: best.filter(|tour| tour.fits(instance, limit)),
                proved: true,
                bound,
            };
        }
    }
    let mut rounds = Rounds::new(instance, limit, parallel, first);
    let open = rounds.run(Hunt::Cheapest, budget);
    let best = rounds.into_route();
    let cost = best.as_ref().map_or(limit, |tour| tour.cost(instance));
    Outcome { best, proved: open.is_none(), bound: open.map_or(cost, |open| open.cost.min(cost)) }
}

/// Any route that costs at most `limit`. The bound means nothing.
pub(super) fn any<T: Travel>(
    instance: &Instance<'_, T>,
    limit: f64,
    parallel: bool,
    budget: &mut Budget<'_>,
) -> Outcome<T> {
    let mut rounds = Rounds::new(instance, limit, parallel, seed(instance, budget));
    let proved = rounds.run(Hunt::Any, budget).is_none();
    Outcome { best: rounds.into_route(), proved, bound: 0.0 }
}

/// A first route: each stop's place nearest to the direct way, inserted from the farthest to the
/// nearest. Once the route has left the direct way, a stop with many places looks for a nearer one.
/// Those first places ignore the rules, so with rules it is IFH's route.
fn seed<T: Travel>(instance: &Instance<'_, T>, budget: &mut Budget<'_>) -> Option<Tour<T>> {
    if instance.rules.iter().any(|rules| rules.earlier | rules.rivals != 0) {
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
        let (leg, detour) = tour.cheapest_leg(instance, insertion.stop, place.site);
        let astray = tour.length > 1.02 * direct && instance.sets[insertion.stop].len() > 64;
        match astray
            .then(|| tour.cheapest(instance, insertion.stop, up_to(detour), budget))
            .flatten()
        {
            Some(nearer) => tour.insert(instance, nearer),
            None => tour.put(instance, leg, Pick { stop: insertion.stop, place }),
        }
    }
    if tour.length.is_finite() { Some(tour) } else { paper::ifh::solve(instance, budget) }
}

/// The stops in the one order that the rules allow, if they are many and may share places.
fn long_fixed_order<T: Travel>(instance: &Instance<'_, T>) -> Option<Vec<usize>> {
    let fixed = instance.rules.iter().all(|rules| {
        (rules.earlier | rules.later).count_ones() as usize + 1 == instance.len()
            && rules.rivals == 0
    });
    (fixed && instance.len() > TREE_STOPS_IN_ORDER).then(|| {
        let mut order: Vec<usize> = (0..instance.len()).collect();
        order.sort_by_key(|&stop| instance.rules[stop].earlier.count_ones());
        order
    })
}

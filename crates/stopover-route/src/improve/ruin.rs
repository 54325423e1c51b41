//! Ruin and rebuild: take some stops out, put them back differently, and keep what is no worse
//! than a tolerance that shrinks to nothing as the budget is spent.

use fastrand::Rng;

use super::exchange::swap;
use super::{below, reinsert, reorder, shorten};
use crate::Travel;
use crate::budget::Budget;
use crate::proof::SCORE_TIE;
use crate::tour::instance::Instance;
use crate::tour::partial::{Tour, up_to};
use crate::travel::candidates::Pick;

/// The shortest route found from `start` within the budget.
pub(crate) fn shorter<T: Travel>(
    start: &Tour<T>,
    instance: &Instance<'_, T>,
    rng: &mut Rng,
    budget: &mut Budget<'_>,
) -> Tour<T> {
    let mut best = start.clone();
    shorten(&mut best, instance, budget);
    let mut current = best.clone();
    let heat = rng.f64() * 3.0 * best.length / (instance.len() + 1) as f64;
    while !budget.is_over() {
        let Some((mut next, _)) = rebuild(&current, instance, rng, budget) else { continue };
        reorder(&mut next, instance, budget);
        if next.length < best.length {
            shorten(&mut next, instance, budget);
            best = next.clone();
        }
        if next.length < current.length + tolerance(heat, rng, budget) {
            current = next;
        }
    }
    best
}

/// A route that owes nothing to earlier ones: a place drawn at random, and then the other stops
/// inserted greedily in a random order.
pub(crate) fn afresh<T: Travel>(
    instance: &Instance<'_, T>,
    rng: &mut Rng,
    budget: &mut Budget<'_>,
) -> Option<Tour<T>> {
    let mut stops = Vec::with_capacity(instance.len());
    (0..instance.len()).for_each(|stop| stops.insert(below(stop + 1, rng), stop));
    let (mut tour, stop) = (Tour::direct(instance), stops.pop()?);
    let places = instance.sets[stop].as_slice().iter();
    let places: Vec<_> = places.filter(|place| place.score >= instance.floor).collect();
    let place = **places.get(below(places.len().max(1), rng))?;
    tour.put(instance, 0, Pick { stop, place });
    tour.length.is_finite().then_some(())?;
    for stop in stops {
        let insertion = tour.cheapest(instance, stop, up_to(f64::INFINITY), budget)?;
        tour.insert(instance, insertion);
    }
    Some(tour)
}

/// The most profitable route found from `start`, which fits `limit`, within the budget.
pub(crate) fn richer<T: Travel>(
    start: &Tour<T>,
    instance: &Instance<'_, T>,
    limit: f64,
    rng: &mut Rng,
    budget: &mut Budget<'_>,
) -> Tour<T> {
    let mut best = start.clone();
    swap(&mut best, instance, instance.all(), limit, budget);
    let mut current = best.clone();
    let tops: f64 = instance.sets.iter().map(|set| set.top_score()).sum();
    let heat = rng.f64() * 0.5 * (tops - best.total_score()) / instance.len() as f64;
    while !budget.is_over() {
        let Some((mut next, ruined)) = rebuild(&current, instance, rng, budget) else { continue };
        reorder(&mut next, instance, budget);
        if !next.fits(instance, limit) {
            continue;
        }
        swap(&mut next, instance, ruined, limit, budget);
        if next.total_score() < current.total_score() - tolerance(heat, rng, budget) - SCORE_TIE {
            continue;
        }
        current = next.clone();
        reinsert(&mut next, instance, true, budget);
        if next.fits(instance, limit) {
            swap(&mut next, instance, instance.all(), limit, budget);
            current = next;
        }
        let gain = current.total_score() - best.total_score();
        if gain > SCORE_TIE || gain >= -SCORE_TIE && current.length < best.length {
            best = current.clone();
        }
    }
    best
}

/// Uses plain arithmetic alone, so that a work budget gives one route on every platform.
fn tolerance(heat: f64, rng: &mut Rng, budget: &Budget<'_>) -> f64 {
    let left = 1.0 - budget.spent as f64 / budget.allowance as f64;
    heat * left * left.abs() * rng.f64()
}

/// `tour` with some stops taken out and inserted again, and those stops.
fn rebuild<T: Travel>(
    tour: &Tour<T>,
    instance: &Instance<'_, T>,
    rng: &mut Rng,
    budget: &mut Budget<'_>,
) -> Option<(Tour<T>, u64)> {
    let mut below = |end: usize| below(end, rng);
    let mut next = tour.clone();
    let count = 1 + below(instance.len().min(3 + instance.len() / 3));
    let (in_a_row, first) = (below(3) > 0, below(instance.len()));
    let mut stops = Vec::with_capacity(count);
    for _ in 0..count {
        let left = next.picks.len();
        let position = if in_a_row { first.min(left - 1) } else { below(left) };
        stops.insert(below(stops.len() + 1), next.remove(instance, position).stop);
    }
    let ruined = instance.all() & !next.served;

    // Greedy insertion alone would mostly restore the route, so the first stop may go astray.
    let mut astray = below(2) == 0;
    for stop in stops {
        let mut legs = next.open_legs(instance, stop);
        if std::mem::take(&mut astray) {
            let leg = legs.start() + below(legs.end() - legs.start() + 1);
            legs = leg..=leg;
        }
        let insertion = next.cheapest_on(instance, stop, legs, up_to(f64::INFINITY), budget)?;
        next.insert(instance, insertion);
    }
    Some((next, ruined))
}

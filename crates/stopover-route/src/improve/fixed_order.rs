//! The best places for a fixed order of stops: a shortest path through layers of candidates.

use crate::budget::Budget;
use crate::proof::COST_TIE;
use crate::tour::instance::Instance;
use crate::tour::partial::{Tour, up_to};
use crate::travel::candidates::Pick;
use crate::{Candidate, Travel};

/// How many places each stop chooses from in local search.
const NEIGHBOURS: usize = 12;

/// A stop, and the places that it may choose from.
pub(crate) type Layer<S> = (usize, Vec<Candidate<S>>);

/// The best route in the order of `tour`, through its places or those nearest to them.
pub(crate) fn among_neighbours<T: Travel>(
    tour: &Tour<T>,
    instance: &Instance<'_, T>,
    budget: &mut Budget<'_>,
) -> Option<Tour<T>> {
    let layer = |(position, pick): (usize, &Pick<T::Site>)| {
        let (from, to) = (tour.ends(instance, position).0, tour.ends(instance, position + 1).1);
        let set = instance.sets[pick.stop];
        let mut window = up_to(tour.length);
        window.min_score = instance.floor;
        let mut nearest: Vec<(f64, usize)> = Vec::new();
        instance.detours(set, (from, to), window, |at, cost, window| {
            nearest.insert(nearest.partition_point(|&other| other < (cost, at)), (cost, at));
            nearest.truncate(NEIGHBOURS);
            window.max_cost = nearest.get(NEIGHBOURS - 1).map_or(window.max_cost, |last| last.0);
        });
        let places = nearest.iter().map(|&(_, at)| set.as_slice()[at]);
        (pick.stop, std::iter::once(pick.place).chain(places).collect())
    };
    let layers: Vec<_> = tour.picks.iter().enumerate().map(layer).collect();
    best_path(instance, &layers, tour.length, budget)
        .filter(|path| keeps_rivals_apart(path, instance))
}

fn keeps_rivals_apart<T: Travel>(tour: &Tour<T>, instance: &Instance<'_, T>) -> bool {
    tour.picks.iter().all(|a| {
        let is_rival = |b: &&Pick<T::Site>| instance.rules[a.stop].rivals & 1 << b.stop != 0;
        tour.picks.iter().filter(is_rival).all(|b| a.place.id != b.place.id)
    })
}

/// The cheapest route through one place of each layer, by true costs and blind to rivals and the
/// clock. `None` if none costs at most `limit`, or if the budget runs out.
pub(crate) fn best_path<T: Travel>(
    instance: &Instance<'_, T>,
    layers: &[Layer<T::Site>],
    limit: f64,
    budget: &mut Budget<'_>,
) -> Option<Tour<T>> {
    #[derive(Clone, Copy)]
    struct Label<S> {
        cost: f64,
        place: Candidate<S>,
        previous: usize,
    }

    let limit = (limit * (1.0 + COST_TIE)).min(f64::MAX);
    let start = Candidate::new(0, instance.start, 0.0);
    let end = instance.end.map(|site| Candidate::new(0, site, 0.0));
    let mut labels = vec![Label { cost: 0.0, place: start, previous: 0 }];
    let mut behind = 0..1;
    let inner = layers.iter().map(|(_, places)| (&places[..], false));
    for (places, is_end) in inner.chain(end.is_some().then_some((end.as_slice(), true))) {
        for &place in places {
            if budget.is_over() {
                return None;
            }
            // Staying at a site may cost something, but no leg leads from the end to itself.
            let ahead = if is_end { 0.0 } else { instance.bound_into(place.site, instance.end) };
            let room = limit - ahead;
            let mut best = Label { cost: f64::INFINITY, place, previous: 0 };
            // The layer behind is sorted by cost, so the rest of it can only be worse.
            for previous in behind.clone() {
                let label = &labels[previous];
                if label.cost >= best.cost || label.cost > room {
                    break;
                }
                budget.spent += 1;
                let cost = label.cost + instance.travel.cost(label.place.site, place.site);
                if cost < best.cost {
                    best = Label { cost, place, previous };
                }
            }
            if best.cost <= room {
                labels.push(best);
            }
        }
        behind = behind.end..labels.len();
        labels[behind.clone()].sort_by(|a, b| a.cost.total_cmp(&b.cost));
    }

    let last = labels.get(behind.start)?;
    let mut label = if end.is_some() { &labels[last.previous] } else { last };
    let mut picks = Vec::new();
    for &(stop, _) in layers.iter().rev() {
        picks.push(Pick { stop, place: label.place });
        label = &labels[label.previous];
    }
    picks.reverse();
    Some(Tour::through(instance, picks))
}

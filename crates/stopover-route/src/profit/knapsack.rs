//! The most profitable route as a multiple-choice knapsack.
//!
//! The classes are the stops and the capacity is the room under the limit. A place weighs what it
//! would add to the present route in its stop's stead. The knapsack's linear relaxation is solved
//! greedily, along the upper convex hull of each class. Weights shift as the route changes, so each
//! step is checked on the real route, and the knapsack is set up again until nothing is gained.

use stopover_geo::Window;

use super::start::short_start;
use crate::budget::Budget;
use crate::proof::SCORE_TIE;
use crate::tour::instance::Instance;
use crate::tour::partial::Tour;
use crate::travel::candidates::Pick;
use crate::{Travel, improve};

pub(crate) fn solve<T: Travel>(
    instance: &Instance<'_, T>,
    limit: f64,
    budget: &mut Budget<'_>,
) -> Option<Tour<T>> {
    let mut tour = short_start(instance, limit, budget)?;
    let mut gained = true;
    while gained && !budget.is_over() {
        let mut steps: Vec<Item> =
            (0..instance.len()).flat_map(|at| hull(&tour, instance, at, limit, budget)).collect();
        steps.sort_by(|a, b| b.slope.total_cmp(&a.slope));
        gained = false;
        for step in steps {
            let mut next = tour.without(instance, step.stop);
            if next.is_free(instance, step.stop, step.at) {
                let place = instance.sets[step.stop].as_slice()[step.at];
                let pick = Pick { stop: step.stop, place };
                next.put(instance, next.cheapest_leg(instance, pick).0, pick);
                improve::reorder(&mut next, instance, budget);
                if next.total_score() > tour.total_score() && next.fits(instance, limit) {
                    (tour, gained) = (next, true);
                }
            }
        }
    }
    Some(tour)
}

#[derive(Clone, Copy)]
struct Item {
    stop: usize,
    at: usize,
    weight: f64,
    profit: f64,
    /// Profit per weight, over the item before it on the hull.
    slope: f64,
}

/// The upper convex hull of the places that could replace the one at `position`, lightest first.
fn hull<T: Travel>(
    tour: &Tour<T>,
    instance: &Instance<'_, T>,
    position: usize,
    limit: f64,
    budget: &mut Budget<'_>,
) -> Vec<Item> {
    let Pick { stop, place: present } = tour.picks[position];
    let rest = tour.without(instance, stop);
    let better = Window::new(limit - rest.length, present.score + SCORE_TIE);
    let mut items = Vec::new();
    rest.insertions(instance, stop, better, budget, |insertion, place, _| {
        let weight = (rest.length + insertion.detour - tour.length).max(0.0);
        items.push(Item {
            stop,
            at: insertion.at,
            weight,
            profit: place.score - present.score,
            slope: 0.0,
        });
    });
    items.sort_unstable_by(|a, b| {
        a.weight.total_cmp(&b.weight).then(b.profit.total_cmp(&a.profit)).then(a.at.cmp(&b.at))
    });

    let mut hull: Vec<Item> = Vec::new();
    for mut item in items {
        if hull.last().is_some_and(|last| item.profit <= last.profit) {
            continue;
        }
        loop {
            let (weight, profit) =
                hull.last().map_or((0.0, 0.0), |last| (last.weight, last.profit));
            item.slope = (item.profit - profit) / (item.weight - weight);
            if hull.pop_if(|last| last.slope <= item.slope).is_none() {
                break;
            }
        }
        hull.push(item);
    }
    hull
}

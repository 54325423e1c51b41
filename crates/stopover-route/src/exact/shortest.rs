//! The exact shortest route.

use super::cutoff::Objective;
use super::method;
use super::rounds::{PROVABLE_STOPS, Rounds};
use super::seed::seed;
use crate::budget::Budget;
use crate::improve::{self, fixed_order};
use crate::list::{self, Task};
use crate::proof::COST_TIE;
use crate::tour::instance::Instance;
use crate::tour::outcome::Outcome;
use crate::tour::partial::Tour;
use crate::{Goal, Travel};

/// Beyond this many stops in one fixed order, a path through layers beats the tree.
const TREE_STOPS_IN_ORDER: usize = 10;

/// The bands of cost between the direct way and the best route, when stops are many.
const BANDS: u32 = 24;

/// The shortest route, if one costs at most `limit`.
pub(crate) fn solve<T: Travel>(
    instance: &Instance<'_, T>,
    limit: f64,
    parallel: bool,
    budget: &mut Budget<'_>,
) -> Outcome<T> {
    if let Some(order) = long_fixed_order(instance) {
        let mut first = seed(instance, budget);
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
    by_shape(instance, (limit, false), budget, |budget| by_tree(instance, limit, parallel, budget))
}

/// Runs `tree`, or the searches for lists, or one after the other. With `settles`, any route will do.
fn by_shape<T: Travel>(
    instance: &Instance<'_, T>,
    (limit, settles): (f64, bool),
    budget: &mut Budget<'_>,
    tree: impl FnOnce(&mut Budget<'_>) -> Outcome<T>,
) -> Outcome<T> {
    let first = match method::head_start(instance) {
        None => return tree(budget),
        Some(0) => Outcome { best: None, proved: false, bound: Tour::direct(instance).length },
        Some(work) => match budget.lend(work, tree) {
            first if first.proved || budget.is_over() && first.best.is_some() => return first,
            first => first,
        },
    };
    let last =
        list::solve(instance, Task { goal: Goal::Shortest, limit, settles }, first.best, budget);
    Outcome { bound: last.bound.max(first.bound), ..last }
}

fn by_tree<T: Travel>(
    instance: &Instance<'_, T>,
    limit: f64,
    parallel: bool,
    budget: &mut Budget<'_>,
) -> Outcome<T> {
    let mut rounds = Rounds::seeded(instance, limit, parallel, budget);
    let mut bound = Tour::direct(instance).length;
    // What the first route really costs may show that the bounds are too loose to search by.
    if rounds.best.as_ref().is_some_and(|tour| tour.cost(instance) > tour.length)
        && budget.is_given_up()
    {
        return Outcome { best: rounds.into_route(), proved: false, bound };
    }
    // A depth-first search that is cut off has proved next to nothing. So where that is likely, it
    // rules out one band of costs after another, and the last band that it finished is the bound.
    for bands in (1..=if instance.len() > PROVABLE_STOPS { BANDS } else { 1 }).rev() {
        let known = |rounds: &Rounds<'_, T>| {
            rounds.best.as_ref().map_or(limit, |tour| tour.cost(instance).min(limit))
        };
        let most =
            if bands > 1 { bound + (known(&rounds) - bound) / f64::from(bands) } else { limit };
        let open = rounds.run(Objective::Cost(most), budget);
        let cost = known(&rounds);
        bound = bound.max(open.map_or(most, |open| open.cost.min(most))).min(cost);
        let proved = open.is_none() && cost <= most;
        if proved || budget.is_over() {
            return Outcome { best: rounds.into_route(), proved, bound };
        }
    }
    Outcome { best: rounds.into_route(), proved: false, bound }
}

/// Any route that costs at most `limit`. The bound means nothing.
pub(crate) fn any<T: Travel>(
    instance: &Instance<'_, T>,
    limit: f64,
    parallel: bool,
    budget: &mut Budget<'_>,
) -> Outcome<T> {
    by_shape(instance, (limit, true), budget, |budget| {
        let mut rounds = Rounds::seeded(instance, limit, parallel, budget);
        let proved = rounds.run(Objective::Any, budget).is_none();
        Outcome { best: rounds.into_route(), proved, bound: 0.0 }
    })
}

/// The stops in the one order that the rules allow, if they are many and may share places. The
/// path through layers knows no clock.
fn long_fixed_order<T: Travel>(instance: &Instance<'_, T>) -> Option<Vec<usize>> {
    let fixed = instance.rules.iter().all(|rules| {
        (rules.earlier | rules.later).count_ones() as usize + 1 == instance.len()
            && rules.rivals == 0
    });
    (fixed && instance.timing.is_none() && instance.len() > TREE_STOPS_IN_ORDER).then(|| {
        let mut order: Vec<usize> = (0..instance.len()).collect();
        order.sort_by_key(|&stop| instance.rules[stop].earlier.count_ones());
        order
    })
}

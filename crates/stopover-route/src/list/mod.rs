//! Long lists and prizes: searches whose bounds know of the stops that are yet to be placed.
//!
//! The insertion tree suits a few stops with many places. Here the candidates are [`tabulate`]d as a
//! [`model`], on which three methods [`race`]: [`annealing`] finds routes, branch and [`cuts`] proves
//! those that only their cost decides, and [`labels`] prove those with windows, rules or prizes.

mod annealing;
mod cuts;
mod duties;
mod keys;
mod knapsack;
mod labels;
mod layer;
mod model;
mod outlook;
mod race;
mod separation;
mod simplex;
mod skeleton;
mod sketch;
mod spanning;
mod stretch;
mod tabulate;
#[cfg(test)]
mod tests;

use self::model::Node;
use self::race::Race;
pub(crate) use self::skeleton::{MOST_DOORS, MOST_KINDS};
use self::tabulate::Source;
use crate::budget::Budget;
use crate::problem::count::Filling;
use crate::tour::instance::Instance;
use crate::tour::outcome::Outcome;
use crate::tour::partial::Tour;
use crate::{Goal, Most, Travel};

/// The most candidates in a model: in a first one that only finds a route, and in the last.
const FIRST_ROOM: usize = 200;
pub(crate) const ROOM: usize = 1200;

/// So many candidates are [few](Filling::FreeAmongFew).
pub(crate) const FEW: usize = 400;

/// The work on a first model, for each stop.
const FIRST_WORK: u64 = 20_000;

/// What to search for.
#[derive(Clone, Copy)]
pub(crate) struct Task {
    pub(crate) goal: Goal,
    pub(crate) limit: f64,
    /// Whether any route will do.
    pub(crate) settles: bool,
}

/// The best route, beginning from a `known` one. The bound is infinite if there is none.
pub(crate) fn solve<T: Travel>(
    instance: &Instance<'_, T>,
    Task { goal, limit, settles }: Task,
    known: Option<Tour<T>>,
    budget: &mut Budget<'_>,
) -> Outcome<T> {
    let source = Source { instance, goal, limit };
    let gauge = |from: &Node, to: &Node| source.gauge(from, to);
    let (mut best, mut proved, mut bound) = (known, false, f64::NEG_INFINITY);
    let cost = |tour: &Option<Tour<T>>| tour.as_ref().map_or(limit, |tour| tour.cost(instance));
    let everywhere = [(source.ends(), cost(&best))];
    let mut all =
        Vec::from_iter((0..instance.len()).map(|stop| source.within(stop, &everywhere, budget)));
    for room in [FIRST_ROOM, ROOM] {
        let picks = best.as_ref().map_or(&[][..], |tour| &tour.picks);
        source.include(&mut all, picks);
        let needs_few = instance.outline.variant.filling == Filling::FreeAmongFew;
        if needs_few && all.iter().map(Vec::len).sum::<usize>() > FEW {
            break;
        }
        let is_near = all.iter().map(Vec::len).sum::<usize>() <= 2 * FIRST_ROOM;
        let chosen = source.choose(&all, if is_near { ROOM } else { room }, picks);
        let mut part =
            Budget { is_patient: budget.is_patient && best.is_none(), ..budget.part(u64::MAX) };
        let Some(model) = source.model(&chosen, &gauge, &mut part) else { break };
        let (mut race, is_whole) = (Race::new(model), chosen.iter().all(|choice| choice.1));
        let known = best.as_ref().and_then(|tour| source.route(&race.model, &tour.picks));
        known.into_iter().for_each(|route| _ = race.best.offer(&mut race.model, &route));

        let is_last = is_whole || room == ROOM;
        let work = if is_last { u64::MAX } else { FIRST_WORK * instance.len().max(8) as u64 };
        let is_settled = part.lend(work, |part| race.run(settles, part));
        budget.spent += part.spent;
        let picks = race.best.route.iter().map(|&node| source.pick(&race.model.nodes[node]));
        // The model's sums are not quite those of a timetable, which has the last word.
        let found = race.best.value.map(|_| Tour::through(instance, picks.collect()));
        let found = found.filter(|tour| tour.cost(instance) <= limit.min(f64::MAX));
        let is_sound = found.is_some() || best.is_none() && race.best.value.is_none();
        let is_enough = settles && found.is_some();
        proved = is_enough || is_settled && is_sound && (is_whole || race.is_proved_by_cuts());
        (best, bound) = (found.or(best), bound.max(race.bound));
        if proved || is_last || budget.is_over() {
            break;
        } else if race.model.is_plain() {
            let corridors = race.corridors().unwrap_or_else(|| vec![(source.ends(), cost(&best))]);
            let stops = race.model.stops.iter().enumerate();
            for (stop, _) in stops.filter(|(_, own)| !own.is_whole || own.nodes.len() > MOST_DOORS)
            {
                all[stop] = source.within(stop, &corridors, budget);
            }
        }
    }
    let bound = match (&best, goal) {
        _ if !instance.is_free() => cost(&best).min(if proved { f64::INFINITY } else { bound }),
        (Some(_), Goal::Shortest) if proved => cost(&best),
        (Some(tour), Goal::Reliable) if proved => tour.min_score(),
        (Some(tour), _) if proved => tour.total_score(),
        (Some(tour), _) if instance.outline.most == Most::Score => tour.total_score().max(-bound),
        _ => f64::INFINITY,
    };
    Outcome { best, proved, bound }
}

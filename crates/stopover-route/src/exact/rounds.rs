//! Runs a search in rounds, each a few parts of the tree and some local search.
//!
//! The tasks of a round start from the same best route, get a fixed amount of work and share
//! nothing. Their results are merged in the tree's order. So the route, the bound and the work
//! done are the same on any number of threads.

use std::collections::VecDeque;

use fastrand::Rng;
use rayon::prelude::*;

use super::cutoff::{Cutoff, Objective, Value};
use super::seed::seed;
use super::tree::{Fork, Tree};
use crate::Travel;
use crate::budget::Budget;
use crate::improve::ruin;
use crate::proof::SCORE_TIE;
use crate::tour::instance::Instance;
use crate::tour::partial::Tour;

/// The work of the first round, which settles most problems on the caller's thread.
const FIRST_QUANTUM: u64 = 40_000;
/// The most work of a task in the tree. Routes that one task finds reach the others after this.
const MAX_QUANTUM: u64 = 400_000;
/// The parts of the tree that are searched in a round.
const FORKS: usize = 8;
/// The local searches in a round that has any.
const WALKS: u64 = 2;
/// With more stops a proof is unlikely, and local search gets most of the work.
pub(super) const PROVABLE_STOPS: usize = 20;

/// A search that can run several times, keeping the best route.
pub(super) struct Rounds<'a, T: Travel> {
    instance: &'a Instance<'a, T>,
    limit: f64,
    parallel: bool,
    round: u64,
    /// The work that went into the tree and into local search.
    spent: [u64; 2],
    /// The best route so far. Unless the objective is profit, it may be over the limit.
    pub(super) best: Option<Tour<T>>,
}

impl<'a, T: Travel> Rounds<'a, T> {
    pub(super) fn new(
        instance: &'a Instance<'a, T>,
        limit: f64,
        parallel: bool,
        best: Option<Tour<T>>,
    ) -> Self {
        Self { instance, limit, parallel, round: 0, spent: [0; 2], best }
    }

    /// A search with a first route, unless that can wait. A first route keeps an index from
    /// listing far places. With no index and a limit to prune by, the tree soon finds a better one,
    /// and asks for fewer costs on the way; along streets, each of those takes a search.
    pub(super) fn seeded(
        instance: &'a Instance<'a, T>,
        limit: f64,
        parallel: bool,
        budget: &mut Budget<'_>,
    ) -> Self {
        let can_wait = limit.is_finite()
            && (instance.outline.variant.is_limit_met || !instance.travel.is_lazy())
            && instance.len() <= PROVABLE_STOPS
            && instance.sets.iter().all(|set| set.lookup.is_none());
        Self::new(instance, limit, parallel, if can_wait { None } else { seed(instance, budget) })
    }

    /// The best route, if it fits.
    pub(super) fn into_route(self) -> Option<Tour<T>> {
        self.best.filter(|tour| tour.fits(self.instance, self.limit))
    }

    /// Searches until the objective is settled, or else returns the best that the rest of the tree could hold.
    pub(super) fn run(&mut self, objective: Objective, budget: &mut Budget<'_>) -> Option<Value> {
        let ordered = self.instance.without_symmetry();
        let root = Fork { tour: Tour::direct(self.instance), children: None, wins_ties: true };
        let mut open = VecDeque::from([root]);
        loop {
            if objective == Objective::Any
                && self.best.as_ref().is_some_and(|tour| tour.fits(self.instance, self.limit))
            {
                return None;
            }
            self.search_tree(&ordered, objective, &mut open, budget);
            if open.is_empty() {
                return None;
            }
            if self.best.is_none() && self.round == 0 {
                self.best = seed(self.instance, budget);
            }
            if self.may_gain(objective, &open) && self.search_locally(objective, budget) {
                open.iter_mut().for_each(|fork| fork.wins_ties = true);
            }
            self.round += 1;
            if budget.is_over() {
                let bounds = open.iter().flat_map(|fork| fork.children.iter().flatten());
                return bounds.map(|child| child.bound).reduce(|a, b| Value {
                    total: a.total.max(b.total),
                    cost: a.cost.min(b.cost),
                });
            }
        }
    }

    /// Whether the parts of the tree that are left may hold a better route, and not only an equal one.
    fn may_gain(&self, objective: Objective, open: &VecDeque<Fork<T>>) -> bool {
        let best = self.best.as_ref().map(|tour| self.value(objective, tour));
        let cutoff = Cutoff::new(objective, self.limit, best, false);
        open.iter().any(|fork| {
            fork.children
                .as_ref()
                .is_none_or(|all| all.iter().any(|child| cutoff.admits(child.bound)))
        })
    }

    fn value(&self, objective: Objective, tour: &Tour<T>) -> Value {
        let total =
            if matches!(objective, Objective::Profit(_)) { tour.total_score() } else { 0.0 };
        Value { total, cost: tour.cost(self.instance) }
    }

    fn search_tree(
        &mut self,
        ordered: &Instance<'_, T>,
        objective: Objective,
        open: &mut VecDeque<Fork<T>>,
        budget: &mut Budget<'_>,
    ) {
        let (limit, mut best) =
            (self.limit, self.best.as_ref().map(|tour| self.value(objective, tour)));
        let forks: Vec<_> = open.drain(..FORKS.min(open.len())).collect();
        let left = budget.allowance.saturating_sub(budget.spent).div_ceil(forks.len() as u64);
        let share =
            budget.part((FIRST_QUANTUM << (self.round / 2).min(8)).min(MAX_QUANTUM).min(left));
        let trees = self.map(forks, |fork| {
            (fork.wins_ties, Tree::search(ordered, (objective, limit), best, fork, share.clone()))
        });

        let (mut left, mut replaced): (Vec<Fork<T>>, bool) = (Vec::new(), false);
        for (wins_ties, tree) in trees {
            budget.spent += tree.budget.spent;
            self.spent[0] += tree.budget.spent;
            let cutoff = Cutoff::new(objective, limit, best, wins_ties && !replaced);
            if let Some((tour, value)) = tree.found.filter(|&(_, value)| cutoff.admits(value)) {
                (self.best, best, replaced) = (Some(tour), Some(value), true);
                left.iter_mut().for_each(|fork| fork.wins_ties = true);
            }
            let wins_ties = wins_ties && !replaced;
            left.extend(tree.left.into_iter().map(|fork| Fork { wins_ties, ..fork }));
        }
        open.iter_mut().for_each(|fork| fork.wins_ties &= !replaced);
        left.into_iter().rev().for_each(|fork| open.push_front(fork));
    }

    /// Runs local search if it is its turn. Returns whether that found a better route.
    fn search_locally(&mut self, objective: Objective, budget: &mut Budget<'_>) -> bool {
        let (instance, limit, round) = (self.instance, self.limit, self.round);
        let [tree, local] = self.spent;
        let due = if instance.len() > PROVABLE_STOPS { tree * 4 } else { tree / 8 };
        let Some(start) = self.best.as_ref().filter(|_| local <= due && !budget.is_over()) else {
            return false;
        };
        // A long route cannot be walked to another part of the map, so one walk begins afresh.
        let restarts =
            instance.len() > PROVABLE_STOPS && !matches!(objective, Objective::Profit(_));
        // Each walk is as long as all before it, up to a length that suits the number of stops.
        let stops = instance.len() as u64;
        let longest = if restarts { 400 * stops.pow(2) } else { 200 * stops.pow(3).max(1000) };
        let work = local.clamp(FIRST_QUANTUM / 2, longest);
        let share = budget.part(work.min((budget.allowance - budget.spent).div_ceil(WALKS)));
        let walks = self.map((0..WALKS).collect(), |walk| {
            let (mut rng, mut budget) =
                (Rng::with_seed(round * WALKS + walk), Budget { is_patient: false, ..share });
            let fresh =
                (restarts && walk == 0).then(|| ruin::afresh(instance, &mut rng, &mut budget));
            let start = fresh.as_ref().and_then(Option::as_ref).unwrap_or(start);
            let tour = match objective {
                Objective::Profit(_) => ruin::richer(start, instance, limit, &mut rng, &mut budget),
                _ => ruin::shorter(start, instance, &mut rng, &mut budget),
            };
            (tour, budget.spent)
        });

        let (mut best, mut improved) = (self.value(objective, start), false);
        for (tour, spent) in walks {
            budget.spent += spent;
            self.spent[1] += spent;
            let value = self.value(objective, &tour);
            let gain = value.total - best.total;
            if gain > SCORE_TIE || gain >= -SCORE_TIE && value.cost < best.cost {
                (self.best, best, improved) = (Some(tour), value, true);
            }
        }
        improved
    }

    fn map<A: Send, B: Send>(&self, tasks: Vec<A>, run: impl Fn(A) -> B + Send + Sync) -> Vec<B> {
        if self.parallel && self.round > 0 && tasks.len() > 1 {
            tasks.into_par_iter().with_max_len(1).map(run).collect()
        } else {
            tasks.into_iter().map(run).collect()
        }
    }
}

//! Runs an algorithm on a problem, and says what came of it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::budget::Budget;
use crate::exact;
use crate::list::{self, Task};
use crate::problem::outline::Outline;
use crate::proof::forgiving;
use crate::settings::Settings;
use crate::solver::limit::{self, Search, Share};
use crate::tour::instance::Instance;
use crate::tour::outcome::Outcome;
use crate::tour::partial::Tour;
use crate::{
    Algorithm, Asa, Cancel, Draft, Error, Goal, Heuristic, Problem, Reason, Solution, Travel,
    answer,
};

/// A caller's own heuristic, which then stands in for the solver's.
type Own<'a, T> = Option<&'a dyn Fn(&mut Draft<'_, '_, T>)>;

/// Solves [`Problem`]s.
///
/// A search that is cut short, by the clock, the work budget or a [`Cancel`], returns the best
/// route that it has, with a bound on how good a route could be. Only cancelling can cut short the
/// building of the first route, and only among thousands of places.
#[derive(Clone, Debug, Default)]
pub struct Solver(pub(crate) Settings);

impl Solver {
    /// The exact algorithm, with a time limit of one second.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the algorithm.
    #[must_use]
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self(Settings { algorithm, ..self.0 })
    }

    /// Sets the time limit, or with `None` lifts it.
    #[must_use]
    pub fn time_limit(self, time_limit: impl Into<Option<Duration>>) -> Self {
        Self(Settings { time_limit: time_limit.into(), ..self.0 })
    }

    /// Stops the search after about this much work, a unit being roughly one candidate looked at.
    /// With no time limit, a budget gives the same solution on every machine and every run. What
    /// it buys may change between releases.
    #[must_use]
    pub fn work_budget(self, work_budget: u64) -> Self {
        Self(Settings { work_budget, ..self.0 })
    }

    /// Stops the search when `cancel` is raised.
    #[must_use]
    pub fn cancel(self, cancel: Cancel) -> Self {
        Self(Settings { cancel: Some(cancel), ..self.0 })
    }

    /// Whether a long search may spread over rayon's threads, as it does by default. Proved
    /// answers do not depend on it.
    #[must_use]
    pub fn parallel(self, parallel: bool) -> Self {
        Self(Settings { parallel, ..self.0 })
    }

    /// Searches for the best route.
    ///
    /// # Errors
    /// When the problem is malformed, or the algorithm does not serve its goal.
    pub fn solve<T: Travel>(&self, problem: &Problem<'_, T>) -> Result<Solution, Error> {
        self.answer(problem, None)
    }

    /// Builds a route by `heuristic`, in place of this solver's algorithm.
    ///
    /// # Errors
    /// When the problem is malformed, or leaves the number of visits open.
    pub fn solve_with<T: Travel>(
        &self,
        heuristic: &impl Heuristic,
        problem: &Problem<'_, T>,
    ) -> Result<Solution, Error> {
        let like = match problem.outline.goal {
            Goal::Shortest => Algorithm::Ifh,
            Goal::Reliable => Algorithm::Asa(Asa::new()),
            Goal::Profitable => Algorithm::Orienteering,
        };
        self.clone().algorithm(like).answer(problem, Some(&|draft| heuristic.build(draft)))
    }

    fn answer<T: Travel>(
        &self,
        problem: &Problem<'_, T>,
        heuristic: Own<'_, T>,
    ) -> Result<Solution, Error> {
        let outline = &problem.outline;
        if problem.hours.shared().is_some() && outline.clock.is_none() {
            return Err(Error::MissingClock);
        } else if answer::takes_one_search(outline) {
            return self.search(problem, heuristic);
        }
        outline.rules(problem.sets.len())?;
        outline.check_goal(self.0.algorithm)?;
        let mut search = |settings: &Settings, outline: &Outline| {
            let (began, outline) = (Instant::now(), outline.clone());
            let problem = Problem { sets: problem.sets.clone(), outline, ..*problem };
            Ok((Self(settings.clone()).search(&problem, heuristic)?, began.elapsed()))
        };
        Ok(answer::solve(&self.0, outline, &mut search)?.0)
    }

    /// The best route through all the stops that are present, and nothing besides.
    pub(crate) fn search<T: Travel>(
        &self,
        problem: &Problem<'_, T>,
        heuristic: Own<'_, T>,
    ) -> Result<Solution, Error> {
        let unbarred = problem.outline.variant.barred.as_ref().map(|(stop, barred)| {
            let set = problem.sets[problem.outline.stops[*stop]];
            set.only((0..set.len()).filter(|&at| !barred.contains(&set.as_slice()[at].id)))
        });
        let instance = Instance::new(problem, unbarred.as_ref())?;
        let Outline { goal, limit, .. } = problem.outline;
        problem.outline.check_goal(self.0.algorithm)?;
        if let Some(reason) = instance.plain_obstacle() {
            return Ok(Solution::without_route(reason, true));
        }
        let (is_loose, is_broken) = (|| problem.travel.is_loose(), AtomicBool::new(false));
        let budget = Budget {
            spent: 0,
            allowance: self.0.work_budget,
            deadline: self.0.time_limit.and_then(|limit| Instant::now().checked_add(limit)),
            cancel: self.0.cancel.as_ref(),
            gives_up: self.0.stops_if_loose.then_some(&is_loose),
            is_patient: !self.0.is_spare,
            is_broken: &is_broken,
        };
        let mut run = Run { solver: &self.0, heuristic, instance: &instance, goal, budget };
        let mut solution = limit::solve(&mut run, goal, self.0.algorithm, limit)?;
        if is_broken.load(Ordering::Relaxed) {
            let result = solution.result.or(Err(Reason::GaveUp));
            let is_cost = (goal, self.0.algorithm) == (Goal::Shortest, Algorithm::Exact);
            let bound = is_cost.then(|| instance.bound(instance.start, instance.end));
            solution = Solution { result, proved: false, bound, ..solution };
        }
        Ok(Solution { work: run.budget.spent, ..solution })
    }
}

/// A solver at work on one problem.
struct Run<'a, T: Travel> {
    solver: &'a Settings,
    heuristic: Own<'a, T>,
    instance: &'a Instance<'a, T>,
    goal: Goal,
    budget: Budget<'a>,
}

enum Found<T: Travel> {
    Exact(Outcome<T>),
    Heuristic(Option<Tour<T>>),
}

impl<T: Travel> Search for Run<'_, T> {
    fn shortest(&mut self, share: Share) -> Result<Solution, Error> {
        let instance = self.instance;
        let mut part =
            if share == Share::Half { self.budget.half() } else { self.budget.part(u64::MAX) };
        let Outcome { best, proved, bound } =
            exact::shortest(instance, f64::INFINITY, self.solver.parallel, &mut part);
        self.budget.spent += part.spent;
        Ok(match best {
            Some(tour) => Solution::with_route(tour.route(instance), proved, Some(bound)),
            None if proved => Solution::without_route(instance.disconnection(), true),
            None => Solution::without_route(Reason::GaveUp, false),
        })
    }

    fn under(
        &mut self,
        limit: Option<f64>,
        shortest: Option<&Solution>,
    ) -> Result<Solution, Error> {
        let (instance, cap) = (self.instance, limit.map_or(f64::INFINITY, forgiving));
        let known = shortest.and_then(Solution::route).filter(|route| route.cost() <= cap);
        let solution = match self.find(cap) {
            Found::Exact(Outcome { best, proved, bound }) => {
                match best.map(|tour| tour.route(instance)).or_else(|| known.cloned()) {
                    Some(route) => {
                        Solution::with_route(route, proved, Some(bound).filter(|it| it.is_finite()))
                    }
                    None if proved => Solution::without_route(self.why(cap)?, true),
                    None => Solution {
                        bound: Some(bound).filter(|it| it.is_finite()),
                        ..Solution::without_route(Reason::GaveUp, false)
                    },
                }
            }
            Found::Heuristic(Some(tour)) if tour.fits(instance, cap) => {
                Solution::with_route(tour.route(instance), false, None)
            }
            Found::Heuristic(tour) => {
                let cost = tour.map(|tour| tour.cost(instance)).filter(|cost| cost.is_finite());
                let over = cost.map(|shortest| Reason::OverLimit { shortest, proved: false });
                Solution::without_route(over.unwrap_or(Reason::GaveUp), false)
            }
        };
        debug_assert!(solution.route().is_none_or(|route| route.cost() <= cap));
        Ok(Solution { limit, ..solution })
    }
}

impl<T: Travel> Run<'_, T> {
    fn find(&mut self, limit: f64) -> Found<T> {
        let (instance, budget) = (self.instance, &mut self.budget);
        if self.solver.algorithm != Algorithm::Exact {
            let mut draft = Draft::new(instance, self.goal, limit, budget);
            match self.heuristic {
                Some(build) => build(&mut draft),
                None => self.solver.algorithm.build(&mut draft),
            }
            return Found::Heuristic(draft.finish());
        }
        Found::Exact(match self.goal {
            goal if instance.is_free() => {
                list::solve(instance, Task { goal, limit, settles: false }, None, budget)
            }
            Goal::Shortest if self.solver.settles => {
                exact::any(instance, limit, self.solver.parallel, budget)
            }
            goal => exact::for_goal(goal)(instance, limit, self.solver.parallel, budget),
        })
    }

    /// Why no route fits `limit`, once that is proved.
    fn why(&mut self, limit: f64) -> Result<Reason, Error> {
        if limit.is_infinite() {
            return Ok(self.instance.disconnection());
        }
        if !self.solver.explain {
            return Ok(Reason::GaveUp);
        }
        let Solution { result, proved, .. } = self.shortest(Share::All)?;
        Ok(result.map_or_else(
            |reason| reason,
            |route| Reason::OverLimit { shortest: route.cost(), proved },
        ))
    }
}

//! Runs an algorithm on a problem, and says what came of it.

use std::time::{Duration, Instant};

use crate::budget::Budget;
use crate::exact::{self, Outcome};
use crate::instance::Instance;
use crate::tour::{COST_TIE, Tour};
use crate::{
    Algorithm, Cancel, Error, Goal, Limit, Problem, Reason, Solution, Travel, paper, profit,
};

/// Solves [`Problem`]s.
///
/// A search that is cut short, by the clock, the work budget or a [`Cancel`], returns the best
/// route that it has, with a bound on how good a route could be. Building the first route is never
/// cut short.
#[derive(Clone, Debug)]
pub struct Solver {
    algorithm: Algorithm,
    time_limit: Option<Duration>,
    work_budget: u64,
    cancel: Option<Cancel>,
    parallel: bool,
    explain: bool,
}

impl Default for Solver {
    fn default() -> Self {
        Self {
            algorithm: Algorithm::Exact,
            time_limit: Some(Duration::from_secs(1)),
            work_budget: u64::MAX,
            cancel: None,
            parallel: true,
            explain: true,
        }
    }
}

impl Solver {
    /// The exact algorithm, with a time limit of one second.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the algorithm.
    #[must_use]
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Sets the time limit, or with `None` lifts it.
    #[must_use]
    pub fn time_limit(self, time_limit: impl Into<Option<Duration>>) -> Self {
        Self { time_limit: time_limit.into(), ..self }
    }

    /// Stops the search after about this much work, a unit being roughly one candidate looked at.
    /// With no time limit, a budget gives the same solution on every machine and every run. What
    /// it buys may change between releases.
    #[must_use]
    pub fn work_budget(self, work_budget: u64) -> Self {
        Self { work_budget, ..self }
    }

    /// Stops the search when `cancel` is raised.
    #[must_use]
    pub fn cancel(self, cancel: Cancel) -> Self {
        Self { cancel: Some(cancel), ..self }
    }

    /// Whether a long search may spread over rayon's threads, as it does by default. Proved
    /// answers do not depend on it.
    #[must_use]
    pub fn parallel(self, parallel: bool) -> Self {
        Self { parallel, ..self }
    }

    /// Whether to look for the shortest route when none fits the limit, as it does by default.
    /// Without that search, the reason is only that the solver gave up.
    #[doc(hidden)]
    #[must_use]
    pub fn explain(self, explain: bool) -> Self {
        Self { explain, ..self }
    }

    /// Searches for the best route.
    ///
    /// # Errors
    /// When the problem is malformed, or the algorithm does not serve its goal.
    pub fn solve<T: Travel>(&self, problem: &Problem<'_, T>) -> Result<Solution, Error> {
        let instance = Instance::new(problem)?;
        self.check(problem.goal, problem.limit)?;
        let mut budget = Budget {
            spent: 0,
            allowance: self.work_budget,
            deadline: self.time_limit.and_then(|limit| Instant::now().checked_add(limit)),
            cancel: self.cancel.as_ref(),
        };
        let solution = match (instance.plain_obstacle(), problem.limit) {
            (Some(reason), _) => Solution::without_route(reason, true),
            (None, None) => self.within(&instance, problem.goal, None, None, &mut budget),
            (None, Some(Limit::Cost(cost))) => {
                self.within(&instance, problem.goal, Some(cost), None, &mut budget)
            }
            (None, Some(limit)) => self.relative(&instance, problem.goal, limit, &mut budget),
        };
        Ok(Solution { work: budget.spent, ..solution })
    }

    fn check(&self, goal: Goal, limit: Option<Limit>) -> Result<(), Error> {
        match limit {
            _ if !self.algorithm.serves(goal) => {
                Err(Error::WrongGoal { algorithm: self.algorithm, goal })
            }
            None if goal != Goal::Shortest => Err(Error::MissingLimit(goal)),
            Some(limit @ (Limit::Cost(number) | Limit::Factor(number) | Limit::Extra(number)))
                if number.is_nan() || number < 0.0 =>
            {
                Err(Error::Limit(limit))
            }
            _ => Ok(()),
        }
    }

    /// Solves under a limit that depends on the shortest route.
    fn relative<T: Travel>(
        &self,
        instance: &Instance<'_, T>,
        goal: Goal,
        limit: Limit,
        budget: &mut Budget<'_>,
    ) -> Solution {
        let mut half = budget.half();
        let shortest = exact::shortest(instance, f64::INFINITY, self.parallel, &mut half);
        budget.spent += half.spent;
        let Some(tour) = shortest.best else {
            let reason = if shortest.proved { instance.disconnection() } else { Reason::GaveUp };
            return Solution::without_route(reason, shortest.proved);
        };
        let cost = tour.cost(instance);
        let limit = limit.resolve(cost);
        let mut solution = self.within(instance, goal, Some(limit), Some(tour), budget);
        // An unproved shortest route may make the limit too generous. Bounds on scores still hold.
        let is_moot = solution.result.is_err() || (goal == Goal::Shortest && limit >= cost);
        solution.proved &= shortest.proved || is_moot;
        solution
    }

    /// Solves under a fixed limit. The exact search falls back on `known` if it finds no route.
    fn within<T: Travel>(
        &self,
        instance: &Instance<'_, T>,
        goal: Goal,
        limit: Option<f64>,
        known: Option<Tour<T>>,
        budget: &mut Budget<'_>,
    ) -> Solution {
        // A route at the very limit fits, however its legs were summed.
        let cap = limit.map_or(f64::INFINITY, |limit| limit * (1.0 + 10.0 * COST_TIE));
        let solution = match self.run(instance, goal, cap, budget) {
            Run::Exact(Outcome { best, proved, bound }) => {
                match best.or(known.filter(|tour| tour.fits(instance, cap))) {
                    Some(tour) => Solution::with_route(tour.route(instance), proved, Some(bound)),
                    None if proved => {
                        Solution::without_route(self.why(instance, cap, budget), true)
                    }
                    None => Solution {
                        bound: Some(bound),
                        ..Solution::without_route(Reason::GaveUp, false)
                    },
                }
            }
            Run::Heuristic(Some(tour)) if tour.fits(instance, cap) => {
                Solution::with_route(tour.route(instance), false, None)
            }
            Run::Heuristic(tour) => {
                let cost = tour.map(|tour| tour.cost(instance)).filter(|cost| cost.is_finite());
                let over = cost.map(|shortest| Reason::OverLimit { shortest, proved: false });
                Solution::without_route(over.unwrap_or(Reason::GaveUp), false)
            }
        };
        Solution { limit, ..solution }
    }

    fn run<T: Travel>(
        &self,
        instance: &Instance<'_, T>,
        goal: Goal,
        limit: f64,
        budget: &mut Budget<'_>,
    ) -> Run<T> {
        Run::Heuristic(match self.algorithm {
            Algorithm::Exact => {
                let solve = match goal {
                    Goal::Shortest => exact::shortest,
                    Goal::Reliable => exact::reliable,
                    Goal::Profitable => exact::profitable,
                };
                return Run::Exact(solve(instance, limit, self.parallel, budget));
            }
            Algorithm::GExt => paper::gext::solve(instance, budget),
            Algorithm::GIns => paper::gins::solve(instance, budget),
            Algorithm::Ifh => paper::ifh::solve(instance, budget),
            Algorithm::Asa(settings) => paper::asa::solve(settings, instance, limit, budget),
            Algorithm::Rmhr(settings) => paper::rmhr::solve(settings, instance, limit, budget),
            Algorithm::Orienteering => profit::orienteering::solve(instance, limit, budget),
            Algorithm::Knapsack => profit::knapsack::solve(instance, limit, budget),
        })
    }

    /// Why no route fits `limit`, once that is proved.
    fn why<T: Travel>(
        &self,
        instance: &Instance<'_, T>,
        limit: f64,
        budget: &mut Budget<'_>,
    ) -> Reason {
        if limit.is_infinite() {
            return instance.disconnection();
        }
        if !self.explain {
            return Reason::GaveUp;
        }
        match exact::shortest(instance, f64::INFINITY, self.parallel, budget) {
            Outcome { best: Some(tour), proved, .. } => {
                Reason::OverLimit { shortest: tour.cost(instance), proved }
            }
            Outcome { proved: true, .. } => instance.disconnection(),
            _ => Reason::GaveUp,
        }
    }
}

enum Run<T: Travel> {
    Exact(Outcome<T>),
    Heuristic(Option<Tour<T>>),
}

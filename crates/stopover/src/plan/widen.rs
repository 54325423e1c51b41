//! Solving over only the region that can matter.
//!
//! A route that costs at most `h` stays within the region of *horizon* `h`. So a limit names its
//! region outright. For the shortest route the horizon starts just above the direct way, and
//! widens until a route fits under it; no route from outside can beat that one.
//!
//! The greedy heuristics give the same route there as on all the data: each partial route is no
//! longer than the whole, so every place that they would pick lies in the region.

use std::time::{Duration, Instant};

use stopover_route::{self as route, Limit, Reason, Route, Solution, Solver, Status};

use super::ground::{Ground, Region};
use crate::request::Checked;
use crate::{Algorithm, Control, Error, Goal};

/// The work for trying a horizon. Proving one too near could take all the time, and widening is
/// just as good.
const TRIAL: u64 = 50_000;

const NO_LIMIT: f64 = f64::INFINITY;

/// Why there is no route.
pub(super) enum Obstacle {
    Solver(Reason),
    OverLimit { shortest: f64, proved: bool },
}

/// The outcome of planning, in the ground's costs.
pub(super) struct Verdict {
    pub(super) result: Result<Route, Obstacle>,
    pub(super) proved: bool,
    pub(super) bound: Option<f64>,
    pub(super) limit: Option<f64>,
}

impl Verdict {
    fn none(reason: Reason, proved: bool) -> Self {
        Self { result: Err(Obstacle::Solver(reason)), proved, bound: None, limit: None }
    }

    /// A shortest route under a limit.
    fn capped(self, limit: f64) -> Self {
        let shortest = match &self.result {
            Ok(route) if route.cost() > limit * (1.0 + 1e-12) => route.cost(),
            _ => return Self { limit: Some(limit), ..self },
        };
        let result = Err(Obstacle::OverLimit { shortest, proved: self.proved });
        let proved = self.proved || self.bound.is_some_and(|bound| bound > limit * (1.0 + 1e-12));
        Self { result, proved, bound: self.bound, limit: Some(limit) }
    }
}

impl From<Solution> for Verdict {
    fn from(solution: Solution) -> Self {
        Self {
            result: solution
                .route()
                .cloned()
                .ok_or(Obstacle::Solver(solution.reason().unwrap_or(Reason::GaveUp))),
            proved: matches!(solution.status(), Status::Optimal | Status::Infeasible),
            bound: solution.bound(),
            limit: None,
        }
    }
}

pub(super) struct Planner<'a, G> {
    ground: &'a mut G,
    checked: &'a Checked<'a>,
    control: &'a Control,
    /// The time spent in the solver, which is what the time limit limits.
    pub(super) solving: Duration,
}

impl<'a, G: Ground> Planner<'a, G> {
    pub(super) fn new(ground: &'a mut G, checked: &'a Checked<'a>, control: &'a Control) -> Self {
        Self { ground, checked, control, solving: Duration::ZERO }
    }

    pub(super) fn run(&mut self) -> Result<Verdict, Error> {
        // The request was checked, so the solver can only object to what the data holds.
        self.plan().map_err(|error| Error::data(format!("the data is damaged: {error}")))
    }

    fn plan(&mut self) -> Result<Verdict, route::Error> {
        let Some(direct) = self.ground.direct() else {
            return Ok(Verdict::none(Reason::EndUnreachable, true));
        };
        let (goal, algorithm, time) =
            (self.checked.request.goal, self.checked.request.algorithm, self.checked.time_limit);
        let scale = self.ground.scale();
        let (limit, shortest) = match self.checked.limit {
            None => return self.shortest(direct, algorithm, time, NO_LIMIT),
            Some(Limit::Cost(cost)) => (cost * scale, None),
            Some(relative) => {
                let is_all = (goal, algorithm) == (Goal::Shortest, Algorithm::Exact);
                let time = if is_all { time } else { time / 2 };
                let shortest = self.shortest(direct, Algorithm::Exact, time, NO_LIMIT)?;
                let Ok(route) = &shortest.result else {
                    return Ok(Verdict { bound: None, ..shortest });
                };
                let limit = relative.resolve(route.cost() / scale) * scale;
                if is_all {
                    return Ok(shortest.capped(limit));
                }
                (limit, Some(shortest))
            }
        };
        let mut verdict = match (goal, algorithm) {
            (Goal::Shortest, Algorithm::Exact) => self.shortest(direct, algorithm, time, limit)?,
            (Goal::Shortest, _) => {
                return Ok(self.shortest(direct, algorithm, time, NO_LIMIT)?.capped(limit));
            }
            _ => match self.ground.region(limit)? {
                Ok(region) => self.solve(&region, self.solver(algorithm, time), goal, limit)?,
                Err(_) => Verdict::none(Reason::GaveUp, true),
            },
        };
        verdict.limit = Some(limit);
        if verdict.result.is_ok() {
            // An unproved shortest route may have made the limit too generous.
            verdict.proved &= shortest.is_none_or(|shortest| shortest.proved);
            return Ok(verdict);
        }

        // No route was found under the limit, so say what would fit.
        let shortest = shortest
            .map_or_else(|| self.shortest(direct, Algorithm::Exact, time, NO_LIMIT), Ok)?
            .capped(limit);
        if goal == Goal::Shortest {
            verdict.bound = verdict.bound.into_iter().chain(shortest.bound).reduce(f64::max);
        }
        Ok(match shortest.result {
            Ok(route) if algorithm == Algorithm::Exact => {
                Verdict { result: Ok(route), proved: false, ..verdict }
            }
            Ok(_) => {
                Verdict { result: Err(Obstacle::Solver(Reason::GaveUp)), proved: false, ..verdict }
            }
            Err(obstacle) => Verdict {
                result: Err(obstacle),
                proved: verdict.proved || shortest.proved,
                ..verdict
            },
        })
    }

    /// The shortest route by `algorithm` within `limit`, searching until `time` has gone into the
    /// solver in all. The reason for there being none is only sound without a limit.
    fn shortest(
        &mut self,
        direct: f64,
        algorithm: Algorithm,
        time: Duration,
        limit: f64,
    ) -> Result<Verdict, route::Error> {
        let mut slack =
            if self.control.everything { f64::INFINITY } else { self.ground.first_slack() };
        loop {
            let is_last = direct + slack >= limit || self.ground.is_all_within(direct + slack);
            let horizon = if is_last { limit } else { direct + slack };
            match self.ground.region(horizon)? {
                Err(query) if is_last => {
                    return Ok(Verdict::none(
                        Reason::StopUnreachable(self.checked.queries[query].1.into()),
                        true,
                    ));
                }
                Err(_) => {}
                Ok(region) if is_last => {
                    return self.solve(
                        &region,
                        self.solver(algorithm, time),
                        Goal::Shortest,
                        horizon,
                    );
                }
                Ok(region) => {
                    let trial = self.solver(algorithm, time).work_budget(TRIAL);
                    let trial = self.solve(&region, trial, Goal::Shortest, horizon)?;
                    match &trial.result {
                        Err(_) => {}
                        Ok(_) if trial.proved || algorithm != Algorithm::Exact => return Ok(trial),
                        Ok(_) if self.solving >= time && self.control.work_budget.is_none() => {
                            return Ok(trial);
                        }
                        Ok(route) => {
                            let full = self.solve(
                                &region,
                                self.solver(algorithm, time),
                                Goal::Shortest,
                                route.cost(),
                            )?;
                            return Ok(if full.result.is_ok() { full } else { trial });
                        }
                    }
                }
            }
            if self.control.cancel.is_cancelled() {
                return Ok(Verdict::none(Reason::GaveUp, false));
            }
            slack *= 2.0;
        }
    }

    fn solver(&self, algorithm: Algorithm, time: Duration) -> Solver {
        let solver = Solver::new().algorithm(algorithm.into()).explain(false);
        let solver = solver.cancel(self.control.cancel.clone()).parallel(!self.control.serial);
        match self.control.work_budget {
            Some(work) => solver.work_budget(work).time_limit(None),
            None => solver.time_limit(time.saturating_sub(self.solving)),
        }
    }

    fn solve(
        &mut self,
        region: &Region<G::Travel>,
        solver: Solver,
        goal: Goal,
        limit: f64,
    ) -> Result<Verdict, route::Error> {
        let began = Instant::now();
        let problem = self.checked.problem(&region.travel, region.ends, &region.sets);
        let solution = solver.solve(&problem.goal(goal.into()).limit(Limit::Cost(limit)))?;
        self.solving += began.elapsed();
        Ok(solution.into())
    }
}

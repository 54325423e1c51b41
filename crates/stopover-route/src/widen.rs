//! Solving over only the region that can matter: step 2 of [`crate::proof`].
//!
//! A limit names its region outright. For the shortest route the horizon starts just above the
//! direct way, and widens until a route fits under it.
//!
//! The greedy heuristics give the same route there as on all the data: each partial route is no
//! longer than the whole, so every place that they would pick lies in the region.

use std::time::{Duration, Instant};

use crate::limit::{self, Search, Share};
use crate::outline::Outline;
use crate::{
    Algorithm, Cancel, Candidates, Error, Goal, Limit, Problem, Reason, Solution, Solver, Travel,
};

/// The work for trying a horizon. Proving one too near could take all the time, and widening is
/// just as good.
const TRIAL: u64 = 50_000;

const NO_LIMIT: f64 = f64::INFINITY;

/// Candidates and costs that are fetched a region at a time.
#[doc(hidden)]
pub trait Regions {
    /// The costs within one region.
    type Travel: Travel;

    /// No route costs less. `None` if the end cannot be reached.
    fn direct(&self) -> Option<f64>;

    /// A first guess at how much more than that a route through the stops costs. It is above 0.
    fn first_slack(&self) -> f64;

    /// Whether the candidates within `horizon` may as well be all that there are.
    fn is_all_within(&mut self, horizon: f64) -> bool;

    /// Every candidate that a route of at most `horizon` could visit, with costs that are exact for
    /// such routes. If some set is empty there, its number comes back instead.
    fn region(&mut self, horizon: f64) -> Result<Result<Region<Self::Travel>, usize>, Error>;
}

/// A part of the data, in the solver's terms.
#[doc(hidden)]
#[allow(missing_debug_implementations)]
pub struct Region<T: Travel> {
    /// The costs.
    pub travel: T,
    /// The start and the end.
    pub ends: [T::Site; 2],
    /// The sets of candidates that an [`Outline`] numbers.
    pub sets: Vec<Candidates<T::Site>>,
}

/// Solves `outline`, and says how long the solver ran. Its time limit covers that time alone, and
/// its work budget holds for each region.
#[doc(hidden)]
pub fn solve_regions(
    solver: &Solver,
    regions: &mut impl Regions,
    outline: &Outline,
) -> Result<(Solution, Duration), Error> {
    outline.check(solver.algorithm)?;
    let Some(direct) = regions.direct() else {
        return Ok((Solution::without_route(Reason::EndUnreachable, true), Duration::ZERO));
    };
    let mut search =
        Widening { solver, regions, outline, direct, solving: Duration::ZERO, work: 0 };
    let solution = limit::solve(&mut search, outline.goal, solver.algorithm, outline.limit)?;
    Ok((Solution { work: search.work, ..solution }, search.solving))
}

struct Widening<'a, R> {
    solver: &'a Solver,
    regions: &'a mut R,
    outline: &'a Outline,
    direct: f64,
    solving: Duration,
    work: u64,
}

impl<R: Regions> Search for Widening<'_, R> {
    fn shortest(&mut self, share: Share) -> Result<Solution, Error> {
        self.widen(Algorithm::Exact, share, NO_LIMIT)
    }

    fn under(
        &mut self,
        limit: Option<f64>,
        shortest: Option<&Solution>,
    ) -> Result<Solution, Error> {
        let (goal, algorithm) = (self.outline.goal, self.solver.algorithm);
        let Some(limit) = limit else { return self.widen(algorithm, Share::All, NO_LIMIT) };
        let mut solution = match (goal, algorithm) {
            (Goal::Shortest, Algorithm::Exact) => self.widen(algorithm, Share::All, limit)?,
            (Goal::Shortest, _) => {
                return Ok(self.widen(algorithm, Share::All, NO_LIMIT)?.capped(limit));
            }
            _ => match self.regions.region(limit)? {
                Ok(region) => {
                    self.solve(&region, self.solver(algorithm, Share::All), goal, limit)?
                }
                Err(_) => Solution::without_route(Reason::GaveUp, true),
            },
        };
        solution.limit = Some(limit);
        if solution.result.is_ok() {
            return Ok(solution);
        }

        // No route was found under the limit, so say what would fit.
        let shortest = shortest.cloned().map_or_else(|| self.shortest(Share::All), Ok)?;
        let shortest = shortest.capped(limit);
        if goal == Goal::Shortest {
            solution.bound = solution.bound.into_iter().chain(shortest.bound).reduce(f64::max);
        }
        let (result, proved) = match shortest.result {
            Ok(route) if algorithm == Algorithm::Exact => (Ok(route), false),
            Ok(_) => (Err(Reason::GaveUp), false),
            Err(reason) => (Err(reason), solution.proved || shortest.proved),
        };
        Ok(Solution { result, proved, ..solution })
    }
}

impl<R: Regions> Widening<'_, R> {
    /// The shortest route by `algorithm` within `limit`. The reason for there being none is only
    /// sound without a limit.
    fn widen(&mut self, algorithm: Algorithm, share: Share, limit: f64) -> Result<Solution, Error> {
        let mut slack = self.regions.first_slack();
        debug_assert!(slack > 0.0, "doubling must make progress");
        loop {
            let horizon = self.direct + slack;
            let is_last = horizon >= limit || self.regions.is_all_within(horizon);
            let horizon = if is_last { limit } else { horizon };
            let solver = self.solver(algorithm, share);
            match self.regions.region(horizon)? {
                Err(set) if is_last => {
                    let stop = self.outline.stops.iter().position(|&own| own == set);
                    let reason = Reason::StopUnreachable(stop.unwrap_or_default().into());
                    return Ok(Solution::without_route(reason, true));
                }
                Err(_) => {}
                Ok(region) if is_last => {
                    return self.solve(&region, solver, Goal::Shortest, horizon);
                }
                Ok(region) => {
                    let trial =
                        self.solve(&region, solver.work_budget(TRIAL), Goal::Shortest, horizon)?;
                    if let Some(route) = trial.route() {
                        let solver = self.solver(algorithm, share);
                        let is_out_of_time = solver.time_limit.is_some_and(|left| left.is_zero());
                        if trial.proved || algorithm != Algorithm::Exact || is_out_of_time {
                            return Ok(trial);
                        }
                        let full = self.solve(&region, solver, Goal::Shortest, route.cost())?;
                        return Ok(if full.result.is_ok() { full } else { trial });
                    }
                }
            }
            if self.solver.cancel.as_ref().is_some_and(Cancel::is_cancelled) {
                return Ok(Solution::without_route(Reason::GaveUp, false));
            }
            slack *= 2.0;
        }
    }

    /// A solver with what is left of this share of the time.
    fn solver(&self, algorithm: Algorithm, share: Share) -> Solver {
        let time = self.solver.time_limit.map(|time| {
            (if share == Share::Half { time / 2 } else { time }).saturating_sub(self.solving)
        });
        let mut solver = self.solver.clone().algorithm(algorithm).time_limit(time);
        solver.explain = false;
        solver
    }

    fn solve(
        &mut self,
        region: &Region<R::Travel>,
        solver: Solver,
        goal: Goal,
        limit: f64,
    ) -> Result<Solution, Error> {
        let began = Instant::now();
        let (travel, ends, sets) = (&region.travel, region.ends, region.sets.iter().collect());
        let problem = Problem { travel, ends, sets, outline: self.outline.clone() };
        let solution = solver.solve(&problem.goal(goal).limit(Limit::Cost(limit)))?;
        self.solving += began.elapsed();
        self.work += solution.work;
        // A horizon is no limit of the problem's.
        Ok(Solution { limit: None, ..solution })
    }
}

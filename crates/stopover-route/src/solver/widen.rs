//! Solving over only the region that can matter: steps 2 and 7 of [`crate::proof`].
//!
//! A limit names its region outright. For the shortest route the horizon starts just above the
//! direct way, and widens until a route fits under it.
//!
//! The greedy heuristics give the same route there as on all the data: each partial route is no
//! longer than the whole, so every place that they would pick lies in the region.

use std::time::{Duration, Instant};

use crate::budget::GRACE;
use crate::problem::clock::Hours;
use crate::problem::count::Filling;
use crate::problem::outline::Outline;
use crate::proof::reach;
use crate::settings::Settings;
use crate::solver::bases;
use crate::solver::horizon::{farthest, floor, is_overbooked, stays};
use crate::solver::limit::{self, Search, Share};
use crate::{
    Algorithm, Candidates, Error, Fetched, Goal, Limit, Openings, Problem, Reason, Region, Regions,
    Scope, Solution, Solver, Travel, answer, exact, list,
};

/// The work for trying a horizon. Proving one too near could take all the time, and widening is
/// just as good.
const TRIAL: u64 = 50_000;

/// Before it widens beyond so many candidates, a search makes sure of some route if it can.
const MANY: usize = 2000;

/// A search that chooses its own visits widens no further once it has so many candidates.
const COUNTLESS: usize = 20_000;

const NO_LIMIT: f64 = f64::INFINITY;

impl Solver {
    /// Searches for the best route that `outline` asks for, through as much of `regions` as can matter.
    /// The time limit covers fetching them too, and the work budget holds for each one.
    ///
    /// # Errors
    /// When the outline is malformed or names a set that a region lacks, the algorithm does not serve
    /// its goal, or a region cannot be fetched.
    pub fn solve_regions(
        &self,
        regions: &mut impl Regions,
        outline: &Outline,
    ) -> Result<Solution, Error> {
        Ok(solve_regions(self, regions, outline)?.0)
    }
}

/// [`Solver::solve_regions`], which also says how long the solver ran.
#[doc(hidden)]
pub fn solve_regions(
    solver: &Solver,
    regions: &mut impl Regions,
    outline: &Outline,
) -> Result<(Solution, Duration), Error> {
    outline.check(solver.0.algorithm)?;
    let Some(direct) = regions.direct() else {
        return Ok((Solution::without_route(Reason::EndUnreachable, true), Duration::ZERO));
    };
    let mut kept = None;
    answer::solve(&solver.0, outline, &mut |solver, outline| {
        let (reuses, began, solving) = (kept.is_some(), Instant::now(), Duration::ZERO);
        let (regions, kept) = (&mut *regions, &mut kept);
        let is_spare = solver.is_spare;
        let mut search = Widening {
            solver,
            regions,
            outline,
            direct,
            kept,
            reuses,
            is_spare,
            began,
            solving,
            work: 0,
        };
        let solution = limit::solve(&mut search, outline.goal, solver.algorithm, outline.limit)?;
        Ok((Solution { work: search.work, ..solution }, search.solving))
    })
}

/// The region that was fetched last.
struct Kept<T: Travel> {
    horizon: f64,
    region: Region<T>,
    hours: Vec<Openings>,
}

/// Why there is no region.
enum Lack {
    Set(usize),
    Time,
}

struct Widening<'a, R: Regions> {
    solver: &'a Settings,
    regions: &'a mut R,
    outline: &'a Outline,
    direct: f64,
    kept: &'a mut Option<Kept<R::Travel>>,
    /// Whether an earlier search left a region, which then serves for all that it holds.
    reuses: bool,
    /// Whether there is an answer without any further region.
    is_spare: bool,
    began: Instant,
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
        if self.outline.variant.filling.is_free() {
            return self.gather(limit.unwrap_or(NO_LIMIT));
        }
        let Some(limit) = limit else { return self.widen(algorithm, Share::All, NO_LIMIT) };
        let mut solution = match (goal, algorithm) {
            (Goal::Shortest, Algorithm::Exact) => self.widen(algorithm, Share::All, limit)?,
            (Goal::Shortest, _) => {
                return Ok(self.widen(algorithm, Share::All, NO_LIMIT)?.capped(limit));
            }
            _ if is_overbooked(self.outline) => Solution::without_route(Reason::GaveUp, true),
            _ => match self.fetch(farthest(self.outline, self.regions, limit))? {
                Ok(()) => self.solve(self.solver(algorithm, Share::All), goal, limit)?,
                Err(lack) => Solution::without_route(Reason::GaveUp, matches!(lack, Lack::Set(_))),
            },
        };
        solution.limit = Some(limit);
        if solution.result.is_ok() || !self.solver.explain {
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
    /// sound without a limit or a clock.
    fn widen(&mut self, algorithm: Algorithm, share: Share, limit: f64) -> Result<Solution, Error> {
        if is_overbooked(self.outline) {
            return Ok(Solution::without_route(Reason::Disconnected, true));
        }
        let (was_spare, mut fallback) = (self.is_spare, None);
        let found = self.double(algorithm, share, limit, &mut fallback)?;
        self.is_spare = was_spare;
        let cost = |solution: &Solution| solution.route().map_or(NO_LIMIT, |route| route.cost());
        Ok(match fallback {
            Some(fallback) if !found.proved && cost(&fallback) < cost(&found) => {
                Solution { proved: false, bound: found.bound.or(Some(self.direct)), ..fallback }
            }
            _ => found,
        })
    }

    /// Doubles the slack until a route fits the horizon, and may leave a `fallback` that does not.
    fn double(
        &mut self,
        algorithm: Algorithm,
        share: Share,
        limit: f64,
        fallback: &mut Option<Solution>,
    ) -> Result<Solution, Error> {
        let farthest = farthest(self.outline, self.regions, limit);
        // Doubling must make progress, whatever was guessed.
        let mut slack = self.regions.first_slack().max(f64::MIN_POSITIVE);
        let mut horizon = self.direct + slack;
        if let Some(kept) = self.kept.as_ref().filter(|kept| self.reuses && kept.horizon > horizon)
        {
            (horizon, slack) = (kept.horizon, kept.horizon - self.direct);
        }
        loop {
            let is_last = horizon >= farthest || self.regions.is_all_within(reach(horizon));
            match self.fetch(if is_last { farthest } else { horizon })? {
                Err(Lack::Time) => break,
                Err(Lack::Set(set)) if is_last => {
                    let stop = self.outline.visits().find(|&stop| self.outline.stops[stop] == set);
                    let reason = Reason::StopUnreachable(stop.unwrap_or_default().into());
                    return Ok(Solution::without_route(reason, true));
                }
                Err(Lack::Set(_)) => {}
                Ok(()) if is_last => {
                    return self.solve(self.solver(algorithm, share), Goal::Shortest, limit);
                }
                Ok(()) => {
                    if let Some(solution) = self.settle_within(horizon, algorithm, share, limit)? {
                        return Ok(solution);
                    }
                    if fallback.is_none()
                        && algorithm == Algorithm::Exact
                        && self.sizes().sum::<usize>() > MANY
                    {
                        let solver = Settings {
                            settles: true,
                            ..self.solver(algorithm, share).work_budget(self.trial()).0
                        };
                        let found = self.solve_once(solver, Goal::Shortest, limit, false)?;
                        *fallback = Some(found).filter(|found| found.result.is_ok());
                        if let Some(any) = fallback.take_if(|_| self.solver.settles) {
                            return Ok(any);
                        }
                        self.is_spare |= fallback.is_some();
                    }
                }
            }
            if self.scope(horizon).is_too_late() {
                break;
            }
            slack *= 2.0;
            horizon = self.direct + slack;
        }
        Ok(Solution::without_route(Reason::GaveUp, false))
    }

    /// The best route that chooses its own visits. Any place within the limit could add to it, so the
    /// region must reach that far, or else the route is not proved.
    fn gather(&mut self, limit: f64) -> Result<Solution, Error> {
        let (farthest, goal) = (farthest(self.outline, self.regions, limit), self.outline.goal);
        let (mut slack, mut is_whole) = (self.regions.first_slack().max(f64::MIN_POSITIVE), false);
        let most =
            if self.outline.variant.filling == Filling::Free { COUNTLESS } else { list::FEW };
        loop {
            let horizon = self.direct + slack;
            let is_last =
                is_whole || horizon >= farthest || self.regions.is_all_within(reach(horizon));
            match self.fetch(if is_last { farthest } else { horizon })? {
                Err(Lack::Set(_)) if !is_last => {}
                Err(lack) => {
                    return Ok(Solution::without_route(
                        Reason::GaveUp,
                        matches!(lack, Lack::Set(_)),
                    ));
                }
                Ok(()) if is_last => {
                    return self.solve(self.solver(Algorithm::Exact, Share::All), goal, limit);
                }
                Ok(()) if self.sizes().sum::<usize>() > most => {
                    let within = limit.min(horizon + stays(self.outline));
                    let found =
                        self.solve(self.solver(Algorithm::Exact, Share::All), goal, within)?;
                    return Ok(Solution { proved: false, bound: None, ..found });
                }
                Ok(()) => {
                    is_whole =
                        self.sizes().enumerate().all(|(set, size)| self.regions.is_whole(set, size))
                }
            }
            slack *= 2.0;
        }
    }

    /// How many candidates each set of the last region has.
    fn sizes(&self) -> impl ExactSizeIterator<Item = usize> {
        self.kept.as_ref().map_or(&[][..], |kept| &kept.region.sets).iter().map(Candidates::len)
    }

    /// The work for trying the horizon of the last region.
    fn trial(&self) -> u64 {
        let sizes = self.sizes();
        TRIAL * if exact::is_long_list(self.sizes()) { sizes.len() as u64 } else { 1 }
    }

    /// The answer, if the region that was just fetched for `horizon` holds it.
    fn settle_within(
        &mut self,
        horizon: f64,
        algorithm: Algorithm,
        share: Share,
        limit: f64,
    ) -> Result<Option<Solution>, Error> {
        let kept = self.kept.as_ref().expect("a region was fetched");
        let floor = floor(self.outline, self.regions, &kept.region, &kept.hours);
        if floor > reach(limit).min(f64::MAX) {
            return Ok(Some(Solution::without_route(Reason::Disconnected, true)));
        }
        let most = (horizon + stays(self.outline)).max(floor).min(limit);
        let trial = self.solve(
            self.solver(algorithm, share).work_budget(self.trial()),
            Goal::Shortest,
            most,
        )?;
        let (Some(route), solver) = (trial.route(), self.solver(algorithm, share)) else {
            return Ok(None);
        };
        let is_out_of_time = solver.0.time_limit.is_some_and(|left| left.is_zero());
        if trial.proved || algorithm != Algorithm::Exact || is_out_of_time {
            return Ok(Some(trial));
        }
        let full = self.solve(
            Solver(Settings { is_spare: true, ..solver.0 }),
            Goal::Shortest,
            route.cost(),
        )?;
        Ok(Some(if full.result.is_ok() { full } else { trial }))
    }

    /// Keeps a region that reaches `horizon`, or says why there is none.
    fn fetch(&mut self, horizon: f64) -> Result<Result<(), Lack>, Error> {
        if self.reuses && self.kept.as_ref().is_some_and(|kept| kept.horizon >= horizon) {
            return Ok(Ok(()));
        }
        *self.kept = None;
        let region = match self.regions.region(&self.scope(horizon))? {
            Fetched::Region(region) => region,
            Fetched::Lacking(set) => return Ok(Err(Lack::Set(set))),
            Fetched::Abandoned => return Ok(Err(Lack::Time)),
        };
        *self.kept = Some(Kept { horizon, hours: self.regions.hours(&region), region });
        Ok(Ok(()))
    }

    fn scope(&self, horizon: f64) -> Scope {
        let span = self
            .outline
            .clock
            .as_ref()
            .map(|clock| clock.departure..clock.departure + clock.longest);
        let time_limit = self.solver.time_limit.filter(|_| self.is_spare);
        let deadline =
            time_limit.and_then(|time| self.began.checked_add(time.saturating_add(GRACE)));
        Scope { horizon: reach(horizon), span, deadline, cancel: self.solver.cancel.clone() }
    }

    /// A solver with what is left of this share of the time.
    fn solver(&self, algorithm: Algorithm, share: Share) -> Solver {
        let time_limit = self.solver.time_limit.map(|time| {
            (if share == Share::Half { time / 2 } else { time })
                .saturating_sub(self.began.elapsed())
        });
        Solver(Settings {
            algorithm,
            time_limit,
            explain: false,
            is_spare: self.is_spare,
            ..self.solver.clone()
        })
    }

    /// Solves within the region that was just fetched, and again in a new one if its bounds prove loose.
    fn solve(&mut self, solver: Solver, goal: Goal, limit: f64) -> Result<Solution, Error> {
        let began = Instant::now();
        let watchful = Settings { stops_if_loose: true, ..solver.0.clone() };
        let first = self.solve_once(watchful, goal, limit, false)?;
        let Some(kept) = self.kept.take_if(|kept| !first.proved && kept.region.travel.is_loose())
        else {
            return Ok(first);
        };
        // A better route can only be cheaper, unless the search chooses its visits.
        let is_cost = goal == Goal::Shortest && !self.outline.variant.filling.is_free();
        let known = first.route().filter(|_| is_cost && solver.0.algorithm == Algorithm::Exact);
        let limit = known.map_or(limit, |route| route.cost().min(limit));
        let was_spare = self.is_spare;
        self.is_spare |= first.result.is_ok();
        if self.fetch(kept.horizon.min(farthest(self.outline, self.regions, limit)))?.is_err() {
            *self.kept = Some(kept);
        }
        let time_limit = solver.0.time_limit.map(|time| time.saturating_sub(began.elapsed()));
        let solver = Settings { time_limit, is_spare: self.is_spare, ..solver.0 };
        let second = self.solve_once(solver, goal, limit, known.is_some())?;
        self.is_spare = was_spare;
        Ok(match (first.route(), second.route()) {
            (Some(_), None) => first,
            (Some(a), Some(b))
                if !second.proved
                    && goal == self.outline.goal
                    && answer::rank(self.outline, a, b).is_lt() =>
            {
                first
            }
            _ => second,
        })
    }

    fn solve_once(
        &mut self,
        solver: Settings,
        goal: Goal,
        limit: f64,
        is_limit_met: bool,
    ) -> Result<Solution, Error> {
        let began = Instant::now();
        let Kept { region, hours, .. } = self.kept.as_ref().expect("a region was fetched");
        let (travel, ends, sets) = (&region.travel, region.ends, region.sets.iter().collect());
        let (hours, mut outline) = (Hours::BySet(hours), self.outline.for_goal(goal));
        outline.variant.is_limit_met = is_limit_met;
        let problem = Problem { travel, ends, sets, hours, outline }.limit(Limit::Cost(limit));
        let solution = match travel.bases() {
            None => Solver(solver).search(&problem, None)?,
            Some(all) => {
                bases::solve(&solver, &problem, all, farthest(self.outline, self.regions, limit))?
            }
        };
        self.solving += began.elapsed();
        self.work += solution.work;
        // A horizon is no limit of the problem's.
        Ok(Solution { limit: None, ..solution })
    }
}

//! The best route over all the bases of a region: step 12 of [`crate::proof`].

use std::time::Instant;

use crate::problem::outline::Outline;
use crate::proof::{SCORE_TIE, forgiving, reach};
use crate::settings::Settings;
use crate::solver::horizon::stays;
use crate::{
    Algorithm, Base, Bases, Cancel, Candidate, Drive, Error, Goal, Limit, Problem, Reason, Route,
    Solution, Solver, Times, Travel, Window, answer,
};

/// The work for each base in the first round, and its growth. One hard walk must not use up the time.
const FIRST_WORK: u64 = 20_000;
const GROWTH: u64 = 8;

const ALWAYS: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

/// A base, and the span of its opening in which the vehicle is fetched.
#[derive(Clone, Copy)]
struct Attempt {
    base: usize,
    span: [f64; 2],
    /// The best value of the goal that it could give.
    bound: Option<f64>,
}

/// `problem` has its bases as the last set, and no route's legs cost more than `farthest`.
pub(super) fn solve<T: Travel>(
    settings: &Settings,
    problem: &Problem<'_, T>,
    bases: &dyn Bases,
    farthest: f64,
) -> Result<Solution, Error> {
    let outline = &problem.outline;
    let mut sets: Vec<_> = outline.visits().map(|stop| outline.stops[stop]).collect();
    sets.sort_by_key(|&set| problem.sets[set].len());
    let limit = outline.limit.map_or(f64::INFINITY, |limit| limit.resolve(0.0));
    let (began, best, reason) = (Instant::now(), None, None);
    Rounds { settings, problem, bases, sets, limit, farthest, began, work: 0, best, reason }.run()
}

struct Rounds<'a, T: Travel> {
    settings: &'a Settings,
    problem: &'a Problem<'a, T>,
    bases: &'a dyn Bases,
    /// The set of each visit, the likeliest to be out of reach first.
    sets: Vec<usize>,
    limit: f64,
    farthest: f64,
    began: Instant,
    work: u64,
    best: Option<Route>,
    /// Why no walk so far had a route.
    reason: Option<Reason>,
}

impl<T: Travel> Rounds<'_, T> {
    fn run(mut self) -> Result<Solution, Error> {
        let (outline, is_exact) =
            (&self.problem.outline, self.settings.algorithm == Algorithm::Exact);
        let (mut open, mut work) = (self.attempts(), FIRST_WORK);
        loop {
            let allowance = if is_exact && open.len() > 1 { work } else { u64::MAX };
            for mut attempt in std::mem::take(&mut open) {
                if self.is_over() || !self.settle(&mut attempt, allowance)? {
                    open.push(attempt);
                }
                if let Some(route) = self.best.take_if(|_| self.settings.settles) {
                    return Ok(Solution {
                        work: self.work,
                        ..Solution::with_route(route, true, None)
                    });
                }
            }
            if open.is_empty() || allowance == u64::MAX || self.is_over() {
                break;
            }
            work = work.saturating_mul(GROWTH);
        }
        let proved = open.is_empty() && (is_exact || self.best.is_none());
        let better = if outline.goal == Goal::Shortest { f64::min } else { f64::max };
        let own = self.best.as_ref().map(|route| Some(value(outline.goal, route)));
        let bounds = open.iter().map(|attempt| attempt.bound).chain(own);
        let bound = bounds.reduce(|a, b| Some(better(a?, b?))).flatten().filter(|_| is_exact);
        let reason =
            if proved { self.reason.unwrap_or(Reason::Disconnected) } else { Reason::GaveUp };
        let result = self.best.ok_or(reason);
        Ok(Solution { proved, result, bound, limit: None, work: self.work, others: None })
    }

    fn places(&self) -> &[Candidate<T::Site>] {
        self.problem.sets.last().map_or(&[], |set| set.as_slice())
    }

    /// When a base is open. Lifting the hours of all stops lifts its own too.
    fn spans(&self, base: usize) -> &[[f64; 2]] {
        let Problem { outline, hours, sets, .. } = self.problem;
        let is_lifted = outline.variant.lifted != 0 && outline.variant.lifted == outline.all();
        let hours = hours.of(sets.len() - 1).filter(|_| outline.clock.is_some() && !is_lifted);
        hours.and_then(|hours| hours.of(self.places()[base].id)).unwrap_or(&[ALWAYS])
    }

    /// All of them, those with the cheapest drives first.
    fn attempts(&self) -> Vec<Attempt> {
        let outline = &self.problem.outline;
        let mut bases: Vec<_> =
            (0..self.places().len()).map(|at| (self.bases.least(at), at)).collect();
        bases.sort_by(|a, b| a.0.total_cmp(&b.0));
        let is_cost = outline.goal == Goal::Shortest && !outline.variant.filling.is_free();
        let attempts = bases.into_iter().flat_map(|(least, base)| {
            let bound = is_cost.then(|| least + stays(outline));
            self.spans(base).iter().map(move |&span| Attempt { base, span, bound })
        });
        attempts.collect()
    }

    /// Like any search, this one does not end for want of time before it has tried for a first route.
    fn is_over(&self) -> bool {
        let Settings { time_limit, work_budget, cancel, stops_if_loose, .. } = self.settings;
        cancel.as_ref().is_some_and(Cancel::is_cancelled)
            || self.work > 0
                && (self.work >= *work_budget
                    || time_limit.is_some_and(|limit| self.began.elapsed() >= limit)
                    || *stops_if_loose && self.problem.travel.is_loose())
    }

    /// Searches from one base, and says whether nothing better is left there.
    fn settle(&mut self, attempt: &mut Attempt, allowance: u64) -> Result<bool, Error> {
        let Some(cap) = self.cap(attempt.base) else { return Ok(true) };
        let Some(frame) = self.frame(*attempt) else { return Ok(true) };
        let Some(outline) = frame.walk(&self.problem.outline, cap) else { return Ok(true) };
        let (settings, goal) = (self.settings, outline.goal);
        let solver = Solver(Settings {
            work_budget: allowance.min(settings.work_budget.saturating_sub(self.work)),
            time_limit: settings.time_limit.map(|time| time.saturating_sub(self.began.elapsed())),
            is_spare: settings.is_spare || self.best.is_some(),
            ..settings.clone()
        });
        let (ends, sets) = ([self.places()[attempt.base].site; 2], self.problem.sets.clone());
        let found = solver.search(&Problem { ends, sets, outline, ..*self.problem }, None)?;
        self.work += found.work.max(1);
        attempt.bound = match (goal, found.bound) {
            (Goal::Shortest, Some(walk)) => Some(walk + frame.cost()),
            (_, bound) => bound.or(attempt.bound),
        };
        match found.result {
            Ok(walk) => {
                let route = frame.around(&self.problem.outline, walk);
                let is_better =
                    |best: &Route| answer::rank(&self.problem.outline, &route, best).is_lt();
                if self.best.as_ref().is_none_or(is_better) {
                    self.best = Some(route);
                }
            }
            Err(reason) if self.reason.is_none_or(|known| known == reason) => {
                self.reason = Some(reason)
            }
            Err(_) => self.reason = Some(Reason::Disconnected),
        }
        Ok(found.proved)
    }

    /// The most that a route from a base may cost if it is to be the best, unless none can be.
    fn cap(&mut self, base: usize) -> Option<f64> {
        let outline = &self.problem.outline;
        if outline.variant.filling.is_free() {
            return (self.bases.least(base) <= reach(self.farthest)).then_some(self.limit);
        }
        let Some((score, cost)) =
            self.best.as_ref().map(|best| (value(outline.goal, best), best.cost()))
        else {
            // Without a limit, the search itself is to say why there is no route.
            return (self.limit.is_infinite() || self.top_score(base, self.limit).is_some())
                .then_some(self.limit);
        };
        if outline.goal == Goal::Shortest {
            return self.top_score(base, cost).map(|_| cost);
        } else if self.top_score(base, self.limit)? > score + SCORE_TIE {
            return Some(self.limit);
        }
        (self.top_score(base, cost)? >= score - SCORE_TIE).then_some(cost)
    }

    /// The goal's score if each visit had the best place that a route from `base` could reach by
    /// itself at this `cost`. `None` if some visit has no such place.
    fn top_score(&mut self, base: usize, cost: f64) -> Option<f64> {
        let Problem { travel, outline, sets, .. } = self.problem;
        let legs = (reach(cost) - stays(outline)).min(reach(self.farthest));
        let room = Some(legs - self.bases.least(base)).filter(|room| *room >= 0.0)?;
        let (site, mut least, mut total) = (self.places()[base].site, 1.0_f64, 0.0);
        for at in 0..self.sets.len() {
            let (set, mut top) = (sets[self.sets[at]], None::<f64>);
            travel.detours(
                set,
                site,
                site,
                Window::new(room.min(f64::MAX), 0.0),
                |at, _, window| {
                    let score = set.as_slice()[at].score;
                    (top, window.min_score) = (Some(score), score.next_up());
                    if outline.goal == Goal::Shortest {
                        window.max_cost = f64::NEG_INFINITY;
                    }
                },
            );
            let Some(top) = top else {
                self.sets[..=at].rotate_right(1);
                return None;
            };
            (least, total) = (least.min(top), total + top);
        }
        Some(if outline.goal == Goal::Reliable { least } else { total })
    }

    /// `None` if the base cannot be reached, or is not open in time.
    fn frame(&self, Attempt { base, span, .. }: Attempt) -> Option<Frame> {
        let (drives, handling) = (self.bases.drives(base), self.bases.handling());
        (drives[0].cost + drives[1].cost).is_finite().then_some(())?;
        let clock = self.problem.outline.clock.as_ref();
        let arrive = clock.map_or(0.0, |clock| clock.departure) + drives[0].duration;
        let begin = self.spans(base).iter().find_map(|&[opens, closes]| {
            Some(arrive.max(opens)).filter(|begin| begin + handling <= closes)
        })?;
        let (place, left) = (self.places()[base], Times { arrive, begin, leave: begin + handling });
        Some(Frame { id: place.id, door: place.door, drives, handling, left, span })
    }
}

fn value(goal: Goal, route: &Route) -> f64 {
    match goal {
        Goal::Shortest => route.cost(),
        Goal::Reliable => route.min_score().unwrap_or(1.0),
        Goal::Profitable => route.total_score(),
    }
}

/// All of a route but its walk.
struct Frame {
    id: u64,
    door: u32,
    drives: [Drive; 2],
    handling: f64,
    /// When the vehicle is left.
    left: Times,
    /// The span in which it is fetched.
    span: [f64; 2],
}

impl Frame {
    fn cost(&self) -> f64 {
        self.drives[0].cost + self.drives[1].cost
    }

    fn length(&self) -> f64 {
        self.drives[0].length + self.drives[1].length
    }

    /// What is left for the walk of a `whole` route that costs at most `cap`, if anything is.
    fn walk(&self, whole: &Outline, cap: f64) -> Option<Outline> {
        let rest = |most: f64, used: f64| Some(forgiving(most) - used).filter(|rest| *rest >= 0.0);
        let (mut walk, mut used) = (whole.clone(), self.cost());
        if let Some(clock) = &mut walk.clock {
            let after = self.handling + self.drives[1].duration;
            let longest = if whole.costs_time() { clock.longest.min(cap) } else { clock.longest };
            rest(longest, self.span[0] - clock.departure + after)?;
            let around = self.left.leave - clock.departure + after;
            let until_closing = rest(self.span[1] - self.left.leave, self.handling)?;
            clock.longest = rest(clock.longest, around)?.min(until_closing).min(f64::MAX);
            clock.departure = self.left.leave;
            used = if whole.costs_time() { around } else { used };
        }
        if let Some(most) = &mut walk.max_length {
            *most = rest(*most, self.length())?.min(f64::MAX);
        }
        walk.limit = Some(Limit::Cost(rest(cap, used)?));
        Some(walk)
    }

    /// The whole route that has this `walk`. Its first and last legs hold the drives.
    fn around(&self, whole: &Outline, mut walk: Route) -> Route {
        let last = walk.legs.len() - 1;
        walk.legs[0] += self.drives[0].cost;
        walk.legs[last] += self.drives[1].cost;
        let fetched = walk.elapsed.map(|elapsed| {
            let arrive = self.left.leave + elapsed;
            let begin = arrive.max(self.span[0]);
            Times { arrive, begin, leave: begin + self.handling }
        });
        let elapsed = fetched
            .zip(whole.clock.as_ref())
            .map(|(fetched, clock)| fetched.leave + self.drives[1].duration - clock.departure);
        let times = fetched.map(|fetched| [self.left, fetched]);
        Route {
            cost: if whole.costs_time() {
                elapsed
            } else {
                walk.cost.map(|cost| cost + self.cost())
            },
            elapsed,
            length: walk.length.map(|length| length + self.length()),
            base: Some(Box::new(Base { id: self.id, door: self.door, times })),
            ..walk
        }
    }
}

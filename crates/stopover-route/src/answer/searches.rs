//! Running one search after another on a shared budget.

use std::cmp::Ordering;
use std::time::{Duration, Instant};

use crate::budget::GRACE;
use crate::problem::outline::Outline;
use crate::proof::SCORE_TIE;
use crate::settings::Settings;
use crate::{Algorithm, Cancel, Error, Goal, Limit, Most, Reason, Route, Solution};

/// One search, and the time that the solver ran in it.
pub(crate) type Run<'a> =
    dyn FnMut(&Settings, &Outline) -> Result<(Solution, Duration), Error> + 'a;

/// The work of a search that proves nothing that the answer rests on.
const BRIEF: u64 = 1_000_000;

/// How much of what is left a search may use.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Effort {
    All,
    Half,
    Brief,
}

pub(super) struct Searches<'a, 'b> {
    settings: &'a Settings,
    run: &'a mut Run<'b>,
    began: Instant,
    pub(super) solving: Duration,
    pub(super) work: u64,
    /// Whether the answer can do without a route from the next search.
    pub(super) are_spare: bool,
}

impl<'a, 'b> Searches<'a, 'b> {
    pub(super) fn new(settings: &'a Settings, run: &'a mut Run<'b>) -> Self {
        Self {
            settings,
            run,
            began: Instant::now(),
            solving: Duration::ZERO,
            work: 0,
            are_spare: false,
        }
    }

    pub(super) fn is_exact(&self) -> bool {
        self.settings.algorithm == Algorithm::Exact
    }

    pub(super) fn is_over(&self) -> bool {
        self.work >= self.settings.work_budget
            || self.settings.time_limit.is_some_and(|limit| self.began.elapsed() >= limit)
            || self.settings.cancel.as_ref().is_some_and(Cancel::is_cancelled)
    }

    /// Whether it is over, and has been for longer than a few small searches take.
    fn is_overdue(&self) -> bool {
        let is_late = |limit: Duration| self.began.elapsed().saturating_sub(limit) > GRACE;
        self.settings.time_limit.is_some_and(is_late)
            || self.settings.cancel.as_ref().is_some_and(Cancel::is_cancelled)
                && self.began.elapsed() > GRACE
    }

    /// The best route by the solver's own algorithm. The reason for there being none means nothing.
    pub(super) fn best(&mut self, outline: &Outline, effort: Effort) -> Result<Solution, Error> {
        self.search(self.left(effort), outline)
    }

    /// The cheapest route by the exact algorithm. Without a limit or a clock, a reason is sound.
    pub(super) fn cheapest(
        &mut self,
        outline: &Outline,
        effort: Effort,
    ) -> Result<Solution, Error> {
        let settings = Settings { algorithm: Algorithm::Exact, ..self.left(effort) };
        self.search(settings, &outline.for_goal(Goal::Shortest))
    }

    /// Any route at all, by the exact algorithm.
    pub(super) fn any(&mut self, outline: &Outline, effort: Effort) -> Result<Solution, Error> {
        let settings = Settings { algorithm: Algorithm::Exact, settles: true, ..self.left(effort) };
        let limit = limit(outline).unwrap_or(f64::INFINITY);
        self.search(settings, &under(&outline.for_goal(Goal::Shortest), Some(limit)))
    }

    fn left(&self, effort: Effort) -> Settings {
        let work = self.settings.work_budget.saturating_sub(self.work);
        let time = self.settings.time_limit.map(|limit| limit.saturating_sub(self.began.elapsed()));
        let (work_budget, time_limit) = match effort {
            Effort::All => (work, time),
            Effort::Half => (work.div_ceil(2), time.map(|time| time / 2)),
            Effort::Brief => (work.min(BRIEF), time),
        };
        Settings {
            work_budget,
            time_limit,
            explain: false,
            is_spare: self.are_spare,
            ..self.settings.clone()
        }
    }

    fn search(&mut self, settings: Settings, outline: &Outline) -> Result<Solution, Error> {
        if self.are_spare && self.is_overdue() {
            return Ok(Solution::without_route(Reason::GaveUp, false));
        }
        let (solution, solving) = (self.run)(&settings, outline)?;
        self.solving += solving;
        // A search that ends before it begins still counts, so that every loop meets the budget.
        self.work += solution.work.max(1);
        Ok(solution)
    }
}

/// `outline` with this limit on the cost, or none.
pub(super) fn under(outline: &Outline, limit: Option<f64>) -> Outline {
    let mut outline = outline.clone();
    outline.limit = limit.map(Limit::Cost);
    outline
}

/// The limit of an outline whose limit is not relative.
pub(super) fn limit(outline: &Outline) -> Option<f64> {
    outline.limit.map(|limit| limit.resolve(0.0))
}

/// Orders routes by their visits, if those come first, and then by the goal's score, the better first.
pub(super) fn by_merit(outline: &Outline, a: &Route, b: &Route) -> Ordering {
    let gain = match outline.goal {
        Goal::Shortest => 0.0,
        Goal::Reliable => a.min_score().unwrap_or(1.0) - b.min_score().unwrap_or(1.0),
        Goal::Profitable if (a.total_score() - b.total_score()).abs() <= SCORE_TIE => 0.0,
        Goal::Profitable => a.total_score() - b.total_score(),
    };
    by_visits(outline, a, b).then(0.0_f64.total_cmp(&gain))
}

pub(super) fn by_visits(outline: &Outline, a: &Route, b: &Route) -> Ordering {
    if outline.most == Most::Stops { b.visits.len().cmp(&a.visits.len()) } else { Ordering::Equal }
}

/// Orders routes by merit and then by cost, the better first.
pub(crate) fn rank(outline: &Outline, a: &Route, b: &Route) -> Ordering {
    by_merit(outline, a, b).then(a.cost().total_cmp(&b.cost()))
}

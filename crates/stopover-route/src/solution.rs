//! The answer: a route, and what is known about it.

use std::fmt;

use crate::StopIndex;
use crate::proof::forgiving;

/// What a search found out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum Status {
    /// The route is proved best.
    Optimal,
    /// The route keeps every rule, but is not proved best.
    Feasible,
    /// It is proved that there is no route.
    Infeasible,
    /// No route was found, but there may be one.
    Unknown,
}

/// Why there is no route.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum Reason {
    /// This stop has no candidates.
    NoCandidates(StopIndex),
    /// The end cannot be reached from the start.
    EndUnreachable,
    /// No candidate of this stop lies on any way from the start to the end.
    StopUnreachable(StopIndex),
    /// There are too few places to give this stop one of its own.
    TooFewPlaces(StopIndex),
    /// Each stop can be reached, but not all of them in one route under the rules.
    Disconnected,
    /// The shortest route that was found costs more than the limit.
    #[non_exhaustive]
    OverLimit {
        /// The cost of that route.
        shortest: f64,
        /// Whether it is proved that no route costs less.
        proved: bool,
    },
    /// The heuristic, the time or the work budget gave out before a route was found.
    GaveUp,
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoCandidates(stop) => write!(f, "stop {} has no candidates", stop.index()),
            Self::EndUnreachable => f.write_str("the end cannot be reached from the start"),
            Self::StopUnreachable(stop) => write!(f, "stop {} cannot be reached", stop.index()),
            Self::TooFewPlaces(stop) => write!(f, "no place is left for stop {}", stop.index()),
            Self::Disconnected => f.write_str("no route joins all the stops"),
            Self::OverLimit { shortest, .. } => {
                write!(f, "the shortest route found costs {shortest}, which is over the limit")
            }
            Self::GaveUp => f.write_str("the search gave up before it found a route"),
        }
    }
}

/// The result of [`Solver::solve`](crate::Solver::solve).
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Solution {
    pub(crate) proved: bool,
    pub(crate) result: Result<Route, Reason>,
    pub(crate) bound: Option<f64>,
    pub(crate) limit: Option<f64>,
    pub(crate) work: u64,
}

impl Solution {
    pub(crate) fn with_route(route: Route, proved: bool, bound: Option<f64>) -> Self {
        Self { proved, result: Ok(route), bound, limit: None, work: 0 }
    }

    pub(crate) fn without_route(reason: Reason, proved: bool) -> Self {
        Self { proved, result: Err(reason), bound: None, limit: None, work: 0 }
    }

    /// A shortest route, judged by a limit that its search did not have.
    pub(crate) fn capped(self, limit: f64) -> Self {
        let shortest = match &self.result {
            Ok(route) if route.cost() > forgiving(limit) => route.cost(),
            _ => return Self { limit: Some(limit), ..self },
        };
        let result = Err(Reason::OverLimit { shortest, proved: self.proved });
        let proved = self.proved || self.bound.is_some_and(|bound| bound > forgiving(limit));
        Self { result, proved, limit: Some(limit), ..self }
    }

    /// Whether there is a route, and whether that is proved.
    pub fn status(&self) -> Status {
        match (&self.result, self.proved) {
            (Ok(_), true) => Status::Optimal,
            (Ok(_), false) => Status::Feasible,
            (Err(_), true) => Status::Infeasible,
            (Err(_), false) => Status::Unknown,
        }
    }

    /// The route, if one was found.
    pub fn route(&self) -> Option<&Route> {
        self.result.as_ref().ok()
    }

    /// Why there is no route, if none was found.
    pub fn reason(&self) -> Option<Reason> {
        self.result.as_ref().err().copied()
    }

    /// The best value of the goal that any route could have: a least cost, or a highest minimal
    /// or total score. The heuristics know none.
    pub fn bound(&self) -> Option<f64> {
        self.bound
    }

    /// The limit that applied, as a cost.
    pub fn limit(&self) -> Option<f64> {
        self.limit
    }

    /// The work done, in the unit of [`Solver::work_budget`](crate::Solver::work_budget).
    pub fn work(&self) -> u64 {
        self.work
    }
}

/// A route from the start, through one place for each stop, to the end.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Route {
    pub(crate) visits: Vec<Visit>,
    pub(crate) legs: Vec<f64>,
}

impl Route {
    /// The places, in visiting order.
    pub fn visits(&self) -> &[Visit] {
        &self.visits
    }

    /// The cost of each leg. There is one more leg than there are visits.
    pub fn legs(&self) -> &[f64] {
        &self.legs
    }

    /// The cost of the whole route.
    pub fn cost(&self) -> f64 {
        self.legs.iter().sum()
    }

    /// The lowest score of its places, or `None` if it has no stops.
    pub fn min_score(&self) -> Option<f64> {
        self.visits.iter().map(Visit::score).reduce(f64::min)
    }

    /// The sum of its places' scores.
    pub fn total_score(&self) -> f64 {
        self.visits.iter().fold(0.0, |total, visit| total + visit.score)
    }
}

/// A place on a [`Route`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Visit {
    pub(crate) stop: StopIndex,
    pub(crate) id: u64,
    pub(crate) score: f64,
}

impl Visit {
    /// The stop that it serves.
    pub fn stop(&self) -> StopIndex {
        self.stop
    }

    /// The id of its [`Candidate`](crate::Candidate).
    pub fn id(&self) -> u64 {
        self.id
    }

    /// Its score.
    pub fn score(&self) -> f64 {
        self.score
    }
}

//! The answer: a route, and what is known about it.

use std::fmt;

use crate::StopIndex;
use crate::problem::outline::each;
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
    /// There would be a route but for windows and opening hours, and this stop's are in the way.
    /// A route was found without it.
    #[non_exhaustive]
    Untimely {
        /// The stop.
        stop: StopIndex,
        /// Another departure, for which a route was found.
        instead: Option<Departure>,
    },
    /// Windows or opening hours rule out every route, and no one stop is to blame.
    #[non_exhaustive]
    Clash {
        /// Stops without all of which a route was found, as one bit each, the first stop's lowest.
        /// It is 0 if none was.
        stops: u64,
        /// Another departure, for which a route was found.
        instead: Option<Departure>,
        /// What the cheapest route costs if all is open, where even that is over the limit.
        over_limit: Option<f64>,
    },
    /// No route keeps to [`Problem::max_length`](crate::Problem::max_length).
    #[non_exhaustive]
    TooLong {
        /// The length of the cheapest route.
        length: f64,
    },
    /// No route ends within [`Clock::longest`](crate::Clock::longest), even if all is open.
    #[non_exhaustive]
    TooSlow {
        /// The time that the cheapest route then takes.
        elapsed: f64,
    },
    /// The heuristic, the time or the work budget gave out before a route was found.
    GaveUp,
}

/// A departure at which a trip would work, and how the stop that was in the way is then served.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Departure {
    /// When to leave.
    pub time: f64,
    /// The id of the place.
    pub id: u64,
    /// When the stay there begins.
    pub begin: f64,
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
            Self::Untimely { stop, instead } => {
                write!(f, "stop {} cannot be served in time", stop.index())?;
                instead.map_or(Ok(()), |other| write!(f, "; leaving at {} works", other.time))
            }
            Self::Clash { stops, instead, over_limit } => {
                let stops: Vec<_> = each(*stops).map(|stop| stop.to_string()).collect();
                match &stops[..] {
                    [] => f.write_str("the stops cannot be served in time")?,
                    _ => write!(f, "stops {} cannot be served in time", stops.join(", "))?,
                }
                if let Some(cost) = over_limit {
                    write!(
                        f,
                        ", and with no waiting a route costs {cost}, which is over the limit"
                    )?;
                }
                instead.map_or(Ok(()), |other| write!(f, "; leaving at {} works", other.time))
            }
            Self::TooLong { length } => {
                write!(f, "no route is short enough; the cheapest has a length of {length}")
            }
            Self::TooSlow { elapsed } => {
                write!(f, "no route ends soon enough; the cheapest takes {elapsed}")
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
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub(crate) others: Option<Others>,
}

/// The routes that were asked for besides the best.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Others {
    /// By stop.
    pub(crate) choices: Vec<Vec<Route>>,
    pub(crate) frontier: Vec<Route>,
    pub(crate) proved: bool,
}

impl Solution {
    pub(crate) fn with_route(route: Route, proved: bool, bound: Option<f64>) -> Self {
        Self { proved, result: Ok(route), bound, limit: None, work: 0, others: None }
    }

    pub(crate) fn without_route(reason: Reason, proved: bool) -> Self {
        Self { proved, result: Err(reason), bound: None, limit: None, work: 0, others: None }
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

    /// The next-best places for `stop`, best first, each as the best route that has it there. A
    /// place that serves a stop just like it is no choice. See
    /// [`Problem::choices`](crate::Problem::choices).
    pub fn choices(&self, stop: impl Into<StopIndex>) -> &[Route] {
        let stop = stop.into().index();
        self.others.as_ref().and_then(|others| others.choices.get(stop)).map_or(&[], Vec::as_slice)
    }

    /// The routes within the limit that serve as many stops as the best, and that no other beats
    /// in both cost and score, cheapest first. See [`Problem::frontier`](crate::Problem::frontier).
    pub fn frontier(&self) -> &[Route] {
        self.others.as_ref().map_or(&[], |others| &others.frontier)
    }

    /// Whether it is proved that the choices are the best, and that the frontier is whole.
    pub fn are_others_proved(&self) -> bool {
        self.others.as_ref().is_none_or(|others| others.proved)
    }

    /// The work done, in the unit of [`Solver::work_budget`](crate::Solver::work_budget).
    pub fn work(&self) -> u64 {
        self.work
    }
}

/// The base that a route uses.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Base {
    /// The id of its candidate.
    pub id: u64,
    /// Which of that one's doors it is.
    pub door: u32,
    /// With a clock, when the vehicle is left and when it is fetched.
    pub times: Option<[Times; 2]>,
}

/// A route from the start, through one place for each stop, to the end.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Route {
    pub(crate) visits: Vec<Visit>,
    pub(crate) legs: Vec<f64>,
    /// The cost, where that is not the sum of the legs.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub(crate) cost: Option<f64>,
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub(crate) elapsed: Option<f64>,
    /// The legs' lengths, if they are limited.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub(crate) length: Option<f64>,
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Vec::is_empty"))]
    pub(crate) skipped: Vec<StopIndex>,
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) base: Option<Box<Base>>,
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

    /// The cost of the whole route: the sum of its legs, or what a [`Clock`](crate::Clock) says.
    pub fn cost(&self) -> f64 {
        self.cost.unwrap_or_else(|| self.legs.iter().sum())
    }

    /// With a clock, the time from the departure to the end.
    pub fn elapsed(&self) -> Option<f64> {
        self.elapsed
    }

    /// The stops that it does not visit at all.
    pub fn skipped(&self) -> &[StopIndex] {
        &self.skipped
    }

    /// The first visit that serves `stop`, unless that is left out.
    pub fn visit(&self, stop: impl Into<StopIndex>) -> Option<&Visit> {
        let stop = stop.into();
        self.visits.iter().find(|visit| visit.stop == stop)
    }

    /// Where it leaves its vehicle, if its region has [`Bases`](crate::Bases).
    #[doc(hidden)]
    pub fn base(&self) -> Option<&Base> {
        self.base.as_deref()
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
    #[cfg_attr(
        feature = "serde",
        serde(default, skip_serializing_if = "crate::problem::outline::is_default")
    )]
    pub(crate) door: u32,
    pub(crate) score: f64,
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub(crate) times: Option<Times>,
}

/// When a [`Visit`] takes place, as times on the [`Clock`](crate::Clock).
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Times {
    /// When the traveller gets there.
    pub arrive: f64,
    /// When the stay begins, after any wait.
    pub begin: f64,
    /// When it ends.
    pub leave: f64,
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

    /// Which of the candidates with that id it is: see [`Candidate::at_door`](crate::Candidate::at_door).
    pub fn door(&self) -> u32 {
        self.door
    }

    /// Its score.
    pub fn score(&self) -> f64 {
        self.score
    }

    /// With a clock, when it takes place.
    pub fn times(&self) -> Option<Times> {
        self.times
    }
}

impl Times {
    /// These times, which count from the `departure`, on the clock.
    pub(crate) fn after(self, departure: f64) -> Self {
        let [arrive, begin, leave] = [self.arrive, self.begin, self.leave].map(|t| t + departure);
        Self { arrive, begin, leave }
    }
}

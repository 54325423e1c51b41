//! The question: ends, stops, goal, limit and rules.

use std::fmt;

use crate::{Candidates, Travel};

/// The most stops that a route can have.
pub const MAX_STOPS: usize = 64;

/// Which stop of a [`Problem`], counted from 0 in the order in which they were added.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StopIndex(usize);

impl StopIndex {
    /// The stop at this index.
    pub const fn new(index: usize) -> Self {
        Self(index)
    }

    /// The index.
    pub const fn index(self) -> usize {
        self.0
    }
}

impl From<usize> for StopIndex {
    fn from(index: usize) -> Self {
        Self(index)
    }
}

/// What makes a route best. Among routes that tie on a score, the cheapest is best.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Goal {
    /// The least cost.
    #[default]
    Shortest,
    /// The highest minimal score within the limit.
    Reliable,
    /// The highest total score within the limit. Totals within 10⁻¹⁰ of each other tie.
    Profitable,
}

impl fmt::Display for Goal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Shortest => "shortest",
            Self::Reliable => "reliable",
            Self::Profitable => "profitable",
        })
    }
}

/// The most that a route may cost.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Limit {
    /// This cost.
    Cost(f64),
    /// This many times the cost of the shortest route through the stops.
    Factor(f64),
    /// This much more than the shortest route through the stops.
    Extra(f64),
}

impl Limit {
    /// The limit as a cost, given that of the shortest route.
    pub fn resolve(self, shortest: f64) -> f64 {
        match self {
            Self::Cost(cost) => cost,
            Self::Factor(factor) if factor.is_infinite() => factor,
            Self::Factor(factor) => shortest * factor,
            Self::Extra(extra) => shortest + extra,
        }
    }
}

/// A route-search problem. [`Solver::solve`](crate::Solver::solve) checks it.
pub struct Problem<'a, T: Travel> {
    pub(crate) travel: &'a T,
    pub(crate) ends: [T::Site; 2],
    pub(crate) stops: Vec<&'a Candidates<T::Site>>,
    pub(crate) goal: Goal,
    pub(crate) limit: Option<Limit>,
    pub(crate) before: Vec<(StopIndex, StopIndex)>,
    pub(crate) in_order: bool,
    pub(crate) distinct: bool,
}

impl<'a, T: Travel> Problem<'a, T> {
    /// The shortest way from `start` to `end`, with no stops yet.
    pub fn new(travel: &'a T, start: T::Site, end: T::Site) -> Self {
        Self {
            travel,
            ends: [start, end],
            stops: Vec::new(),
            goal: Goal::default(),
            limit: None,
            before: Vec::new(),
            in_order: false,
            distinct: false,
        }
    }

    /// Adds a stop, to be served by one of `candidates`.
    ///
    /// One place may serve several stops. Stops that are given the very same `Candidates`, though,
    /// get different places.
    #[must_use]
    pub fn stop(self, candidates: &'a Candidates<T::Site>) -> Self {
        self.stops([candidates])
    }

    /// Adds several stops.
    #[must_use]
    pub fn stops(mut self, stops: impl IntoIterator<Item = &'a Candidates<T::Site>>) -> Self {
        self.stops.extend(stops);
        self
    }

    /// Sets the goal. All but [`Goal::Shortest`] need a limit.
    #[must_use]
    pub fn goal(self, goal: Goal) -> Self {
        Self { goal, ..self }
    }

    /// Sets the most that the route may cost.
    #[must_use]
    pub fn limit(self, limit: Limit) -> Self {
        Self { limit: Some(limit), ..self }
    }

    /// Has the route visit stop `first` at some time before stop `second`.
    #[must_use]
    pub fn before(mut self, first: impl Into<StopIndex>, second: impl Into<StopIndex>) -> Self {
        self.before.push((first.into(), second.into()));
        self
    }

    /// Whether the route must visit the stops in the order in which they were added.
    #[must_use]
    pub fn in_order(self, in_order: bool) -> Self {
        Self { in_order, ..self }
    }

    /// Whether every stop needs a place of its own.
    #[must_use]
    pub fn distinct(self, distinct: bool) -> Self {
        Self { distinct, ..self }
    }
}

impl<T: Travel> Clone for Problem<'_, T> {
    fn clone(&self) -> Self {
        Self { stops: self.stops.clone(), before: self.before.clone(), ..*self }
    }
}

impl<T: Travel> fmt::Debug for Problem<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Problem")
            .field("candidates", &self.stops.iter().map(|stop| stop.len()).collect::<Vec<_>>())
            .field("goal", &self.goal)
            .field("limit", &self.limit)
            .field("before", &self.before)
            .field("in_order", &self.in_order)
            .field("distinct", &self.distinct)
            .finish_non_exhaustive()
    }
}

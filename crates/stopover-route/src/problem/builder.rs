//! The question: ends, stops, goal, limit and rules.

use std::fmt;
use std::ops::RangeInclusive;

use crate::problem::clock::Hours;
use crate::problem::outline::Outline;
use crate::{Candidates, Clock, Goal, Limit, Most, Openings, StopIndex, Travel};

/// A route-search problem. [`Solver::solve`](crate::Solver::solve) checks it.
pub struct Problem<'a, T: Travel> {
    pub(crate) travel: &'a T,
    pub(crate) ends: [T::Site; 2],
    pub(crate) sets: Vec<&'a Candidates<T::Site>>,
    pub(crate) hours: Hours<'a>,
    pub(crate) outline: Outline,
}

impl<'a, T: Travel> Problem<'a, T> {
    /// The shortest way from `start` to `end`, with no stops yet.
    pub fn new(travel: &'a T, start: T::Site, end: T::Site) -> Self {
        Self {
            travel,
            ends: [start, end],
            sets: Vec::new(),
            hours: Hours::Shared(None),
            outline: Outline::default(),
        }
    }

    /// Adds a stop, to be served by one of `candidates`. One place may serve several stops.
    ///
    /// Given a reference that an earlier stop has too, this is [`repeat`](Self::repeat), and
    /// otherwise [`independent_stop`](Self::independent_stop). Where two stops have the same
    /// places, use those: they mean the same for a clone as for its original.
    #[must_use]
    pub fn stop(self, candidates: &'a Candidates<T::Site>) -> Self {
        let is_same = |&set: &usize| std::ptr::eq(self.sets[set], candidates);
        match self.outline.stops.iter().position(is_same) {
            Some(earlier) => self.repeat(earlier),
            None => self.independent_stop(candidates),
        }
    }

    /// Adds several stops, each as by [`stop`](Self::stop).
    #[must_use]
    pub fn stops(self, stops: impl IntoIterator<Item = &'a Candidates<T::Site>>) -> Self {
        stops.into_iter().fold(self, Self::stop)
    }

    /// Adds a stop whose place may serve other stops too, even if they have the same candidates.
    #[must_use]
    pub fn independent_stop(mut self, candidates: &'a Candidates<T::Site>) -> Self {
        self.outline.stops.push(self.sets.len());
        self.sets.push(candidates);
        self
    }

    /// Adds a stop with the candidates of an earlier one, and a different place: a second bakery.
    #[must_use]
    pub fn repeat(mut self, stop: impl Into<StopIndex>) -> Self {
        self.outline.repeat(stop.into());
        self
    }

    /// Sets the goal. All but [`Goal::Shortest`] need a limit.
    #[must_use]
    pub fn goal(mut self, goal: Goal) -> Self {
        self.outline.goal = goal;
        self
    }

    /// Sets the most that the route may cost.
    #[must_use]
    pub fn limit(mut self, limit: Limit) -> Self {
        self.outline.limit = Some(limit);
        self
    }

    /// Has the route visit stop `first` at some time before stop `second`.
    #[must_use]
    pub fn before(mut self, first: impl Into<StopIndex>, second: impl Into<StopIndex>) -> Self {
        self.outline.before.push((first.into(), second.into()));
        self
    }

    /// Whether the route must visit the stops in the order in which they were added.
    #[must_use]
    pub fn in_order(mut self, in_order: bool) -> Self {
        self.outline.in_order = in_order;
        self
    }

    /// Whether every stop needs a place of its own.
    #[must_use]
    pub fn distinct(mut self, distinct: bool) -> Self {
        self.outline.distinct = distinct;
        self
    }

    /// Has the route visit `stop` before all others.
    #[must_use]
    pub fn first(mut self, stop: impl Into<StopIndex>) -> Self {
        self.outline.first = Some(stop.into());
        self
    }

    /// Has the route visit `stop` after all others.
    #[must_use]
    pub fn last(mut self, stop: impl Into<StopIndex>) -> Self {
        self.outline.last = Some(stop.into());
        self
    }

    /// Whether the route ends at its last stop. The problem's end then plays no part, and the
    /// route's last leg costs nothing.
    #[must_use]
    pub fn open_end(mut self, open_end: bool) -> Self {
        self.outline.open_end = open_end;
        self
    }

    /// Lets the route leave `stop` out. Unless [`most`](Self::most) says otherwise, serving more stops
    /// comes first, then the goal, then the cost. Order rules that run through a stop still bind the others when it is left out.
    #[must_use]
    pub fn optional(mut self, stop: impl Into<StopIndex>) -> Self {
        self.outline.optional.push(stop.into());
        self
    }

    /// Has `stop` served by so many different places: `3..=3`, `2..=5`, or `0..=usize::MAX` for as many
    /// as fit. Each visit has the stop's stay, window and order rules.
    ///
    /// A route has at most [`MAX_STOPS`](crate::MAX_STOPS) visits, and is not called optimal if that
    /// cap may have cost something. A relative limit counts from the shortest route with the least of
    /// each count. A counted stop has no [`choices`](Self::choices).
    ///
    /// ```
    /// use stopover_route::{Goal, Limit, Most, Point, Problem, Solver, Space, Straight};
    ///
    /// let plane = Straight::new(Space::Plane);
    /// let sight = |id, x, score| (id, Point::new(x, 0.0), score);
    /// let sights = plane.candidates([sight(1, -1.0, 0.2), sight(2, -2.0, 0.2), sight(3, 4.0, 0.9)])?;
    /// let hotel = plane.site(Point::new(0.0, 0.0))?;
    /// let walk = Problem::new(&plane, hotel, hotel).stop(&sights).count(0, 0..=usize::MAX);
    /// let walk = walk.goal(Goal::Profitable).limit(Limit::Cost(8.0));
    ///
    /// let many = Solver::new().solve(&walk)?;
    /// assert_eq!(many.route().map(|route| route.visits().len()), Some(2));
    /// let best = Solver::new().solve(&walk.most(Most::Score))?;
    /// assert_eq!(best.route().map(|route| route.total_score()), Some(0.9));
    /// # Ok::<(), stopover_route::Error>(())
    /// ```
    #[must_use]
    pub fn count(mut self, stop: impl Into<StopIndex>, count: RangeInclusive<usize>) -> Self {
        self.outline.counts.push((stop.into(), count));
        self
    }

    /// Sets what comes first when stops or visits may be left out.
    #[must_use]
    pub fn most(mut self, most: Most) -> Self {
        self.outline.most = most;
        self
    }

    /// Starts a clock, so that the route has a timetable.
    #[must_use]
    pub fn clock(mut self, clock: Clock) -> Self {
        self.outline.clock = Some(clock);
        self
    }

    /// Has each place open for the whole of its stay. This needs a [`clock`](Self::clock).
    #[must_use]
    pub fn hours(self, hours: &'a Openings) -> Self {
        Self { hours: Hours::Shared(Some(hours)), ..self }
    }

    /// Sets the most that the legs' [lengths](Travel::measure) may add up to, whatever they cost.
    /// For a second limit on time, see [`Clock::longest`].
    #[must_use]
    pub fn max_length(mut self, length: f64) -> Self {
        self.outline.max_length = Some(if length == f64::INFINITY { f64::MAX } else { length });
        self
    }

    /// Asks for up to `count` next-best places for each stop, as
    /// [`Solution::choices`](crate::Solution::choices).
    #[must_use]
    pub fn choices(mut self, count: usize) -> Self {
        self.outline.choices = count;
        self
    }

    /// Asks for the routes that no other beats in both cost and the goal's score, `most` at most,
    /// as [`Solution::frontier`](crate::Solution::frontier).
    #[must_use]
    pub fn frontier(mut self, most: usize) -> Self {
        self.outline.frontier = most;
        self
    }
}

impl<T: Travel> Clone for Problem<'_, T> {
    fn clone(&self) -> Self {
        Self { sets: self.sets.clone(), outline: self.outline.clone(), ..*self }
    }
}

impl<T: Travel> fmt::Debug for Problem<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Problem")
            .field("candidates", &self.sets.iter().map(|set| set.len()).collect::<Vec<_>>())
            .field("outline", &self.outline)
            .finish_non_exhaustive()
    }
}

/// A [`Problem`] that owns its candidates and has no travel costs, so that it can be kept or, with
/// the feature `serde`, stored. Make one with [`From`].
#[derive(Clone, Debug)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(bound(deserialize = "S: Copy + serde::Deserialize<'de>"))
)]
pub struct OwnedProblem<S> {
    ends: [S; 2],
    sets: Vec<Candidates<S>>,
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    hours: Option<Openings>,
    outline: Outline,
}

impl<S: Copy> OwnedProblem<S> {
    /// The problem, with the costs of `travel`.
    pub fn over<'a, T: Travel<Site = S>>(&'a self, travel: &'a T) -> Problem<'a, T> {
        let (sets, outline) = (self.sets.iter().collect(), self.outline.clone());
        Problem {
            travel,
            ends: self.ends,
            sets,
            hours: Hours::Shared(self.hours.as_ref()),
            outline,
        }
    }
}

impl<T: Travel> From<Problem<'_, T>> for OwnedProblem<T::Site> {
    fn from(Problem { ends, sets, hours, outline, .. }: Problem<'_, T>) -> Self {
        Self {
            ends,
            sets: sets.into_iter().cloned().collect(),
            hours: hours.shared().cloned(),
            outline,
        }
    }
}

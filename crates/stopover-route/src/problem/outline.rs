//! A problem apart from its places: the stops, the goal, the limit and the rules.

use std::ops::RangeInclusive;

use super::count::{Count, Filling, Most};
use crate::{Algorithm, Clock, Error, Goal, Limit, MAX_STOPS, StopIndex};

/// A set of stops, a bit for each.
pub(crate) type Stops = u64;

/// The stops of a set, in ascending order.
pub(crate) fn each(mut stops: Stops) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let stop = (stops != 0).then(|| stops.trailing_zeros() as usize);
        stops &= stops.wrapping_sub(1);
        stop
    })
}

/// How one stop relates to the others. `earlier` and `later` are transitive.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rules {
    pub(crate) earlier: Stops,
    pub(crate) later: Stops,
    /// The stops that it may not share a place with.
    pub(crate) rivals: Stops,
    /// The earlier-listed stops that could swap roles with it in any route.
    pub(crate) equivalent: Stops,
}

impl Rules {
    /// The rules of `visits`, each of which is of one of the stops that have these `rules`.
    pub(crate) fn of_visits(rules: &[Self], visits: &[usize]) -> Vec<Self> {
        let among = |stops: Stops| {
            visits.iter().rev().fold(0, |visits, stop| visits << 1 | stops >> stop & 1)
        };
        let own = |(visit, &stop): (usize, &usize)| {
            let (Self { earlier, later, rivals, equivalent }, twins) =
                (rules[stop], among(1 << stop));
            Self {
                earlier: among(earlier),
                later: among(later),
                rivals: among(rivals) | twins & !(1 << visit),
                equivalent: among(equivalent) | twins & ((1 << visit) - 1),
            }
        };
        visits.iter().enumerate().map(own).collect()
    }
}

/// How one of the searches for an answer departs from what was asked.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Variant {
    /// The stops that are left out.
    pub(crate) absent: Stops,
    pub(crate) filling: Filling,
    /// The stops whose windows and opening hours do not count.
    pub(crate) lifted: Stops,
    /// A stop, and the places that may not serve it.
    pub(crate) barred: Option<(usize, Vec<u64>)>,
    /// Whether bounds pass for costs, so that more stops can only be harder to fit.
    pub(crate) relaxed: bool,
    /// Whether only the legs count as cost, though they are the clock's durations.
    pub(crate) waits_are_free: bool,
    /// Whether the limit is the cost of a route that is known, and so as good as a first route.
    pub(crate) is_limit_met: bool,
}

/// What is asked of [`Regions`](crate::Regions), whichever candidates there turn out to be. Each field
/// means what the method of that name does for a [`Problem`](crate::Problem).
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct Outline {
    /// The number of each stop's set of candidates. Stops of one set get different places.
    pub stops: Vec<usize>,
    /// What makes a route best.
    pub goal: Goal,
    /// The most that it may cost.
    pub limit: Option<Limit>,
    /// The first of each pair is visited before the second.
    pub before: Vec<(StopIndex, StopIndex)>,
    /// Whether the stops are visited as listed.
    pub in_order: bool,
    /// Whether stops of different sets need different places too.
    pub distinct: bool,
    /// Whether the route ends at its last stop.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "is_default"))]
    pub open_end: bool,
    /// The stop that comes before all others.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "is_default"))]
    pub first: Option<StopIndex>,
    /// The stop that comes after all others.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "is_default"))]
    pub last: Option<StopIndex>,
    /// The stops that may be left out.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "is_default"))]
    pub optional: Vec<StopIndex>,
    /// The stops that are served by other numbers of places than one.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "is_default"))]
    pub counts: Vec<(StopIndex, RangeInclusive<usize>)>,
    /// What comes first when stops or visits may be left out.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "is_default"))]
    pub most: Most,
    /// The departure, stays and windows.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "is_default"))]
    pub clock: Option<Clock>,
    /// The most that the legs' lengths may add up to.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "is_default"))]
    pub max_length: Option<f64>,
    /// How many other places to find for each stop.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "is_default"))]
    pub choices: usize,
    /// The most routes of the frontier to find.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "is_default"))]
    pub frontier: usize,
    /// Whether any route will do, and no reason is wanted if there is none.
    #[doc(hidden)]
    #[cfg_attr(feature = "serde", serde(skip))]
    pub is_probe: bool,
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) variant: Variant,
    /// A stop that was repeated before it was there.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    unknown: Option<StopIndex>,
}

#[cfg(feature = "serde")]
pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl Outline {
    /// The shortest route through so many stops, each with a set of its own. Set the fields for more.
    pub fn new(stops: usize) -> Self {
        Self { stops: (0..stops).collect(), ..Self::default() }
    }

    /// The same for another goal. Only the profitable one can put its score first.
    pub(crate) fn for_goal(&self, goal: Goal) -> Self {
        let most = if goal == Goal::Profitable { self.most } else { Most::Stops };
        Self { goal, most, ..self.clone() }
    }

    pub(crate) fn all(&self) -> Stops {
        Stops::MAX.checked_shr(MAX_STOPS.saturating_sub(self.stops.len()) as u32).unwrap_or(0)
    }

    /// The stops that this variant serves.
    pub(crate) fn present(&self) -> Stops {
        self.all() & !self.variant.absent
    }

    pub(crate) fn optional_stops(&self) -> Stops {
        self.optional.iter().fold(0, |stops, stop| stops | 1 << stop.index())
    }

    pub(crate) fn count(&self, stop: usize) -> Count {
        let counted = self.counts.iter().rfind(|count| count.0.index() == stop);
        let [least, most] = counted.map_or([1; 2], |(_, count)| [*count.start(), *count.end()]);
        // One more than a route can have, so that a search sees when that cap is in its way.
        let most = most.min(MAX_STOPS + 1);
        Count { least, most, is_optional: self.optional.contains(&stop.into()) }
    }

    /// Whether the number of visits is open in a way that only a search that chooses it can settle.
    pub(crate) fn has_open_count(&self) -> bool {
        let is_open =
            |count: Count| count.least < count.most || count.is_optional && count.most > 1;
        self.counts.iter().any(|count| is_open(self.count(count.0.index())))
            || self.most == Most::Score && !self.optional.is_empty()
    }

    /// The stop of each visit that this variant makes. One that chooses its visits has each stop once.
    pub(crate) fn visits(&self) -> impl Iterator<Item = usize> {
        let times = |stop| match self.variant.filling {
            _ if self.counts.is_empty() => 1,
            Filling::Least => self.count(stop).least,
            Filling::Most => self.count(stop).most,
            Filling::Free | Filling::FreeAmongFew => 1,
        };
        each(self.present()).flat_map(move |stop| std::iter::repeat_n(stop, times(stop)))
    }

    /// The time that every route of this variant spends in stays.
    pub(crate) fn least_stays(&self) -> f64 {
        let times = |stop| match self.variant.filling.is_free().then(|| self.count(stop)) {
            Some(count) if count.is_optional => 0.0,
            Some(count) => count.least as f64,
            None => 1.0,
        };
        let visits = self.clock.iter().flat_map(|_| self.visits());
        visits.fold(0.0, |stays, stop| stays + times(stop) * self.stay(stop))
    }

    /// Whether anything but its cost and the order rules can rule a route out.
    pub(crate) fn is_timed(&self) -> bool {
        self.clock.is_some() || self.max_length.is_some()
    }

    /// Whether a route's cost is the time until it ends.
    pub(crate) fn costs_time(&self) -> bool {
        !self.variant.waits_are_free
            && self.clock.as_ref().is_some_and(|clock| !clock.minimizes_travel)
    }

    pub(crate) fn stay(&self, stop: usize) -> f64 {
        self.clock.as_ref().map_or(0.0, |clock| clock.stay_at(stop))
    }

    /// The places that may not serve `stop`.
    pub(crate) fn barred(&self, stop: usize) -> &[u64] {
        self.variant.barred.as_ref().filter(|own| own.0 == stop).map_or(&[], |own| &own.1)
    }

    /// Whether two stops ask the same of their places, order rules apart.
    pub(crate) fn are_alike(&self, a: usize, b: usize) -> bool {
        let demands = |stop: usize| {
            let window = self.clock.as_ref().and_then(|clock| clock.window_at(stop));
            let lifted = self.variant.lifted >> stop & 1;
            (self.stops[stop], self.stay(stop), window, lifted, self.barred(stop))
        };
        demands(a) == demands(b)
    }

    /// Adds a stop with the set of an earlier one.
    pub(crate) fn repeat(&mut self, stop: StopIndex) {
        match self.stops.get(stop.index()) {
            Some(&set) => self.stops.push(set),
            None => self.unknown = Some(stop),
        }
    }

    /// Finds every fault that a solver would, short of those of the candidates.
    #[doc(hidden)]
    pub fn check(&self, algorithm: Algorithm) -> Result<(), Error> {
        self.rules(usize::MAX)?;
        self.check_goal(algorithm)
    }

    pub(crate) fn check_goal(&self, algorithm: Algorithm) -> Result<(), Error> {
        let goal = self.goal;
        if let Some(length) = self.max_length.filter(|length| length.is_nan() || *length < 0.0) {
            return Err(Error::Limit(Limit::Cost(length)));
        }
        match self.limit {
            _ if !algorithm.serves(goal) => Err(Error::WrongGoal { algorithm, goal }),
            _ if self.most == Most::Score && goal != Goal::Profitable => Err(Error::MostGoal),
            _ if algorithm != Algorithm::Exact && self.has_open_count() => Err(Error::OpenCount),
            _ if self.frontier > 0 && goal == Goal::Shortest => Err(Error::FrontierGoal),
            None if goal != Goal::Shortest => Err(Error::MissingLimit(goal)),
            Some(limit @ (Limit::Cost(number) | Limit::Factor(number) | Limit::Extra(number)))
                if number.is_nan() || number < 0.0 =>
            {
                Err(Error::Limit(limit))
            }
            _ => Ok(()),
        }
    }

    /// Each stop's rules, where there are so many `sets` of candidates.
    pub(crate) fn rules(&self, sets: usize) -> Result<Vec<Rules>, Error> {
        if self.stops.len() > MAX_STOPS {
            return Err(Error::TooManyStops(self.stops.len()));
        }
        let setless = self.stops.iter().position(|&set| set >= sets).map(StopIndex::new);
        let counted = self.counts.iter().map(|count| &count.0);
        let mut named =
            self.optional.iter().chain(counted).chain(&self.first).chain(&self.last).copied();
        let unknown = self.unknown.or_else(|| named.find(|stop| stop.index() >= self.stops.len()));
        if let Some(stop) = unknown.or(setless) {
            return Err(Error::UnknownStop(stop));
        }
        self.check_counts()?;
        self.clock.iter().try_for_each(|clock| clock.check(self.stops.len()))?;
        let mut rules = self.order_rules()?;
        for stop in 0..rules.len() {
            for other in 0..stop {
                let same = self.stops[stop] == self.stops[other];
                if same || self.distinct {
                    rules[stop].rivals |= 1 << other;
                    rules[other].rivals |= 1 << stop;
                }
                let order = |stop: usize| (rules[stop].earlier, rules[stop].later);
                if same && order(stop) == order(other) && self.are_alike(stop, other) {
                    rules[stop].equivalent |= 1 << other;
                }
            }
        }
        Ok(rules)
    }

    fn check_counts(&self) -> Result<(), Error> {
        if let Some((stop, _)) = self.counts.iter().find(|it| it.1.is_empty() || *it.1.end() == 0) {
            return Err(Error::Count(*stop));
        }
        let stops = each(self.all()).take_while(|_| !self.counts.is_empty());
        match stops.fold(0, |visits: usize, stop| visits.saturating_add(self.count(stop).least)) {
            ..=MAX_STOPS => Ok(()),
            visits => Err(Error::TooManyStops(visits)),
        }
    }

    fn order_rules(&self) -> Result<Vec<Rules>, Error> {
        let count = self.stops.len();
        let listed = (1..if self.in_order { count } else { 0 }).map(|i| ((i - 1).into(), i.into()));
        let mut rules = vec![Rules::default(); count];
        let mut direct: Vec<Stops> = vec![0; count];
        let others =
            |own: StopIndex| (0..count).map(StopIndex::new).filter(move |&stop| stop != own);
        let first = self.first.into_iter().flat_map(|own| others(own).map(move |stop| (own, stop)));
        let last = self.last.into_iter().flat_map(|own| others(own).map(move |stop| (stop, own)));
        for (first, second) in listed.chain(first).chain(last).chain(self.before.iter().copied()) {
            if let Some(unknown) = [first, second].into_iter().find(|stop| stop.index() >= count) {
                return Err(Error::UnknownStop(unknown));
            }
            let (first, second) = (first.index(), second.index());
            let (earlier, later) =
                (rules[first].earlier | 1 << first, rules[second].later | 1 << second);
            if later & 1 << first != 0 {
                let toward_first = |&stop: &usize| each(direct[stop] & earlier).next();
                let path = std::iter::successors(Some(second), toward_first);
                return Err(Error::Cycle(path.map(StopIndex::new).collect()));
            }
            direct[first] |= 1 << second;
            each(earlier).for_each(|stop| rules[stop].later |= later);
            each(later).for_each(|stop| rules[stop].earlier |= earlier);
        }
        Ok(rules)
    }
}

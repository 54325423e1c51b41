//! A problem apart from its places: the stops, the goal, the limit and the rules.

use crate::{Algorithm, Error, Goal, Limit, MAX_STOPS, StopIndex};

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

/// What is asked, whichever candidates there turn out to be.
#[doc(hidden)]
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
    /// A stop that was repeated before it was there.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    unknown: Option<StopIndex>,
}

impl Outline {
    /// Adds a stop with the set of an earlier one.
    pub(crate) fn repeat(&mut self, stop: StopIndex) {
        match self.stops.get(stop.index()) {
            Some(&set) => self.stops.push(set),
            None => self.unknown = Some(stop),
        }
    }

    /// Finds every fault that a solver would, short of those of the candidates.
    pub fn check(&self, algorithm: Algorithm) -> Result<(), Error> {
        self.rules(usize::MAX)?;
        self.check_goal(algorithm)
    }

    pub(crate) fn check_goal(&self, algorithm: Algorithm) -> Result<(), Error> {
        let goal = self.goal;
        match self.limit {
            _ if !algorithm.serves(goal) => Err(Error::WrongGoal { algorithm, goal }),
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
        if let Some(stop) = self.unknown.or(setless) {
            return Err(Error::UnknownStop(stop));
        }
        let mut rules = self.order_rules()?;
        for stop in 0..rules.len() {
            for other in 0..stop {
                let same = self.stops[stop] == self.stops[other];
                if same || self.distinct {
                    rules[stop].rivals |= 1 << other;
                    rules[other].rivals |= 1 << stop;
                }
                let order = |stop: usize| (rules[stop].earlier, rules[stop].later);
                if same && order(stop) == order(other) {
                    rules[stop].equivalent |= 1 << other;
                }
            }
        }
        Ok(rules)
    }

    fn order_rules(&self) -> Result<Vec<Rules>, Error> {
        let count = self.stops.len();
        let listed = (1..if self.in_order { count } else { 0 }).map(|i| ((i - 1).into(), i.into()));
        let mut rules = vec![Rules::default(); count];
        let mut direct: Vec<Stops> = vec![0; count];
        for (first, second) in listed.chain(self.before.iter().copied()) {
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

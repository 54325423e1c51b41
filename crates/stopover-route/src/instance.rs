//! A problem in the form that the algorithms use: checked, with its rules as bit sets.

use std::collections::HashMap;

use stopover_geo::Window;

use crate::outline::{Rules, Stops, each};
use crate::{Candidates, Error, MAX_STOPS, Problem, Reason, Travel};

pub(crate) struct Instance<'a, T: Travel> {
    pub(crate) travel: &'a T,
    pub(crate) ends: [T::Site; 2],
    pub(crate) sets: Vec<&'a Candidates<T::Site>>,
    pub(crate) rules: Vec<Rules>,
    /// No route uses a candidate that scores less.
    pub(crate) floor: f64,
}

impl<'a, T: Travel> Instance<'a, T> {
    pub(crate) fn new(problem: &Problem<'a, T>) -> Result<Self, Error> {
        let (travel, outline) = (problem.travel, &problem.outline);
        let rules = outline.rules(problem.sets.len())?;
        let sets: Vec<_> = outline.stops.iter().map(|&set| problem.sets[set]).collect();
        if !problem.ends.iter().all(|&end| travel.contains(end)) {
            return Err(Error::UnknownEnd);
        }
        for set in &problem.sets {
            if let Some(lost) = set.as_slice().iter().find(|item| !travel.contains(item.site)) {
                return Err(Error::UnknownSite { id: lost.id });
            }
        }
        Ok(Self { travel, ends: problem.ends, sets, rules, floor: 0.0 })
    }

    pub(crate) fn len(&self) -> usize {
        self.sets.len()
    }

    pub(crate) fn all(&self) -> Stops {
        Stops::MAX.checked_shr((MAX_STOPS - self.len()) as u32).unwrap_or(0)
    }

    /// The same problem over other candidates, for which stops are no longer interchangeable.
    pub(crate) fn over<'b>(&'b self, sets: &'b [Candidates<T::Site>]) -> Instance<'b, T> {
        let rules = self.rules.iter().map(|&rules| Rules { equivalent: 0, ..rules }).collect();
        let sets = sets.iter().collect();
        Instance { travel: self.travel, ends: self.ends, sets, rules, floor: self.floor }
    }

    /// The same problem without the candidates that score below `floor`.
    pub(crate) fn above(&self, floor: f64) -> Self {
        Self { sets: self.sets.clone(), rules: self.rules.clone(), floor, ..*self }
    }

    /// The same problem with equivalent stops visited in the order of their listing, which loses no route but
    /// spares the search every other way of labelling it.
    pub(crate) fn without_symmetry(&self) -> Self {
        let mut ordered = self.above(self.floor);
        for (stop, rules) in self.rules.iter().enumerate() {
            ordered.rules[stop].earlier |= rules.equivalent;
            each(rules.equivalent).for_each(|other| ordered.rules[other].later |= 1 << stop);
        }
        ordered
    }

    /// For each stop, the candidates that fit under `limit` when they are the only stop.
    pub(crate) fn within(&self, limit: f64) -> Vec<Candidates<T::Site>> {
        let near = |set: &&Candidates<T::Site>| {
            let mut found = Vec::new();
            let [start, end] = self.ends;
            let window = Window::new(limit.min(f64::MAX), self.floor);
            self.travel.detours(set, start, end, window, |at, _, _| found.push(at));
            found.sort_unstable();
            set.subset(found.into_iter().map(|at| set.as_slice()[at]).collect())
        };
        self.sets.iter().map(near).collect()
    }

    /// A reason why there is no route that takes no search to see.
    pub(crate) fn plain_obstacle(&self) -> Option<Reason> {
        if let Some(stop) = self.sets.iter().position(|set| set.is_empty()) {
            return Some(Reason::NoCandidates(stop.into()));
        }
        if !self.travel.bound(self.ends[0], self.ends[1]).is_finite() {
            return Some(Reason::EndUnreachable);
        }
        self.stop_without_a_place().map(|stop| Reason::TooFewPlaces(stop.into()))
    }

    /// Why a search with no limit found no route.
    pub(crate) fn disconnection(&self) -> Reason {
        match self.within(f64::INFINITY).iter().position(Candidates::is_empty) {
            Some(stop) => Reason::StopUnreachable(stop.into()),
            None => Reason::Disconnected,
        }
    }

    /// Matches rivals to places of their own. A search would try every order before it gave up.
    fn stop_without_a_place(&self) -> Option<usize> {
        let mut unchecked = self.all();
        while let Some(first) = each(unchecked).next() {
            let group = self.rules[first].rivals | 1 << first;
            unchecked &= !group;
            if group.count_ones() > 1 {
                let mut holders = HashMap::new();
                let unmatched = each(group).find(|&stop| !self.claim(stop, &mut holders, &mut 0));
                if unmatched.is_some() {
                    return unmatched;
                }
            }
        }
        None
    }

    /// Finds `stop` a place, moving other stops to other places if it must.
    fn claim(&self, stop: usize, holders: &mut HashMap<u64, usize>, moved: &mut Stops) -> bool {
        *moved |= 1 << stop;
        let ids = || self.sets[stop].as_slice().iter().map(|candidate| candidate.id);
        let place = ids().find(|id| !holders.contains_key(id)).or_else(|| {
            ids().find(|id| {
                let holder = holders[id];
                *moved & 1 << holder == 0 && self.claim(holder, holders, moved)
            })
        });
        place.map(|id| holders.insert(id, stop)).is_some()
    }
}

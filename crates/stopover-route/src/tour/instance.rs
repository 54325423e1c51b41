//! A problem in the form that the algorithms use: checked, with its rules as bit sets.

use std::collections::HashMap;
use std::sync::Arc;

use stopover_geo::Window;

use crate::problem::count::Count;
use crate::problem::outline::{Outline, Rules, Stops, each};
use crate::tour::timing::Timing;
use crate::travel::candidates::Pick;
use crate::{Candidates, Error, MAX_STOPS, Problem, Reason, StopIndex, Travel};

pub(crate) struct Instance<'a, T: Travel> {
    pub(crate) travel: &'a T,
    pub(crate) start: T::Site,
    /// `None` if the route ends at its last stop.
    pub(crate) end: Option<T::Site>,
    pub(crate) sets: Vec<&'a Candidates<T::Site>>,
    pub(crate) rules: Vec<Rules>,
    /// No route uses a candidate that scores less.
    pub(crate) floor: f64,
    pub(crate) timing: Option<Arc<Timing<'a>>>,
    /// What was asked. Each of its [visits](Outline::visits) is a stop here.
    pub(crate) outline: &'a Outline,
}

impl<'a, T: Travel> Instance<'a, T> {
    /// `unbarred` is what is left to the stop that has places barred.
    pub(crate) fn new(
        problem: &'a Problem<'a, T>,
        unbarred: Option<&'a Candidates<T::Site>>,
    ) -> Result<Self, Error> {
        let (travel, outline) = (problem.travel, &problem.outline);
        let mut rules = outline.rules(problem.sets.len())?;
        if outline.variant.absent != 0 || !outline.counts.is_empty() {
            rules = Rules::of_visits(&rules, &Vec::from_iter(outline.visits()));
        }
        let set = |stop: usize| {
            let own = unbarred.filter(|_| !outline.barred(stop).is_empty());
            own.unwrap_or(problem.sets[outline.stops[stop]])
        };
        let sets: Vec<_> = outline.visits().map(set).collect();
        let (start, end) = (problem.ends[0], (!outline.open_end).then_some(problem.ends[1]));
        if !end.into_iter().chain([start]).all(|end| travel.contains(end)) {
            return Err(Error::UnknownEnd);
        }
        for set in &problem.sets {
            if let Some(lost) = set.as_slice().iter().find(|item| !travel.contains(item.site)) {
                return Err(Error::UnknownSite { id: lost.id });
            }
        }
        let timing = Timing::new(outline, problem.hours).map(|mut timing| {
            timing.release(travel, start, &sets);
            Arc::new(timing)
        });
        Ok(Self { travel, start, end, sets, rules, floor: 0.0, timing, outline })
    }

    /// The problem's number for one of these stops.
    pub(crate) fn name(&self, stop: usize) -> StopIndex {
        let is_same = self.outline.variant.absent == 0 && self.outline.counts.is_empty();
        if is_same { stop } else { self.outline.visits().nth(stop).unwrap_or(stop) }.into()
    }

    /// Whether the search chooses how many visits each stop gets.
    pub(crate) fn is_free(&self) -> bool {
        self.outline.variant.filling.is_free()
    }

    pub(crate) fn count(&self, stop: usize) -> Count {
        if self.is_free() { self.outline.count(self.name(stop).index()) } else { Count::ONE }
    }

    /// The two sites of a leg of the route through `picks`. Leg `i` leads to pick `i`.
    #[inline]
    pub(crate) fn leg(&self, picks: &[Pick<T::Site>], leg: usize) -> (T::Site, Option<T::Site>) {
        let site = |at: usize| picks.get(at).map(|pick| pick.place.site);
        (site(leg.wrapping_sub(1)).unwrap_or(self.start), site(leg).or(self.end))
    }

    /// [`Travel::bound`], where the way to an open end costs nothing.
    #[inline]
    pub(crate) fn bound(&self, from: T::Site, to: Option<T::Site>) -> f64 {
        to.map_or(0.0, |to| self.travel.bound(from, to))
    }

    #[inline]
    pub(crate) fn bound_into(&self, from: T::Site, to: Option<T::Site>) -> f64 {
        to.map_or(0.0, |to| self.travel.bound_into(from, to))
    }

    /// [`Travel::detours`], on a leg that may lead to an open end.
    #[inline]
    pub(crate) fn detours(
        &self,
        set: &Candidates<T::Site>,
        (from, to): (T::Site, Option<T::Site>),
        window: Window,
        mut visit: impl FnMut(usize, f64, &mut Window),
    ) {
        match to {
            Some(to) => self.travel.detours(set, from, to, window, visit),
            None => self.travel.ways_out(set, from, window, &mut visit),
        }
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
        Instance { sets, rules, timing: self.timing.clone(), ..*self }
    }

    /// The same problem without the candidates that score below `floor`.
    pub(crate) fn above(&self, floor: f64) -> Self {
        Self {
            sets: self.sets.clone(),
            rules: self.rules.clone(),
            timing: self.timing.clone(),
            floor,
            ..*self
        }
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
            let window = Window::new(limit.min(f64::MAX), self.floor);
            self.detours(set, (self.start, self.end), window, |at, _, _| found.push(at));
            found.sort_unstable();
            set.only(found)
        };
        self.sets.iter().map(near).collect()
    }

    /// A reason why there is no route that takes no search to see.
    pub(crate) fn plain_obstacle(&self) -> Option<Reason> {
        let lacks = |&stop: &usize| self.sets[stop].is_empty() && !self.count(stop).allows(0);
        if let Some(stop) = (0..self.len()).find(lacks) {
            return Some(Reason::NoCandidates(self.name(stop)));
        }
        if !self.bound(self.start, self.end).is_finite() {
            return Some(Reason::EndUnreachable);
        }
        self.stop_without_a_place().map(|stop| Reason::TooFewPlaces(self.name(stop)))
    }

    /// Why a search with no limit found no route.
    pub(crate) fn disconnection(&self) -> Reason {
        match self.within(f64::INFINITY).iter().position(Candidates::is_empty) {
            Some(stop) => Reason::StopUnreachable(self.name(stop)),
            None => Reason::Disconnected,
        }
    }

    /// Matches rivals to places of their own. A search would try every order before it gave up.
    fn stop_without_a_place(&self) -> Option<usize> {
        let mut unchecked = if self.is_free() { 0 } else { self.all() };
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

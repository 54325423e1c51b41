//! A route under construction, and the ways to insert a stop into it.

use std::ops::RangeInclusive;

use stopover_geo::Window;

use crate::budget::{Budget, STEP};
use crate::problem::outline::{Stops, each};
use crate::proof::{DETOUR_ROUNDING, LIMIT_TIE};
use crate::tour::insertion::Insertion;
use crate::tour::instance::Instance;
use crate::tour::schedule::{Call, Schedule, Timetable};
use crate::travel::candidates::Pick;
use crate::{Candidate, Route, Travel, Visit};

/// After each so many candidates, a lookup asks whether it is to be broken off.
const LONG_LOOKUP: u64 = 1024;

/// A route through some of the stops. Its legs and length are [`Travel::bound`]s, so by the
/// triangle inequality no route that passes its places in this order costs less. Under a clock
/// the length comes from the schedule, and is infinite if no such route keeps to it.
pub(crate) struct Tour<T: Travel> {
    pub(crate) picks: Vec<Pick<T::Site>>,
    pub(crate) legs: Vec<f64>,
    pub(crate) length: f64,
    pub(crate) served: Stops,
    schedule: Option<Box<Schedule>>,
}

impl<T: Travel> Clone for Tour<T> {
    fn clone(&self) -> Self {
        Self {
            picks: self.picks.clone(),
            legs: self.legs.clone(),
            schedule: self.schedule.clone(),
            ..*self
        }
    }
}

impl<T: Travel> Tour<T> {
    /// The way from the start straight to the end.
    pub(crate) fn direct(instance: &Instance<'_, T>) -> Self {
        Self::through(instance, Vec::with_capacity(instance.len()))
    }

    pub(crate) fn through(instance: &Instance<'_, T>, picks: Vec<Pick<T::Site>>) -> Self {
        let served = picks.iter().fold(0, |served, pick| served | 1 << pick.stop);
        let mut tour = Self {
            picks,
            legs: Vec::with_capacity(instance.len() + 1),
            length: 0.0,
            served,
            schedule: None,
        };
        for leg in 0..=tour.picks.len() {
            tour.legs.push(tour.measure(instance, leg));
        }
        tour.sum_up(instance);
        tour
    }

    /// The two sites of a leg. Leg `i` leads to pick `i`.
    #[inline]
    pub(crate) fn ends(
        &self,
        instance: &Instance<'_, T>,
        leg: usize,
    ) -> (T::Site, Option<T::Site>) {
        instance.leg(&self.picks, leg)
    }

    fn measure(&self, instance: &Instance<'_, T>, leg: usize) -> f64 {
        let (from, to) = self.ends(instance, leg);
        instance.bound(from, to)
    }

    #[inline]
    fn sum_up(&mut self, instance: &Instance<'_, T>) {
        self.length = self.legs.iter().sum();
        if let Some(timing) = &instance.timing {
            let schedule = self.schedule.get_or_insert_default();
            schedule.update(instance, timing, (&self.picks, self.served), &self.legs);
            if timing.costs_time || schedule.end.is_infinite() {
                self.length = schedule.end;
            }
        }
    }

    /// What `call` adds to the length under the clock, where it adds `travel` to the legs.
    #[inline]
    pub(crate) fn price(
        &self,
        instance: &Instance<'_, T>,
        call: Call<T::Site>,
        travel: f64,
    ) -> f64 {
        let (Some(timing), Some(schedule)) = (&instance.timing, &self.schedule) else {
            return travel;
        };
        match schedule.end_with(instance, timing, &self.picks, call) {
            f64::INFINITY => f64::INFINITY,
            end if timing.costs_time => end - self.length,
            _ => travel,
        }
    }

    /// [`Tour::price`], for a caller that has not kept the two bounds.
    fn price_of(
        &self,
        instance: &Instance<'_, T>,
        pick: Pick<T::Site>,
        leg: usize,
        travel: f64,
    ) -> f64 {
        let ((from, to), site) = (self.ends(instance, leg), pick.place.site);
        let (there, on) = (instance.travel.bound(from, site), instance.bound_into(site, to));
        self.price(instance, Call { pick, leg, there, on }, travel)
    }

    /// How much travel for `stop` on `leg` could be lost in waits, and add nothing to the length.
    #[inline]
    pub(crate) fn free_travel(&self, instance: &Instance<'_, T>, stop: usize, leg: usize) -> f64 {
        match (&instance.timing, &self.schedule) {
            (Some(timing), Some(schedule)) if timing.costs_time => {
                self.length * (1.0 + LIMIT_TIE) - schedule.end_without_detour(timing, stop, leg)
            }
            _ => 0.0,
        }
    }

    pub(crate) fn insert(&mut self, instance: &Instance<'_, T>, insertion: Insertion) {
        let place = instance.sets[insertion.stop].as_slice()[insertion.at];
        self.put(instance, insertion.leg, Pick { stop: insertion.stop, place });
    }

    pub(crate) fn put(&mut self, instance: &Instance<'_, T>, leg: usize, pick: Pick<T::Site>) {
        debug_assert!(self.served & 1 << pick.stop == 0, "a stop is served once");
        self.served |= 1 << pick.stop;
        self.picks.insert(leg, pick);
        self.legs[leg] = self.measure(instance, leg);
        self.legs.insert(leg + 1, self.measure(instance, leg + 1));
        self.sum_up(instance);
    }

    pub(crate) fn remove(&mut self, instance: &Instance<'_, T>, position: usize) -> Pick<T::Site> {
        let pick = self.picks.remove(position);
        self.served &= !(1 << pick.stop);
        self.legs.remove(position);
        self.legs[position] = self.measure(instance, position);
        self.sum_up(instance);
        pick
    }

    /// The leg on which `pick` adds least, and that detour.
    pub(crate) fn cheapest_leg(
        &self,
        instance: &Instance<'_, T>,
        pick: Pick<T::Site>,
    ) -> (usize, f64) {
        let Pick { stop, place: Candidate { site, .. } } = pick;
        let detour = |leg: usize| {
            let (from, to) = self.ends(instance, leg);
            let (there, on) = (instance.travel.bound(from, site), instance.bound(site, to));
            (leg, self.price(instance, Call { pick, leg, there, on }, there + on - self.legs[leg]))
        };
        let legs = self.open_legs(instance, stop);
        let first = (*legs.start(), f64::INFINITY);
        legs.map(detour).fold(first, |best, next| if next.1 < best.1 { next } else { best })
    }

    /// This tour, less the place that serves `stop`.
    pub(crate) fn without(&self, instance: &Instance<'_, T>, stop: usize) -> Self {
        let mut rest = self.clone();
        if let Some(position) = self.picks.iter().position(|pick| pick.stop == stop) {
            rest.remove(instance, position);
        }
        rest
    }

    /// The legs on which the order rules let `stop` be served. As the rules are transitive, there
    /// is always one.
    #[inline]
    pub(crate) fn open_legs(
        &self,
        instance: &Instance<'_, T>,
        stop: usize,
    ) -> RangeInclusive<usize> {
        let rules = &instance.rules[stop];
        if (rules.earlier | rules.later) & self.served == 0 {
            return 0..=self.picks.len();
        }
        let among = |stops: Stops| move |pick: &Pick<T::Site>| stops & 1 << pick.stop != 0;
        let first = self.picks.iter().rposition(among(rules.earlier)).map_or(0, |last| last + 1);
        first..=self.picks.iter().position(among(rules.later)).unwrap_or(self.picks.len())
    }

    /// Whether no rival of `stop` has taken its candidate `at`.
    #[inline]
    pub(crate) fn is_free(&self, instance: &Instance<'_, T>, stop: usize, at: usize) -> bool {
        let rivals = instance.rules[stop].rivals & self.served;
        rivals == 0 || {
            let id = instance.sets[stop].as_slice()[at].id;
            !self.picks.iter().any(|pick| pick.place.id == id && rivals & 1 << pick.stop != 0)
        }
    }

    /// The cheapest insertion of `stop` that `window` wants, whose cost is here the detour.
    pub(crate) fn cheapest(
        &self,
        instance: &Instance<'_, T>,
        stop: usize,
        window: Window,
        budget: &mut Budget<'_>,
    ) -> Option<Insertion> {
        self.cheapest_on(instance, stop, self.open_legs(instance, stop), window, budget)
    }

    /// [`Tour::cheapest`] on some legs only. Each leg is searched only for what beats the best so
    /// far: a way through the place of at most that leg's length plus the best detour.
    pub(crate) fn cheapest_on(
        &self,
        instance: &Instance<'_, T>,
        stop: usize,
        legs: RangeInclusive<usize>,
        mut window: Window,
        budget: &mut Budget<'_>,
    ) -> Option<Insertion> {
        let mut best: Option<Insertion> = None;
        for leg in legs {
            let ((from, Some(to)), None) = (self.ends(instance, leg), &self.schedule) else {
                self.insertions_on(instance, stop, leg..=leg, window, budget, |next, _, window| {
                    best = best.into_iter().chain([next]).min_by(Insertion::rank);
                    window.max_cost = next.detour;
                });
                window.max_cost = best.map_or(window.max_cost, |best| best.detour);
                continue;
            };
            budget.spent += STEP;
            let free = |at| self.is_free(instance, stop, at);
            let on_leg = self.on_leg(instance, leg, 0.0, window);
            let found =
                instance.travel.cheapest_detour(instance.sets[stop], from, to, on_leg, free);
            let Some((at, through)) = found else { continue };
            let detour = through - self.legs[leg];
            if detour.is_finite()
                && detour <= window.max_cost
                && best.is_none_or(|b| detour < b.detour)
            {
                best = Some(Insertion { stop, at, leg, detour, travel: detour });
                window.max_cost = detour;
            }
        }
        best
    }

    /// The cheapest insertion of any of `stops`, each on its `legs`.
    pub(crate) fn cheapest_of(
        &self,
        instance: &Instance<'_, T>,
        stops: Stops,
        legs: impl Fn(usize) -> RangeInclusive<usize>,
        budget: &mut Budget<'_>,
    ) -> Option<Insertion> {
        each(stops).fold(None, |best: Option<Insertion>, stop| {
            let window = up_to(best.map_or(f64::INFINITY, |best| best.detour));
            let found = self.cheapest_on(instance, stop, legs(stop), window, budget);
            best.into_iter().chain(found).min_by(Insertion::rank)
        })
    }

    /// Visits every insertion of `stop` that `window` wants, whose cost is here the detour.
    #[inline]
    pub(crate) fn insertions(
        &self,
        instance: &Instance<'_, T>,
        stop: usize,
        window: Window,
        budget: &mut Budget<'_>,
        visit: impl FnMut(Insertion, &Candidate<T::Site>, &mut Window),
    ) {
        self.insertions_on(instance, stop, self.open_legs(instance, stop), window, budget, visit);
    }

    #[inline]
    fn insertions_on(
        &self,
        instance: &Instance<'_, T>,
        stop: usize,
        legs: RangeInclusive<usize>,
        mut window: Window,
        budget: &mut Budget<'_>,
        mut visit: impl FnMut(Insertion, &Candidate<T::Site>, &mut Window),
    ) {
        let (set, is_timed, mut seen) = (instance.sets[stop], self.schedule.is_some(), 0);
        for leg in legs {
            if window.max_cost == f64::NEG_INFINITY || is_timed && self.length.is_infinite() {
                return;
            }
            budget.spent += STEP;
            let free = self.free_travel(instance, stop, leg);
            let on_leg = self.on_leg(instance, leg, free, window);
            instance.detours(set, self.ends(instance, leg), on_leg, |at, through, on_leg| {
                (budget.spent, seen) = (budget.spent + 1, seen + 1);
                if seen % LONG_LOOKUP == 0 && budget.breaks_off() {
                    (window.max_cost, on_leg.max_cost) = (f64::NEG_INFINITY, f64::NEG_INFINITY);
                    return;
                }
                let (travel, place) = (through - self.legs[leg], &set.as_slice()[at]);
                let detour = if is_timed && travel.is_finite() {
                    self.price_of(instance, Pick { stop, place: *place }, leg, travel)
                } else {
                    travel
                };
                if detour.is_finite()
                    && detour <= window.max_cost
                    && self.is_free(instance, stop, at)
                {
                    visit(Insertion { stop, at, leg, detour, travel }, place, &mut window);
                    *on_leg = self.on_leg(instance, leg, free, window);
                }
            });
        }
    }

    /// Turns a window on detours into one on ways through a place, rounding outward.
    #[inline]
    fn on_leg(&self, instance: &Instance<'_, T>, leg: usize, free: f64, window: Window) -> Window {
        let through = (self.legs[leg] + free + window.max_cost) * (1.0 + DETOUR_ROUNDING);
        Window::new(through, window.min_score.max(instance.floor))
    }

    /// The true cost, which is at least the length, and infinite if the clock rules the route out.
    pub(crate) fn cost(&self, instance: &Instance<'_, T>) -> f64 {
        match &instance.timing {
            _ if instance.outline.variant.relaxed => self.length,
            None => self.leg_costs(instance).sum(),
            Some(timing) => match Timetable::new(instance, timing, &self.picks) {
                Some(timetable) if timing.costs_time => timetable.elapsed,
                Some(_) => self.leg_costs(instance).sum(),
                None => f64::INFINITY,
            },
        }
    }

    /// Whether the true cost is finite and at most `limit`.
    pub(crate) fn fits(&self, instance: &Instance<'_, T>, limit: f64) -> bool {
        self.length <= limit && self.cost(instance) <= limit.min(f64::MAX)
    }

    fn leg_costs(&self, instance: &Instance<'_, T>) -> impl Iterator<Item = f64> {
        (0..self.legs.len()).map(move |leg| {
            let (from, to) = self.ends(instance, leg);
            to.map_or(0.0, |to| instance.travel.cost(from, to))
        })
    }

    pub(crate) fn min_score(&self) -> f64 {
        self.picks.iter().map(|pick| pick.place.score).fold(1.0, f64::min)
    }

    pub(crate) fn total_score(&self) -> f64 {
        self.picks.iter().fold(0.0, |total, pick| total + pick.place.score)
    }

    pub(crate) fn route(&self, instance: &Instance<'_, T>) -> Route {
        let timing = instance.timing.as_deref();
        let timetable = timing.and_then(|timing| Timetable::new(instance, timing, &self.picks));
        let clocked = timetable.as_ref().zip(timing.and_then(|timing| timing.departure));
        let visit = |(at, pick): (usize, &Pick<T::Site>)| Visit {
            stop: instance.name(pick.stop),
            id: pick.place.id,
            door: pick.place.door,
            score: pick.place.score,
            times: clocked.map(|(timetable, departure)| timetable.times[at].after(departure)),
        };
        let has_own_cost =
            instance.outline.variant.relaxed || timing.is_some_and(|timing| timing.costs_time);
        let visits: Vec<_> = self.picks.iter().enumerate().map(visit).collect();
        let served = visits.iter().fold(0, |served, visit| served | 1 << visit.stop.index());
        Route {
            visits,
            legs: self.leg_costs(instance).collect(),
            cost: has_own_cost.then(|| self.cost(instance)),
            elapsed: clocked.map(|(timetable, _)| timetable.elapsed),
            length: timetable.as_ref().and_then(|timetable| timetable.length),
            skipped: each(instance.outline.all() & !served).map(Into::into).collect(),
            base: None,
        }
    }
}

/// The window on every insertion with a detour of at most `max_detour`.
pub(crate) fn up_to(max_detour: f64) -> Window {
    Window::new(max_detour, 0.0)
}

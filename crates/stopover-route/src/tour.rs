//! A route under construction, and the ways to insert a stop into it.

use std::ops::RangeInclusive;

use stopover_geo::Window;

use crate::budget::{Budget, STEP};
use crate::instance::Instance;
use crate::outline::{Stops, each};
use crate::proof::DETOUR_ROUNDING;
use crate::{Candidate, Route, Travel, Visit};

/// A place, and the stop that it serves.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pick<S> {
    pub(crate) stop: usize,
    pub(crate) place: Candidate<S>,
}

/// A way to serve a stop: one of its candidates, by position, on one leg.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Insertion {
    pub(crate) stop: usize,
    pub(crate) at: usize,
    pub(crate) leg: usize,
    pub(crate) detour: f64,
}

impl Insertion {
    /// Orders by detour, and settles ties in a way that no index has a say in.
    pub(crate) fn rank(&self, other: &Self) -> std::cmp::Ordering {
        let position = |insertion: &Self| (insertion.stop, insertion.leg, insertion.at);
        self.detour.total_cmp(&other.detour).then_with(|| position(self).cmp(&position(other)))
    }
}

/// A route through some of the stops. Its legs and length are [`Travel::bound`]s, so by the
/// triangle inequality no route that passes its places in this order costs less.
pub(crate) struct Tour<T: Travel> {
    pub(crate) picks: Vec<Pick<T::Site>>,
    pub(crate) legs: Vec<f64>,
    pub(crate) length: f64,
    pub(crate) served: Stops,
}

impl<T: Travel> Clone for Tour<T> {
    fn clone(&self) -> Self {
        Self { picks: self.picks.clone(), legs: self.legs.clone(), ..*self }
    }
}

impl<T: Travel> Tour<T> {
    /// The way from the start straight to the end.
    pub(crate) fn direct(instance: &Instance<'_, T>) -> Self {
        Self::through(instance, Vec::with_capacity(instance.len()))
    }

    pub(crate) fn through(instance: &Instance<'_, T>, picks: Vec<Pick<T::Site>>) -> Self {
        let served = picks.iter().fold(0, |served, pick| served | 1 << pick.stop);
        let mut tour =
            Self { picks, legs: Vec::with_capacity(instance.len() + 1), length: 0.0, served };
        for leg in 0..=tour.picks.len() {
            tour.legs.push(tour.measure(instance, leg));
        }
        tour.length = tour.legs.iter().sum();
        tour
    }

    /// The two sites of a leg. Leg `i` leads to pick `i`.
    #[inline]
    pub(crate) fn ends(&self, instance: &Instance<'_, T>, leg: usize) -> (T::Site, T::Site) {
        let site = |at: usize| self.picks.get(at).map(|pick| pick.place.site);
        (
            site(leg.wrapping_sub(1)).unwrap_or(instance.ends[0]),
            site(leg).unwrap_or(instance.ends[1]),
        )
    }

    fn measure(&self, instance: &Instance<'_, T>, leg: usize) -> f64 {
        let (from, to) = self.ends(instance, leg);
        instance.travel.bound(from, to)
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
        self.length = self.legs.iter().sum();
    }

    pub(crate) fn remove(&mut self, instance: &Instance<'_, T>, position: usize) -> Pick<T::Site> {
        let pick = self.picks.remove(position);
        self.served &= !(1 << pick.stop);
        self.legs.remove(position);
        self.legs[position] = self.measure(instance, position);
        self.length = self.legs.iter().sum();
        pick
    }

    /// The leg on which serving `stop` at `site` adds least, and that detour.
    pub(crate) fn cheapest_leg(
        &self,
        instance: &Instance<'_, T>,
        stop: usize,
        site: T::Site,
    ) -> (usize, f64) {
        let detour = |leg: usize| {
            let (from, to) = self.ends(instance, leg);
            (
                leg,
                instance.travel.bound(from, site) + instance.travel.bound(site, to)
                    - self.legs[leg],
            )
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
            budget.spent += STEP;
            let (from, to) = self.ends(instance, leg);
            let free = |at| self.is_free(instance, stop, at);
            let on_leg = self.on_leg(instance, leg, window);
            let found =
                instance.travel.cheapest_detour(instance.sets[stop], from, to, on_leg, free);
            let Some((at, through)) = found else { continue };
            let detour = through - self.legs[leg];
            if detour.is_finite()
                && detour <= window.max_cost
                && best.is_none_or(|b| detour < b.detour)
            {
                best = Some(Insertion { stop, at, leg, detour });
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
        mut window: Window,
        budget: &mut Budget<'_>,
        mut visit: impl FnMut(Insertion, &Candidate<T::Site>, &mut Window),
    ) {
        let set = instance.sets[stop];
        for leg in self.open_legs(instance, stop) {
            if window.max_cost == f64::NEG_INFINITY {
                return;
            }
            budget.spent += STEP;
            let (from, to) = self.ends(instance, leg);
            let on_leg = self.on_leg(instance, leg, window);
            instance.travel.detours(set, from, to, on_leg, |at, through, on_leg| {
                budget.spent += 1;
                let detour = through - self.legs[leg];
                if detour.is_finite()
                    && detour <= window.max_cost
                    && self.is_free(instance, stop, at)
                {
                    visit(Insertion { stop, at, leg, detour }, &set.as_slice()[at], &mut window);
                    *on_leg = self.on_leg(instance, leg, window);
                }
            });
        }
    }

    /// Turns a window on detours into one on ways through a place, rounding outward.
    #[inline]
    fn on_leg(&self, instance: &Instance<'_, T>, leg: usize, window: Window) -> Window {
        let through = (self.legs[leg] + window.max_cost) * (1.0 + DETOUR_ROUNDING);
        Window::new(through, window.min_score.max(instance.floor))
    }

    /// The true cost, which is at least the length.
    pub(crate) fn cost(&self, instance: &Instance<'_, T>) -> f64 {
        self.leg_costs(instance).sum()
    }

    /// Whether the true cost is finite and at most `limit`.
    pub(crate) fn fits(&self, instance: &Instance<'_, T>, limit: f64) -> bool {
        self.length <= limit && self.cost(instance) <= limit.min(f64::MAX)
    }

    fn leg_costs(&self, instance: &Instance<'_, T>) -> impl Iterator<Item = f64> {
        (0..self.legs.len()).map(move |leg| {
            let (from, to) = self.ends(instance, leg);
            instance.travel.cost(from, to)
        })
    }

    pub(crate) fn min_score(&self) -> f64 {
        self.picks.iter().map(|pick| pick.place.score).fold(1.0, f64::min)
    }

    pub(crate) fn total_score(&self) -> f64 {
        self.picks.iter().fold(0.0, |total, pick| total + pick.place.score)
    }

    pub(crate) fn route(&self, instance: &Instance<'_, T>) -> Route {
        let visit = |pick: &Pick<T::Site>| Visit {
            stop: pick.stop.into(),
            id: pick.place.id,
            score: pick.place.score,
        };
        Route {
            visits: self.picks.iter().map(visit).collect(),
            legs: self.leg_costs(instance).collect(),
        }
    }
}

/// The window on every insertion with a detour of at most `max_detour`.
pub(crate) fn up_to(max_detour: f64) -> Window {
    Window::new(max_detour, 0.0)
}

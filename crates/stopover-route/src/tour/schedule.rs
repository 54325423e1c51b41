//! The earliest timetable of a route under construction, and what it says of all routes that
//! extend it: step 6 of [`crate::proof`].

use crate::problem::outline::Stops;
use crate::proof::{LIMIT_TIE, WIDE_MARGIN};
use crate::tour::instance::Instance;
use crate::tour::timing::Timing;
use crate::travel::candidates::Pick;
use crate::{Measure, Times, Travel};

const NEVER: f64 = f64::INFINITY;

/// A visit, at the earliest.
#[derive(Clone, Copy, Debug)]
struct Slot {
    begin: f64,
    /// How late the stay could begin without moving to a later span.
    latest: f64,
    stay: f64,
    has_waited: bool,
    /// This stay, and all the legs and stays that follow it.
    tail: f64,
}

/// A time, and the end of a trip that does without a pause all that cannot begin before then.
#[derive(Clone, Copy, Debug)]
struct Anchor {
    time: f64,
    end: f64,
    /// The legs from this one on are among those things.
    first_leg: usize,
}

/// A place on a leg, with the bounds on the costs to it and onward from it.
#[derive(Clone, Copy)]
pub(crate) struct Call<S> {
    pub(crate) pick: Pick<S>,
    pub(crate) leg: usize,
    pub(crate) there: f64,
    pub(crate) on: f64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Schedule {
    slots: Vec<Slot>,
    /// Bounds on each leg's duration, and with a limit on the length, on that.
    durations: Vec<f64>,
    lengths: Vec<f64>,
    /// The unserved stops from the latest release down: it, and the stays up to this one.
    owed: Vec<(f64, f64)>,
    anchors: Vec<Anchor>,
    /// What the limit on the length leaves.
    spare_length: f64,
    /// No route that extends this one ends sooner. Infinite if none keeps the clock and the limits.
    pub(crate) end: f64,
}

impl Schedule {
    /// Becomes the schedule of `picks`, whose legs have these bounds.
    pub(crate) fn update<T: Travel>(
        &mut self,
        instance: &Instance<'_, T>,
        timing: &Timing<'_>,
        (picks, served): (&[Pick<T::Site>], Stops),
        legs: &[f64],
    ) {
        self.durations.clear();
        self.lengths.clear();
        for (leg, &bound) in legs.iter().enumerate() {
            let (from, to) = instance.leg(picks, leg);
            let [duration, length] = least(timing, bound, |measure| {
                to.map_or(0.0, |to| instance.travel.measure_bound(measure, from, to, bound))
            });
            self.durations.push(duration);
            self.lengths.push(length);
        }
        self.spare_length = timing.max_length.unwrap_or(0.0) - self.lengths.iter().sum::<f64>();
        self.fill_slots(timing, picks);
        self.drop_anchors(timing, served);
        let end = self.anchors.iter().map(|anchor| anchor.end).fold(0.0, f64::max);
        self.end = if end <= timing.longest && self.spare_length >= 0.0 { end } else { NEVER };
    }

    fn fill_slots<S>(&mut self, timing: &Timing<'_>, picks: &[Pick<S>]) {
        self.slots.clear();
        let mut now = 0.0;
        for (pick, duration) in picks.iter().zip(&self.durations) {
            let (arrival, stay) = (now + duration, timing.errands[pick.stop].stay);
            let (begin, latest) = timing.begin(pick.stop, pick.place.id, arrival, WIDE_MARGIN);
            self.slots.push(Slot { begin, latest, stay, has_waited: begin > arrival, tail: 0.0 });
            now = begin + stay;
        }
        let mut tail = 0.0;
        for (slot, onward) in self.slots.iter_mut().zip(&self.durations[1..]).rev() {
            tail += slot.stay + onward;
            slot.tail = tail;
        }
    }

    /// The departure is an anchor, and so is the end of each wait and each unserved stop's release.
    fn drop_anchors(&mut self, timing: &Timing<'_>, served: Stops) {
        self.owed.clear();
        let mut stays = 0.0;
        for &stop in timing.by_release.iter().filter(|&&stop| served & 1 << stop == 0) {
            stays += timing.errands[stop].stay;
            self.owed.push((timing.errands[stop].release, stays));
        }
        let unbroken = self.durations[0] + self.tail(0) + stays;
        self.anchors.clear();
        self.anchors.push(Anchor { time: 0.0, end: unbroken, first_leg: 0 });
        for (at, slot) in self.slots.iter().enumerate().filter(|(_, slot)| slot.has_waited) {
            let end = slot.begin + slot.tail + self.owed_from(slot.begin);
            self.anchors.push(Anchor { time: slot.begin, end, first_leg: at + 1 });
        }
        for &(time, _) in &self.owed {
            let next = self.slots.partition_point(|slot| slot.begin < time);
            let end = time + self.owed_from(time) + self.tail(next);
            if end > unbroken && self.anchors.last().is_some_and(|last| last.time != time) {
                self.anchors.push(Anchor { time, end, first_leg: next + 1 });
            }
        }
    }

    fn tail(&self, slot: usize) -> f64 {
        self.slots.get(slot).map_or(0.0, |slot| slot.tail)
    }

    /// The stays of the unserved stops that cannot begin before `time`.
    #[inline]
    fn owed_from(&self, time: f64) -> f64 {
        self.owed.iter().take_while(|owed| owed.0 >= time).last().map_or(0.0, |owed| owed.1)
    }

    /// With `stop` on `leg`, no route ends sooner than this plus the duration of the detour.
    #[inline]
    pub(crate) fn end_without_detour(&self, timing: &Timing<'_>, stop: usize, leg: usize) -> f64 {
        let errand = &timing.errands[stop];
        let before = self.anchors.iter().filter(|anchor| anchor.first_leg <= leg);
        before.fold(0.0, |end: f64, anchor| {
            end.max(anchor.end + if errand.release < anchor.time { errand.stay } else { 0.0 })
        })
    }

    /// A bound on the end of every route that extends this one by `call`, or else infinity. It is
    /// their very end if the call is the last to make.
    #[inline]
    pub(crate) fn end_with<T: Travel>(
        &self,
        instance: &Instance<'_, T>,
        timing: &Timing<'_>,
        picks: &[Pick<T::Site>],
        Call { pick: Pick { stop, place }, leg, there, on }: Call<T::Site>,
    ) -> f64 {
        let (travel, (from, to)) = (instance.travel, instance.leg(picks, leg));
        let there =
            least(timing, there, |measure| travel.measure_bound(measure, from, place.site, there));
        let on = least(timing, on, |measure| {
            to.map_or(0.0, |to| travel.measure_bound_into(measure, place.site, to, on))
        });
        let errand = &timing.errands[stop];
        let left = self.slots[..leg].last().map_or(0.0, |slot| slot.begin + slot.stay);
        let arrival = left + there[0];
        let (begin, _) = timing.begin(stop, place.id, arrival, WIDE_MARGIN);
        if begin == NEVER || there[1] + on[1] - self.lengths[leg] > self.spare_length {
            return NEVER;
        }

        let detour = there[0] + on[0] - self.durations[leg];
        let mut end = self.end.max(self.end_without_detour(timing, stop, leg) + detour);
        let mut now = begin + errand.stay + on[0];
        if begin > arrival {
            end = end.max(now + self.tail(leg) + self.owed_apart_from(timing, stop, begin));
        }
        for ((slot, pick), onward) in
            self.slots.iter().zip(picks).zip(&self.durations[1..]).skip(leg)
        {
            if now <= slot.begin {
                // A wait has taken up the delay, so the rest is as it was.
                break;
            } else if now > slot.latest {
                now = timing.begin(pick.stop, pick.place.id, now, WIDE_MARGIN).0;
                end = end.max(now + slot.tail + self.owed_apart_from(timing, stop, now));
            }
            now += slot.stay + onward;
        }
        end = end.max(now);
        if end <= timing.longest { end } else { NEVER }
    }

    fn owed_apart_from(&self, timing: &Timing<'_>, stop: usize, time: f64) -> f64 {
        let errand = &timing.errands[stop];
        self.owed_from(time) - if errand.release >= time { errand.stay } else { 0.0 }
    }
}

/// Bounds on a leg's duration and, if it is limited, its length, given the `bound` on its cost.
#[inline]
fn least(timing: &Timing<'_>, bound: f64, measure: impl Fn(Measure) -> f64) -> [f64; 2] {
    let duration = if timing.is_measured { measure(Measure::Duration) } else { bound };
    [duration, timing.max_length.map_or(0.0, |_| measure(Measure::Length))]
}

/// A whole route by its true durations and lengths. Times count from the departure.
pub(crate) struct Timetable {
    pub(crate) times: Vec<Times>,
    pub(crate) elapsed: f64,
    pub(crate) length: Option<f64>,
}

impl Timetable {
    /// `None` if the route misses a closing time or a limit.
    pub(crate) fn new<T: Travel>(
        instance: &Instance<'_, T>,
        timing: &Timing<'_>,
        picks: &[Pick<T::Site>],
    ) -> Option<Self> {
        let travel = instance.travel;
        let legs = || {
            let legs = (0..=picks.len()).map(|leg| instance.leg(picks, leg));
            legs.filter_map(|(from, to)| Some((from, to?)))
        };
        let (mut times, mut now) = (Vec::with_capacity(picks.len()), 0.0);
        for (leg, (from, to)) in legs().enumerate() {
            now += timing.duration(travel, from, to);
            if let Some(pick) = picks.get(leg) {
                let (arrive, (begin, _)) =
                    (now, timing.begin(pick.stop, pick.place.id, now, LIMIT_TIE));
                now = begin + timing.errands[pick.stop].stay;
                times.push(Times { arrive, begin, leave: now });
            }
            (now <= timing.longest).then_some(())?;
        }
        let measure = |(from, to)| travel.measure(Measure::Length, from, to);
        let length = timing.max_length.map(|_| legs().map(measure).sum());
        (length <= timing.max_length).then_some(Self { times, elapsed: now, length })
    }
}

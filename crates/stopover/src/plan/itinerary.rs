//! A solver's route in the order and at the times at which it is travelled.

use stopover_route::{Route, Times};

use super::timetable::Timetable;
use crate::trip::{Hit, Target, Trip};

/// The seconds by which a departure may lie before a whole one through rounding.
const ROUNDING: f64 = 1e-6;

/// A halt on a route.
#[derive(Clone, Copy, Debug)]
pub(super) struct Call {
    /// The stop that it serves, unless it is for the vehicle.
    pub(super) stop: Option<usize>,
    pub(super) hit: Hit,
    pub(super) door: u32,
    /// With a clock, the seconds after its origin of arriving, beginning the stay and leaving.
    pub(super) times: Option<[f64; 3]>,
}

#[derive(Debug, Default)]
pub(super) struct Itinerary {
    /// On a trip that parks, the first and the last are for the vehicle.
    pub(super) calls: Vec<Call>,
    /// With a clock, the seconds after its origin of the departure and of the end.
    pub(super) span: Option<[f64; 2]>,
    /// If the departure was sought, the seconds from the last moment to leave until the deadline.
    pub(super) lead_time: Option<f64>,
}

impl Itinerary {
    /// A `second` is in the unit of the route's times.
    pub(super) fn new(
        route: &Route,
        trip: &Trip<'_>,
        hours: Option<&mut Timetable<'_>>,
        second: f64,
    ) -> Self {
        let seconds = |times: Option<Times>| {
            let times = times.filter(|_| hours.is_some())?;
            Some([times.arrive, times.begin, times.leave].map(|time| time / second))
        };
        let hit = |id, score| Hit { target: Target::with_id(id), score };
        let base = |end: usize| {
            let base = route.base()?;
            let times = seconds(base.times.map(|times| times[end]));
            Some(Call { stop: None, hit: hit(base.id, 1.0), door: base.door, times })
        };
        let visits = route.visits().iter().map(|visit| Call {
            stop: Some(visit.stop().index()),
            hit: hit(visit.id(), visit.score()),
            door: visit.door(),
            times: seconds(visit.times()),
        });
        let calls = base(0).into_iter().chain(visits).chain(base(1)).collect();
        let elapsed = route.elapsed().filter(|_| hours.is_some()).map(|elapsed| elapsed / second);
        match hours.filter(|hours| hours.clock.is_backwards).zip(elapsed) {
            Some((hours, lead_time)) => Self::forwards(calls, lead_time, trip, hours),
            None => Self { calls, span: elapsed.map(|elapsed| [0.0, elapsed]), lead_time: None },
        }
    }

    /// Turns round calls that were found backwards in time. Each is then as late as can be, so
    /// their times are worked out anew, from the departure.
    fn forwards(
        mut calls: Vec<Call>,
        lead_time: f64,
        trip: &Trip<'_>,
        hours: &mut Timetable<'_>,
    ) -> Self {
        calls.reverse();
        let departure = (ROUNDING - lead_time).floor();
        let (mut now, mut backwards) = (departure, lead_time);
        for call in &mut calls {
            let [arrive, begin, leave] = call.times.unwrap_or_default();
            let parking = || trip.park.as_ref().expect("any other call is for a stop").wish;
            let wish = call.stop.map_or_else(parking, |stop| trip.stops[stop].wish);
            let arrival = now + (backwards - leave);
            let window = call.stop.and_then(|stop| hours.clock.windows[stop]);
            let ready = window.map_or(arrival, |window| arrival.max(window[0]));
            let earliest = hours.first_stay(wish, call.hit.target, ready, leave - begin);
            let start = earliest.min(-leave).max(arrival);
            (now, backwards) = (start + (leave - begin), arrive);
            call.times = Some([arrival, start, now]);
        }
        Self { calls, span: Some([departure, now + backwards]), lead_time: Some(lead_time) }
    }

    /// The calls that serve stops, each with its stop.
    pub(super) fn visits(&self) -> impl Iterator<Item = (usize, &Call)> {
        self.calls.iter().filter_map(|call| Some((call.stop?, call)))
    }

    /// When the vehicle is left and when it is fetched.
    pub(super) fn parking(&self) -> Option<[&Call; 2]> {
        let first = self.calls.first().filter(|call| call.stop.is_none())?;
        Some([first, self.calls.last()?])
    }
}

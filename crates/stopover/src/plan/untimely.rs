//! Why opening hours or windows leave no route, and when to leave instead.

use stopover_route::{Departure, Reason};
use stopover_search::LocalTime;

use super::obstacle::Obstacle;
use super::oracle::Oracle;
use super::timetable::Timetable;
use crate::terms::units::Units;
use crate::trip::{Limits, TICK, Target, Trip};
use crate::{Minimize, ReasonCode};

/// If the solver's departure does not work, others are tried up to 2⁹ ticks further.
const DOUBLINGS: u32 = 9;

pub(super) struct Untimely<'a, 'b> {
    pub(super) trip: &'a Trip<'b>,
    pub(super) hours: &'a mut Timetable<'b>,
    /// Whether the request has a route if its clock has another origin, or `None` if it is too late to ask.
    pub(super) works: &'a mut dyn FnMut(LocalTime) -> Option<bool>,
}

impl Untimely<'_, '_> {
    /// The obstacle, if the solver's reason is of this sort. `limit` is the one that applied.
    pub(super) fn explain(
        &mut self,
        reason: Reason,
        oracle: &impl Oracle,
        limit: Option<f64>,
    ) -> Option<Obstacle> {
        let trip = self.trip;
        let (stops, instead): (Vec<_>, _) = match reason {
            Reason::Untimely { stop, instead, .. } => (vec![stop.index()], instead),
            Reason::Clash { stops: 0, over_limit: Some(cost), .. } => {
                let amounts = [cost / oracle.scale(trip.minimize), limit.unwrap_or_default()];
                let units = Units::of(trip.ends[0].end.position.space());
                let [cost, limit] = units.apart(trip.minimize, amounts);
                let words = format!(
                    "opening hours or windows leave no route, and even without them the shortest is {cost}, where the limit is {limit}; raise the limit and try another time"
                );
                return Some(Obstacle { code: ReasonCode::OverLimit, stop: None, words });
            }
            Reason::Clash { stops, instead, .. } => {
                ((0..trip.stops.len()).filter(|stop| stops >> stop & 1 != 0).collect(), instead)
            }
            _ => return None,
        };
        let second = oracle.scale(Minimize::Time);
        let clock = self.hours.clock;
        let forwards = |time: f64| clock.mirrored([time / second; 2])[0];
        let mend = match instead.and_then(|other| self.confirmed(forwards(other.time))) {
            Some(shift) if clock.is_backwards => format!("arrive by {}", clock.words(shift)),
            Some(shift) if shift < 0.0 => format!("leave by {}", clock.words(shift)),
            Some(shift) => format!("leave at {}", clock.words(shift)),
            None => self.other_mends(stops.len()),
        };
        let has_window = |&stop: &usize| clock.windows[stop].is_some();
        let is_missed = stops.first().is_some_and(has_window);
        let names: Vec<_> = stops.iter().map(|&stop| trip.name(stop)).collect();
        let fault = match &names[..] {
            [] => "opening hours or windows leave no route".to_owned(),
            [name] if is_missed => format!("{name} cannot be served within its window"),
            [name] => format!("no place for {name} is open when the trip can be there"),
            [names @ .., last] => {
                format!("{} and {last} cannot be served in time", names.join(", "))
            }
        };
        let causes = stops
            .iter()
            .enumerate()
            .filter_map(|(at, &stop)| self.cause(stop, instead.filter(|_| at == 0), second));
        let causes = causes.collect::<Vec<_>>().join(", and ");
        let colon = if causes.is_empty() { "" } else { ": " };
        Some(Obstacle {
            code: if is_missed { ReasonCode::WindowMissed } else { ReasonCode::Closed },
            stop: stops.first().copied().filter(|_| stops.len() == 1),
            words: format!("{fault}{colon}{causes}; {mend}"),
        })
    }

    /// The seconds to a whole minute at which the request itself has a route, from `shift` outwards.
    /// The solver knows neither the closures of another time, nor which day a window then means.
    fn confirmed(&mut self, shift: f64) -> Option<f64> {
        let clock = self.hours.clock;
        let (start, step) = if shift < 0.0 { (shift, -TICK) } else { (shift + TICK - 1.0, TICK) };
        let mut leave = |ticks: u32| {
            // This is the time as it is shown, and as it will be typed.
            let shown = clock.after(start + f64::from(ticks) * step).to_string();
            let time = clock.zone.parse(&shown).ok()?;
            Some((self.works)(time)?.then(|| clock.zone.seconds(clock.origin, time)))
        };
        for mut works in [0].into_iter().chain((0..=DOUBLINGS).map(|doubling| 1 << doubling)) {
            let Some(mut found) = leave(works)? else { continue };
            let mut fails = works / 2;
            while works - fails > 1 {
                let middle = fails.midpoint(works);
                match leave(middle).flatten() {
                    Some(nearer) => (works, found) = (middle, nearer),
                    None => fails = middle,
                }
            }
            return Some(found);
        }
        None
    }

    /// What the hours of a stop's place have against it, if that place is known.
    fn cause(&mut self, stop: usize, instead: Option<Departure>, second: f64) -> Option<String> {
        let (clock, stay) = (self.hours.clock, self.hours.clock.stays[stop]);
        if let Some(Departure { time, id, begin, .. }) = instead {
            // The stay would begin about then, were the origin not moved.
            let (place, begin) = (Target::with_id(id).keeper()?, (begin - time) / second);
            let [begin, _] = clock.mirrored([begin, begin + stay]);
            return self.hours.why_shut(place, stop, begin, (time < 0.0) != clock.is_backwards);
        }
        let begin = match clock.windows[stop] {
            window if clock.is_backwards => window.map_or(-stay, |window| window[1].min(-stay)),
            window => window.map_or(0.0, |window| window[0].max(0.0)),
        };
        let place = self.trip.wishes[self.trip.stops[stop].wish].source.certain_place()?;
        self.hours.why_shut(place, stop, begin, true)
    }

    /// What to try, where so many stops are `blamed` and no other departure is known to work.
    fn other_mends(&self, blamed: usize) -> String {
        let Limits { own, length, time, .. } = self.trip.limits;
        let limit =
            if own.is_some() || length.or(time).is_some() { "raise the limit, " } else { "" };
        let limit = self.hours.clock.binding_deadline().map_or(limit, |_| "arrive later, ");
        let has_others = blamed > 0 && self.trip.stops.len() > blamed;
        let others = if has_others { "ease the other stops' windows and order, " } else { "" };
        let optional = match blamed {
            0 => "",
            1 => ", or make it optional",
            _ => ", or make them optional",
        };
        format!("{limit}{others}try another time, window or stay{optional}")
    }
}

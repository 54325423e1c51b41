//! The opening hours that a timed trip meets, for the solver and for the answer.

use std::ops::Range;

use stopover_geo::PlaceId;
use stopover_route::Openings;
use stopover_search::{self as search, Diary, Span, Zone};

use crate::data::loaded::Data;
use crate::terms::units::Units;
use crate::trip::{Day, TICK, Target, Trip};
use crate::{Hours, Notice, Stop};

/// The solver tries other departures up to this many seconds away.
const ADVICE: f64 = 1024.0 * TICK;

/// A longer wait gets a note, and a later closing time is not worth telling.
const LONG_WAIT: f64 = 3600.0;
const FAR_OFF: f64 = 86_400.0;

/// The seconds by which the solver's times may be off through rounding.
const SLIVER: f64 = 1e-3;

/// Times are in seconds after the clock's origin.
pub(super) struct Timetable<'a> {
    data: &'a Data,
    trip: &'a Trip<'a>,
    pub(super) clock: &'a Day,
    pub(super) diary: Diary<'a>,
    /// When the diary ends.
    end: f64,
}

impl<'a> Timetable<'a> {
    pub(super) fn new(data: &'a Data, trip: &'a Trip<'a>) -> Option<Self> {
        let clock = trip.clock.as_ref()?;
        let [start, end] = clock.mirrored([-ADVICE, clock.longest + ADVICE]);
        let diary = data.index.diary(&clock.zone, clock.origin, start..end);
        Some(Self { data, trip, clock, diary, end })
    }

    /// When a target may serve a wish, unless that is always.
    fn spans(&mut self, wish: usize, target: Target) -> Option<impl Iterator<Item = [f64; 2]>> {
        let park = self.trip.park.as_ref().filter(|park| park.wish == wish);
        let must_be_sure =
            self.trip.known_hours && park.is_none() && !self.trip.wishes[wish].source.is_named();
        let place = target.keeper().filter(|_| park.is_none_or(|park| park.keeps_hours))?;
        let spans = self.diary.spans(place)?.iter();
        let open = spans.filter(move |span| !must_be_sure || span.hours == search::Hours::Open);
        Some(open.map(|span| [span.seconds.start, span.seconds.end]))
    }

    /// The first time from `ready` at which a target is open for a `stay`.
    pub(super) fn first_stay(&mut self, wish: usize, target: Target, ready: f64, stay: f64) -> f64 {
        let Some(spans) = self.spans(wish, target) else { return ready };
        let mut open = [f64::NEG_INFINITY; 2];
        for [opens, closes] in spans {
            open = [if opens <= open[1] { open[0] } else { opens }, closes];
            if ready.max(open[0]) + stay <= closes + SLIVER {
                return ready.max(open[0]);
            }
        }
        f64::INFINITY
    }

    /// The hours that these candidates keep for one wish. A `second` is in their unit.
    pub(super) fn openings(
        &mut self,
        wish: usize,
        ids: impl Iterator<Item = u64>,
        second: f64,
    ) -> Openings {
        let (mut openings, clock) = (Openings::new(), self.clock);
        for id in ids {
            let Some(spans) = self.spans(wish, Target::with_id(id)) else { continue };
            openings.set(
                id,
                spans.map(|span| clock.mirrored(span)).map(|[from, to]| from * second..to * second),
            );
        }
        openings
    }

    /// The span in which a place is sure to be open at `time`.
    fn open_around(&mut self, place: PlaceId, time: f64) -> Option<Range<f64>> {
        let holds = |span: &&Span| {
            let Range { start, end } = span.seconds;
            span.hours == search::Hours::Open && (start - SLIVER..=end + SLIVER).contains(&time)
        };
        self.diary.spans(place)?.iter().find(holds).map(|span| span.seconds.clone())
    }

    /// If a place's hours rule out a stay for `stop` from `begin`: when it closes before the end
    /// of that, or else when it next opens.
    pub(super) fn why_shut(
        &mut self,
        place: PlaceId,
        stop: usize,
        begin: f64,
        is_late: bool,
    ) -> Option<String> {
        let (clock, data) = (self.clock, self.data);
        let leave = begin + clock.stays[stop];
        let spans = self.diary.spans(place)?.iter().map(|span| &span.seconds);
        if spans.clone().any(|span| span.start <= begin && leave <= span.end) {
            return None;
        }
        let closes = spans.clone().rfind(|span| is_late && span.end < leave);
        let closes = closes.map(|span| format!("closes at {}", clock.words(span.end)));
        let opens = spans.clone().find(|span| span.start > begin);
        let opens = opens.map(|span| format!("opens at {}", clock.words(span.start)));
        let name = data.places().get(place).name().map(str::to_owned);
        let name = name.or_else(|| Some(format!("the {}", data.index.kind(place)?)));
        let state = closes.or(opens).unwrap_or("is closed that day".to_owned());
        Some(format!("{} {state}", name.as_deref().unwrap_or("it")))
    }

    /// Gives a stop its times, and what its hours say of the stay.
    pub(super) fn write(
        &mut self,
        stop: &mut Stop,
        target: Target,
        [arrive, begin, leave]: [f64; 3],
    ) {
        let clock = self.clock;
        (stop.arrive, stop.leave) =
            (Some(clock.after(arrive).iso()), Some(clock.after(leave).iso()));
        stop.wait = Some(begin - arrive);
        stop.stay = Some(clock.stays[stop.via - 1]).filter(|&stay| stay > 0.0);
        let Some(place) = target.keeper() else { return };
        let open = self.open_around(place, begin).filter(|open| leave <= open.end + SLIVER);
        stop.place.hours = Some(if open.is_some() { Hours::Open } else { Hours::Unknown });
        // The diary's last span ends with the diary, and not because the place closes.
        let is_near = |open: &Range<f64>| open.end < (begin + FAR_OFF).min(self.end);
        stop.closes = open.filter(is_near).map(|open| clock.after(open.end).iso());
    }

    /// The note for a stop at an address that a shop with opening hours stands for.
    pub(super) fn tenant(&mut self, stop: usize, target: Target) -> Option<Notice> {
        let Target::Address(place) = target else { return None };
        self.diary.spans(place)?;
        let (name, id) = (self.trip.name(stop), self.data.places().get(place).id());
        let message = format!(
            "{name} is an address, which has no hours; to keep those of {id}, give that id"
        );
        Some(Notice::new("address_has_no_hours", message).of_stop(stop).with("id", id))
    }

    /// What is worth knowing of the times of a route that ends at `finish`.
    pub(super) fn notes(&self, stops: &[Stop], finish: f64) -> Vec<Notice> {
        let (clock, space) = (self.clock, self.data.space());
        let waits = stops.iter().filter_map(|stop| {
            let wait = Units::of(space).duration(stop.wait.filter(|&wait| wait > LONG_WAIT)?);
            let (name, time) = (
                self.trip.name(stop.via - 1),
                if clock.is_backwards { "time" } else { "departure" },
            );
            let message =
                format!("there is a wait of {wait} at {name}; another {time} may suit better");
            Some(Notice::new("long_wait", message).of_stop(stop.via - 1).with("wait", wait))
        });
        let early = (clock.is_backwards && -finish > LONG_WAIT).then(|| {
            let spare = Units::of(space).duration(-finish);
            let has_optional = stops.iter().any(|it| self.trip.stops[it.via - 1].is_dispensable());
            let more = if has_optional { " with as many stops; drop an optional one" } else { "" };
            let message = format!(
                "the trip ends {spare} early, since opening hours or windows allow no later one{more}"
            );
            Notice::new("ends_early", message).in_field("arrive_by").with("spare", spare)
        });
        let abroad = stops.iter().find_map(|stop| {
            let there = Zone::at(space, stop.place.position.point());
            let [own, other] =
                [&clock.zone, &there].map(|zone| zone.parse(&(clock.origin.iso() + "Z")));
            let (name, home) = (self.trip.name(stop.via - 1), clock.zone.name()?);
            (own != other).then(|| {
                let message = format!(
                    "{name} is in another time zone, but all times and hours were taken as {home}'s"
                );
                Notice::new("other_time_zone", message).of_stop(stop.via - 1).with("zone", home)
            })
        });
        waits.chain(early).chain(abroad).collect()
    }
}

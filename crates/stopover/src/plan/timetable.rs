//! The opening hours that a timed trip meets, for the solver and for the answer.

use std::ops::Range;

use stopover_geo::PlaceId;
use stopover_route::Openings;
use stopover_search::{self as search, Diary, Span, Zone};

use super::hits::Target;
use crate::data::loaded::Data;
use crate::terms::units::Units;
use crate::trip::{Day, TICK, Trip};
use crate::{Hours, Stop};

/// The solver tries other departures up to this many seconds away.
const ADVICE: f64 = 1024.0 * TICK;

/// A longer wait gets a note, and a later closing time is not worth telling.
const LONG_WAIT: f64 = 3600.0;
const FAR_OFF: f64 = 86_400.0;

/// The seconds by which the solver's times may be off through rounding.
const SLIVER: f64 = 1e-3;

/// Times are in seconds after the departure.
pub(super) struct Timetable<'a> {
    data: &'a Data,
    trip: &'a Trip<'a>,
    pub(super) clock: &'a Day,
    pub(super) diary: Diary<'a>,
}

impl<'a> Timetable<'a> {
    pub(super) fn new(data: &'a Data, trip: &'a Trip<'a>) -> Option<Self> {
        let clock = trip.clock.as_ref()?;
        let diary = data.index.diary(&clock.zone, clock.departure, -ADVICE..clock.longest + ADVICE);
        Some(Self { data, trip, clock, diary })
    }

    /// The hours that these candidates keep for one wish. A `second` is in their unit.
    pub(super) fn openings(
        &mut self,
        wish: usize,
        ids: impl Iterator<Item = u64>,
        second: f64,
    ) -> Openings {
        let must_be_sure = self.trip.known_hours && !self.trip.wishes[wish].source.is_certain();
        let mut openings = Openings::new();
        for id in ids {
            let place = Target::with_id(id).keeper();
            let Some(spans) = place.and_then(|place| self.diary.spans(place)) else { continue };
            let open =
                spans.iter().filter(|span| !must_be_sure || span.hours == search::Hours::Open);
            openings
                .set(id, open.map(|span| span.seconds.start * second..span.seconds.end * second));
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
        let Some(place) = target.keeper() else { return };
        let open = self.open_around(place, begin).filter(|open| leave <= open.end + SLIVER);
        stop.place.hours = Some(if open.is_some() { Hours::Open } else { Hours::Unknown });
        // The diary's last span ends with the diary, and not because the place closes.
        let is_near = |open: &Range<f64>| open.end < (begin + FAR_OFF).min(clock.longest + ADVICE);
        stop.closes = open.filter(is_near).map(|open| clock.after(open.end).iso());
    }

    /// The note for a stop at an address that a shop with opening hours stands for.
    pub(super) fn tenant(&mut self, stop: usize, target: Target) -> Option<String> {
        let Target::Address(place) = target else { return None };
        self.diary.spans(place)?;
        let (name, id) = (self.trip.name(stop), self.data.places().get(place).id());
        Some(format!(
            "{name} is an address, which has no hours; to keep those of {id}, give that id"
        ))
    }

    pub(super) fn notes(&self, stops: &[Stop]) -> Vec<String> {
        let (clock, space) = (self.clock, self.data.space());
        let waits = stops.iter().filter_map(|stop| {
            let wait = Units::of(space).duration(stop.wait.filter(|&wait| wait > LONG_WAIT)?);
            let name = self.trip.name(stop.via - 1);
            Some(format!("there is a wait of {wait} at {name}; another departure may suit better"))
        });
        let abroad = stops.iter().find_map(|stop| {
            let there = Zone::at(space, stop.place.position.point());
            let [own, other] =
                [&clock.zone, &there].map(|zone| zone.parse(&(clock.departure.iso() + "Z")));
            let (name, home) = (self.trip.name(stop.via - 1), clock.zone.name()?);
            (own != other).then(|| {
                format!(
                    "{name} is in another time zone, but all times and hours were taken as {home}'s"
                )
            })
        });
        waits.chain(abroad).collect()
    }
}

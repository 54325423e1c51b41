//! The opening hours of places, at one time or over the length of a trip.

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError, RwLock};

use chrono::NaiveDate;
use opening_hours::localization::Country;
use rustc_hash::FxHashMap;
use stopover_geo::{Place, PlaceId, Places, Point};

use crate::condition::{Condition, at, state, whereabouts};
use crate::rules::{Hours, Rules, Whereabouts};
use crate::time::LocalTime;
use crate::zone::Zone;

/// The most values that are kept parsed, which bounds the memory of a service.
const SHELVED: usize = 1 << 16;

/// The most days that a diary covers.
const MAX_DAYS: usize = 400;

/// Finds the attribute that holds a place's hours.
type TextOf = fn(Place<'_>) -> Option<&str>;

/// Parsed values. Parsing is the dear step, and chains and requests share their hours.
#[derive(Debug)]
pub struct Shelf {
    text_of: TextOf,
    parsed: RwLock<FxHashMap<Box<str>, Option<Arc<Rules>>>>,
}

impl Shelf {
    /// An empty shelf for the values that `text_of` finds.
    pub fn new(text_of: TextOf) -> Self {
        Self { text_of, parsed: RwLock::default() }
    }

    /// Whether the place has hours that can be read.
    pub fn can_read(&self, place: Place<'_>) -> bool {
        (self.text_of)(place).is_some_and(|text| self.get(text).is_some())
    }

    fn get(&self, text: &str) -> Option<Arc<Rules>> {
        if let Some(rules) = self.parsed.read().unwrap_or_else(PoisonError::into_inner).get(text) {
            return rules.clone();
        }
        let rules = Rules::parse(text).map(Arc::new);
        let mut all = self.parsed.write().unwrap_or_else(PoisonError::into_inner);
        if all.len() >= SHELVED {
            all.clear();
        }
        all.insert(text.into(), rules.clone());
        rules
    }
}

/// What has been worked out from each value, for as long as it serves the next place too.
#[derive(Debug)]
struct Memo<'a> {
    shelf: &'a Shelf,
    places: &'a Places,
    seen: FxHashMap<&'a str, Option<Seen>>,
}

#[derive(Debug)]
struct Seen {
    rules: Arc<Rules>,
    /// The last spans, and the country that they were for.
    last: Option<(Option<Country>, Vec<Span>)>,
}

impl<'a> Memo<'a> {
    fn new(shelf: &'a Shelf, places: &'a Places) -> Self {
        Self { shelf, places, seen: FxHashMap::default() }
    }

    /// `None` if the place has no hours that can be read.
    fn get(
        &mut self,
        place: PlaceId,
        work: impl FnOnce(&Rules, &Whereabouts) -> Vec<Span>,
    ) -> Option<&[Span]> {
        let place = self.places.get(place);
        let text = (self.shelf.text_of)(place)?;
        let seen = self
            .seen
            .entry(text)
            .or_insert_with(|| Some(Seen { rules: self.shelf.get(text)?, last: None }));
        let Seen { rules, last } = seen.as_mut()?;
        let at = whereabouts(rules, self.places.space(), place.point());
        last.take_if(|last| last.0 != at.country || at.sky.is_some());
        Some(&last.get_or_insert_with(|| (at.country, work(rules, &at))).1)
    }
}

/// Judges places at one time.
#[derive(Debug)]
pub struct HoursAt<'a> {
    time: LocalTime,
    shelf: &'a Shelf,
    places: &'a Places,
    seen: Mutex<FxHashMap<Box<str>, Hours>>,
}

impl<'a> HoursAt<'a> {
    /// Reads the hours of `places` at `time`.
    pub fn new(shelf: &'a Shelf, places: &'a Places, time: LocalTime) -> Self {
        Self { time, shelf, places, seen: Mutex::default() }
    }

    /// What a place's hours say about that time.
    pub fn hours(&self, place: PlaceId) -> Hours {
        let place = self.places.get(place);
        let Some(text) = (self.shelf.text_of)(place) else { return Hours::Unknown };
        let mut seen = self.seen.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&hours) = seen.get(text) {
            return hours;
        }
        let Some(rules) = self.shelf.get(text) else { return Hours::Unknown };
        let at = whereabouts(&rules, self.places.space(), place.point());
        let hours = state(&rules, self.time, &at);
        if !(rules.has_public_holidays || rules.has_school_holidays || rules.has_sun) {
            seen.insert(text.into(), hours);
        }
        hours
    }
}

/// A time in which a place is not closed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Span {
    /// In seconds after the [`Diary`]'s time.
    pub seconds: Range<f64>,
    /// Whether it is open, or may be.
    pub hours: Hours,
}

/// The places' opening hours over some days. Made by `stopover_search::Index::diary`.
#[derive(Debug)]
pub struct Diary<'a> {
    memo: Memo<'a>,
    zone: Zone,
    time: LocalTime,
    /// Each day, and when it begins, unless the clocks change in it.
    days: Vec<(NaiveDate, Option<f64>)>,
}

impl<'a> Diary<'a> {
    #[doc(hidden)]
    pub fn new(
        shelf: &'a Shelf,
        places: &'a Places,
        zone: &Zone,
        time: LocalTime,
        seconds: Range<f64>,
    ) -> Self {
        let [first, last] = [seconds.start, seconds.end].map(|end| zone.after(time, end).0.date());
        let day = |date: NaiveDate| {
            let [begins, ends] = [0, 24 * 60].map(|minute| zone.seconds(time, at(date, minute)));
            (date, (ends - begins == 86_400.0).then_some(begins))
        };
        let days = first.iter_days().take_while(|&date| date <= last).take(MAX_DAYS);
        Self {
            memo: Memo::new(shelf, places),
            zone: zone.clone(),
            time,
            days: days.map(day).collect(),
        }
    }

    /// When a place is not closed, in order, on every day that the diary touches, up to 400 of
    /// them. `None` if it has no hours that can be read.
    ///
    /// # Panics
    /// If there is no such place.
    pub fn spans(&mut self, place: PlaceId) -> Option<&[Span]> {
        let Self { memo, zone, time, days } = self;
        memo.get(place, |rules, whereabouts| {
            let mut spans = Vec::<Span>::new();
            for &(date, begins) in days.iter() {
                let second = |minute: i32| match begins {
                    Some(begins) => begins + f64::from(60 * minute),
                    None => zone.seconds(*time, at(date, minute)),
                };
                for (minutes, hours) in rules.day(date, whereabouts) {
                    let seconds = second(minutes.start)..second(minutes.end);
                    match spans.last_mut() {
                        Some(last) if last.hours == hours && last.seconds.end >= seconds.start => {
                            last.seconds.end = last.seconds.end.max(seconds.end);
                        }
                        _ => spans.extend((!seconds.is_empty()).then_some(Span { seconds, hours })),
                    }
                }
            }
            spans
        })
    }

    /// Says whether a condition such as `Mo-Fr 07:00-19:00` holds at `point`, at the diary's time.
    /// One that is not about time, such as `wet`, does not. `outside` before some opening hours holds
    /// while they say closed.
    pub fn conditions(&self, point: Point) -> impl Fn(&str) -> bool + Send + Sync + use<> {
        let holds = self.conditions_during(point);
        move |text| holds(text, [0.0; 2]) == Some(true)
    }

    /// The same from so many seconds after the diary's time until so many: `None` if that changes.
    #[doc(hidden)]
    pub fn conditions_during(
        &self,
        point: Point,
    ) -> impl Fn(&str, [f64; 2]) -> Option<bool> + Send + Sync + use<> {
        let (space, zone, time) = (self.memo.places.space(), self.zone.clone(), self.time);
        move |text, seconds| {
            let Some(condition) = Condition::parse(text, space, point) else { return Some(false) };
            condition.during(seconds.map(|seconds| zone.after(time, seconds)))
        }
    }

    /// What had to be assumed in reading a place's hours, if anything.
    ///
    /// # Panics
    /// If there is no such place.
    pub fn assumption(&self, place: PlaceId) -> Option<&'static str> {
        let (space, place) = (self.memo.places.space(), self.memo.places.get(place));
        let rules = self.memo.shelf.get((self.memo.shelf.text_of)(place)?)?;
        let at = whereabouts(&rules, space, place.point());
        let holidays = at.country.map(Country::holidays).unwrap_or_default();
        let today = self.time.0.date();
        if rules.has_public_holidays && holidays.get_public().first_after(today).is_none() {
            Some("public holidays are not known there, so it was taken not to be one")
        } else if rules.has_school_holidays && holidays.get_school().first_after(today).is_none() {
            Some("school holidays are not known there, so it was taken to be term time")
        } else if rules.has_sun && at.sky.is_none() {
            Some("the sun was taken to rise at 07:00 and set at 19:00")
        } else {
            None
        }
    }
}

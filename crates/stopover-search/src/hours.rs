//! Whether a place is open at a given time.

use std::collections::HashMap;
use std::fmt;
use std::str::FromStr;
use std::sync::{Mutex, PoisonError};

use chrono::{Datelike, Days, Local, NaiveDateTime, NaiveTime, Weekday};
use opening_hours::{OpeningHours, RuleKind};
use stopover_geo::Place;

/// Four times what OpenStreetMap allows in a value. The parser's time grows quickly with length.
const MAX_HOURS_BYTES: usize = 1024;

/// A date and time on the clocks where the places are, with no time zone.
///
/// It is written `2025-06-14 18:30` (or with a `T`), `sat 18:30` for the coming Saturday, `18:30`
/// for today, or `now`. The last three go by this machine's clock. The time of day may also be
/// `6pm`, `6:30 pm`, `18h30`, `noon` or `midnight`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LocalTime(NaiveDateTime);

/// Why a text is not a [`LocalTime`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not a local time such as 2025-06-14 18:30, sat 18:30, 18:30, 6pm or now")]
pub struct ParseTimeError(String);

impl LocalTime {
    /// The time on this machine's clock.
    pub fn now() -> Self {
        Self(Local::now().naive_local())
    }

    fn parse(text: &str) -> Option<NaiveDateTime> {
        if text.eq_ignore_ascii_case("now") {
            return Some(Self::now().0);
        }
        let is_dated = text.starts_with(|c: char| c.is_ascii_digit());
        let parts = text.split_once(|c| c == ' ' || (is_dated && c == 'T'));
        let (day, time) = match time_of_day(text) {
            Some(time) => ("", time),
            None => (parts?.0, time_of_day(parts?.1.trim().trim_start_matches("at "))?),
        };
        let date = if day.is_empty() || day.eq_ignore_ascii_case("today") {
            Self::now().0.date()
        } else if day.eq_ignore_ascii_case("tomorrow") {
            Self::now().0.date() + Days::new(1)
        } else if is_dated {
            day.parse().ok()?
        } else {
            let today = Self::now().0.date();
            today + Days::new(weekday(day)?.days_since(today.weekday()).into())
        };
        // The range that opening hours are defined for.
        (1900..9999).contains(&date.year()).then(|| date.and_time(time))
    }
}

/// Reads `18:30`, `18h30`, `6pm`, `6:30 p.m.`, `noon` or `midnight`.
fn time_of_day(text: &str) -> Option<NaiveTime> {
    if let Ok(time) = NaiveTime::from_str(text) {
        return Some(time);
    }
    let text = text.to_lowercase().replace(".m.", "m").replace(' ', "");
    let text = match &*text {
        "noon" | "midday" => "12pm",
        "midnight" => "12am",
        other => other,
    };
    let halves = [("am", 0), ("pm", 12)];
    let half = halves.iter().find_map(|&(mark, start)| Some((text.strip_suffix(mark)?, start)));
    let clock = half.map_or(text, |(clock, _)| clock);
    let (hour, minute) = clock.split_once([':', '.', 'h']).or(half.map(|_| (clock, "")))?;
    let minute = match minute.len() {
        0 if !clock.ends_with([':', '.']) => 0,
        2 => minute.parse().ok()?,
        _ => return None,
    };
    let hour = match (hour.parse().ok()?, half) {
        (hour @ 1..=12, Some((_, start))) => hour % 12 + start,
        (_, Some(_)) => return None,
        (hour, None) => hour,
    };
    NaiveTime::from_hms_opt(hour, minute, 0)
}

/// Reads `Saturday`, `sat`, or `Sa` as opening hours write it.
fn weekday(text: &str) -> Option<Weekday> {
    let mut week = (0..7).filter_map(|day| Weekday::try_from(day).ok());
    text.parse().ok().or_else(|| week.find(|day| day.to_string()[..2].eq_ignore_ascii_case(text)))
}

impl FromStr for LocalTime {
    type Err = ParseTimeError;

    fn from_str(text: &str) -> Result<Self, ParseTimeError> {
        Self::parse(text.trim()).map(Self).ok_or_else(|| ParseTimeError(text.to_owned()))
    }
}

impl fmt::Display for LocalTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.format("%Y-%m-%d %H:%M").fmt(f)
    }
}

/// What a place's opening hours say about the time asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum Hours {
    /// It is open.
    Open,
    /// It has no hours, they cannot be read, or they leave that time undecided.
    Unknown,
    /// It is closed, and so never a hit.
    Closed,
}

/// Judges places at one time. Chains share their hours, so each text is parsed once.
#[derive(Debug)]
pub(crate) struct Clock {
    time: LocalTime,
    seen: Mutex<HashMap<String, Hours>>,
}

impl Clock {
    pub(crate) fn new(time: LocalTime) -> Self {
        Self { time, seen: Mutex::default() }
    }

    pub(crate) fn hours(&self, place: Place) -> Hours {
        let text = place.attributes().find(|(key, _)| is_hours_key(key));
        let Some((_, text)) = text.filter(|(_, text)| text.len() <= MAX_HOURS_BYTES) else {
            return Hours::Unknown;
        };
        let mut seen = self.seen.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&hours) = seen.get(text) {
            return hours;
        }
        let hours = match OpeningHours::from_str(text).map(|hours| hours.state(self.time.0).0) {
            Ok(RuleKind::Open) => Hours::Open,
            Ok(RuleKind::Closed) => Hours::Closed,
            Ok(RuleKind::Unknown) | Err(_) => Hours::Unknown,
        };
        seen.insert(text.to_owned(), hours);
        hours
    }
}

pub(crate) fn is_hours_key(key: &str) -> bool {
    matches!(key, "opening_hours" | "opening hours" | "hours")
}

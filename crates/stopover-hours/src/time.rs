//! Dates and times as the clocks on the wall show them.

use std::fmt;
use std::str::FromStr;

use chrono::{
    DateTime, Datelike, Days, Local, NaiveDateTime, NaiveTime, TimeDelta, Timelike, Utc, Weekday,
};

/// A window that ended this shortly before the departure was missed, and is not tomorrow's.
const MISSED: TimeDelta = TimeDelta::hours(6);

/// A window that runs past midnight leaves out at least this much of the day.
const SHORTEST_DAY: TimeDelta = TimeDelta::hours(4);

/// A date and time on the clocks where the places are, with no time zone.
///
/// It is written `2025-06-14 18:30` (or with a `T`), `sat 18:30` for the coming Saturday, `18:30`
/// for today, or `now`. The time of day may also be `6pm`, `6:30 pm`, `18h30`, `noon` or
/// `midnight`, and one with a date may end in `Z` or an offset such as `+02:00`. Parsing goes by
/// this machine's time zone, and [`Zone::parse`](crate::Zone::parse) by a place's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LocalTime(pub(crate) NaiveDateTime, pub(crate) Pass);

/// When the clocks go back, they show an hour twice. Only an instant can say that it is the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Pass {
    First,
    Second,
}

/// Why a text is not a [`LocalTime`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not a local time such as 2025-06-14 18:30, sat 18:30, 18:30, 6pm or now")]
pub struct ParseTimeError(String);

impl LocalTime {
    /// The time on this machine's clock.
    pub fn now() -> Self {
        Self(Local::now().naive_local(), Pass::First)
    }

    /// In ISO 8601, to the second and with no offset: `2025-06-14T18:30:00`.
    pub fn iso(self) -> String {
        self.0.format("%Y-%m-%dT%H:%M:%S").to_string()
    }

    /// The ends of a window such as `17:00-17:30`, `-17:30`, `17:00-` or `17:00`, on the day that a
    /// trip which leaves at this time would mean.
    #[doc(hidden)]
    pub fn window(self, text: &str) -> Option<[Option<Self>; 2]> {
        let (from, to) = text.split_once(['-', '\u{2013}']).unwrap_or((text, text));
        let read = |text: &str| match text.trim() {
            "" => Some(None),
            "24:00" => Some(Some(self.0.date().and_time(NaiveTime::MIN) + Days::new(1))),
            time => Some(Some(self.0.date().and_time(time_of_day(time)?))),
        };
        let (bare, mut to) = (from.trim(), read(to)?);
        // In "5-5:30pm" the last word covers both times, though not in "11-1pm".
        let halves = ["pm", "am"].into_iter().filter(|_| text.trim_end().ends_with(['m', 'M']));
        let mut spoken = halves.filter_map(|half| read(&format!("{bare}{half}"))?);
        let from = spoken.clone().find(|&from| Some(from) <= to).or_else(|| spoken.next());
        let from = from.map_or_else(|| read(bare), |from| Some(Some(from)))?;
        // An end just before the beginning is a slip, and no window of nearly a day.
        if from.zip(to).is_some_and(|(from, to)| from - to >= SHORTEST_DAY) {
            to = to.map(|to| to + Days::new(1));
        }
        let days = match (from, to) {
            (Some(_), Some(to)) if to - Days::new(1) >= self.0 => -1,
            (_, Some(to)) => i64::from(self.0 - to > MISSED),
            (from, None) => i64::from(self.0 - from? > TimeDelta::days(1) - MISSED),
        };
        Some([from, to].map(|end| end.map(|end| Self(end + TimeDelta::days(days), Pass::First))))
    }

    /// The same for a trip that ends by this time: the last such window that begins by then. One
    /// with no beginning ends at most a little later.
    #[doc(hidden)]
    pub fn window_before(self, text: &str) -> Option<[Option<Self>; 2]> {
        let ends = self.window(text)?;
        let over = ends[0]
            .map_or_else(|| Some(ends[1]?.0 - self.0 - MISSED), |from| Some(from.0 - self.0))?;
        let days = TimeDelta::days((-over.num_seconds()).div_euclid(86_400));
        Some(ends.map(|end| end.map(|end| Self(end.0 + days, Pass::First))))
    }

    /// `local` says what the clocks show at an instant. It is not asked about a plain date and time.
    pub(crate) fn read(
        text: &str,
        local: impl Fn(DateTime<Utc>) -> Self,
    ) -> Result<Self, ParseTimeError> {
        let now = || local(Utc::now().with_nanosecond(0).unwrap_or_default());
        let time = match text.trim() {
            text if text.eq_ignore_ascii_case("now") => Some(now()),
            text if let Some(instant) = instant(text) => Some(local(instant)),
            text => Self::parse(text, || now().0).map(|time| Self(time, Pass::First)),
        };
        // The range that opening hours are defined for.
        let time = time.filter(|time| (1900..9999).contains(&time.0.year()));
        time.ok_or_else(|| ParseTimeError(text.to_owned()))
    }

    fn parse(text: &str, now: impl Fn() -> NaiveDateTime) -> Option<NaiveDateTime> {
        let is_dated = text.starts_with(|c: char| c.is_ascii_digit());
        let parts = text.split_once(|c| c == ' ' || (is_dated && c == 'T'));
        let (day, time) = match time_of_day(text) {
            Some(time) => ("", time),
            None => (parts?.0, time_of_day(parts?.1.trim().trim_start_matches("at "))?),
        };
        let date = if day.is_empty() || day.eq_ignore_ascii_case("today") {
            now().date()
        } else if day.eq_ignore_ascii_case("tomorrow") {
            now().date() + Days::new(1)
        } else if is_dated {
            day.parse().ok()?
        } else {
            let today = now().date();
            today + Days::new(weekday(day)?.days_since(today.weekday()).into())
        };
        Some(date.and_time(time))
    }
}

/// Reads a date and time that ends in `Z` or an offset.
fn instant(text: &str) -> Option<DateTime<Utc>> {
    let text = text.to_ascii_uppercase().replacen(' ', "T", 1);
    let mut forms = ["%Y-%m-%dT%H:%M:%S%.f%#z", "%Y-%m-%dT%H:%M%#z"].into_iter();
    let instant = forms.find_map(|form| DateTime::parse_from_str(&text, form).ok())?;
    (1900..9999).contains(&instant.year()).then(|| instant.to_utc())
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
        Self::read(text, |instant| Self(instant.with_timezone(&Local).naive_local(), Pass::First))
    }
}

impl fmt::Display for LocalTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.format("%Y-%m-%d %H:%M").fmt(f)
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for LocalTime {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for LocalTime {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}

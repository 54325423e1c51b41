//! The time zone of a place.

use std::sync::{LazyLock, OnceLock};

use chrono::{DateTime, Datelike, Local, NaiveDateTime, Offset, TimeDelta, Timelike, Utc};
use jiff::tz::{AmbiguousOffset, TimeZone};
use jiff::{Timestamp, civil};
use stopover_geo::{Point, Space};
use tzf_rs::EmbeddedFinder;

use crate::time::{LocalTime, ParseTimeError, Pass};

static BORDERS: LazyLock<EmbeddedFinder> = LazyLock::new(EmbeddedFinder::new);

/// The time zone at a point. It is looked up when first needed, in data that is built in.
///
/// A plane has none. There `now` goes by this machine's clock, and the clocks never change.
#[derive(Clone, Debug)]
pub struct Zone {
    point: Option<Point>,
    rules: OnceLock<Option<TimeZone>>,
}

impl Zone {
    /// The zone at `point`.
    pub fn at(space: Space, point: Point) -> Self {
        let point = space.check(point).ok().filter(|_| space == Space::Sphere);
        Self { point, rules: OnceLock::new() }
    }

    /// Its name, such as `Europe/Helsinki`, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.rules()?.iana_name()
    }

    /// Reads a [`LocalTime`] by this zone's clocks.
    ///
    /// # Errors
    /// When it is malformed.
    pub fn parse(&self, text: &str) -> Result<LocalTime, ParseTimeError> {
        LocalTime::read(text, |instant| self.shown(instant))
    }

    /// The seconds that pass from one time to another. A time that the clocks skip is the moment
    /// at which they go forward. One that comes twice is the first, unless it or `from` is known
    /// to be the second.
    pub fn seconds(&self, from: LocalTime, to: LocalTime) -> f64 {
        let is_same_night = || (to.0 - from.0).abs() < TimeDelta::days(1);
        let pass = if from.1 > to.1 && is_same_night() { from.1 } else { to.1 };
        (self.universal(LocalTime(to.0, pass)) - self.universal(from)).as_seconds_f64()
    }

    /// What the clocks show so many seconds after `time`, to the nearest second.
    pub fn after(&self, time: LocalTime, seconds: f64) -> LocalTime {
        // A century either way is more than any trip, and stays within the calendar.
        let passed = TimeDelta::seconds(seconds.round().clamp(-3e9, 3e9) as i64);
        let then = self.universal(time) + passed;
        if self.rules().is_some() {
            self.shown(then.and_utc())
        } else {
            LocalTime(then, Pass::First)
        }
    }

    fn rules(&self) -> Option<&TimeZone> {
        let find = |point: Point| TimeZone::get(BORDERS.get_tz_name(point.lon(), point.lat())).ok();
        self.rules.get_or_init(|| self.point.and_then(find)).as_ref()
    }

    pub(crate) fn local(&self, instant: DateTime<Utc>) -> NaiveDateTime {
        let ahead = match self.rules().zip(Timestamp::from_second(instant.timestamp()).ok()) {
            Some((rules, instant)) => rules.to_offset(instant).seconds(),
            None => instant.with_timezone(&Local).offset().fix().local_minus_utc(),
        };
        instant.naive_utc() + TimeDelta::seconds(ahead.into())
    }

    /// What the clocks show at an instant, and whether they have shown that before.
    fn shown(&self, instant: DateTime<Utc>) -> LocalTime {
        let first = LocalTime(self.local(instant), Pass::First);
        let is_again = self.rules().is_some() && self.universal(first) < instant.naive_utc();
        if is_again { LocalTime(first.0, Pass::Second) } else { first }
    }

    /// The time in UTC, or with no zone, as it is.
    pub(crate) fn universal(&self, LocalTime(time, pass): LocalTime) -> NaiveDateTime {
        let universal = || {
            let [month, day, hour, minute] =
                [time.month(), time.day(), time.hour(), time.minute()].map(|part| part as i8);
            let wall =
                civil::DateTime::new(time.year() as i16, month, day, hour, minute, 0, 0).ok()?;
            let rules = self.rules()?;
            let ahead = match rules.to_ambiguous_timestamp(wall).offset() {
                AmbiguousOffset::Unambiguous { offset } => offset,
                AmbiguousOffset::Fold { before, .. } if pass == Pass::First => before,
                AmbiguousOffset::Fold { after, .. } => after,
                AmbiguousOffset::Gap { after, .. } => {
                    let change = rules.following(after.to_timestamp(wall).ok()?).next()?;
                    let change = DateTime::from_timestamp(change.timestamp().as_second(), 0)?;
                    return Some(change.naive_utc());
                }
            };
            Some(time - TimeDelta::seconds(ahead.seconds().into()))
        };
        universal().unwrap_or(time)
    }
}

//! The time zone of a place.

use std::sync::{LazyLock, OnceLock};

use chrono::{DateTime, Datelike, Local, NaiveDateTime, Offset, TimeDelta, Timelike, Utc};
use jiff::tz::TimeZone;
use jiff::{Timestamp, civil};
use stopover_geo::{Point, Space};
use tzf_rs::EmbeddedFinder;

use super::time::{LocalTime, ParseTimeError};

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
        LocalTime::read(text, |instant| self.local(instant))
    }

    /// The seconds that pass from one time to another. A time that comes twice is the first.
    pub fn seconds(&self, from: LocalTime, to: LocalTime) -> f64 {
        (self.universal(to.0) - self.universal(from.0)).as_seconds_f64()
    }

    /// What the clocks show so many seconds after `time`, to the nearest second.
    pub fn after(&self, time: LocalTime, seconds: f64) -> LocalTime {
        // A century either way is more than any trip, and stays within the calendar.
        let passed = TimeDelta::seconds(seconds.round().clamp(-3e9, 3e9) as i64);
        let then = self.universal(time.0) + passed;
        LocalTime(if self.rules().is_some() { self.local(then.and_utc()) } else { then })
    }

    fn rules(&self) -> Option<&TimeZone> {
        let find = |point: Point| TimeZone::get(BORDERS.get_tz_name(point.lon(), point.lat())).ok();
        self.rules.get_or_init(|| self.point.and_then(find)).as_ref()
    }

    pub(super) fn local(&self, instant: DateTime<Utc>) -> NaiveDateTime {
        let ahead = match self.rules().zip(Timestamp::from_second(instant.timestamp()).ok()) {
            Some((rules, instant)) => rules.to_offset(instant).seconds(),
            None => instant.with_timezone(&Local).offset().fix().local_minus_utc(),
        };
        instant.naive_utc() + TimeDelta::seconds(ahead.into())
    }

    /// The time in UTC, or with no zone, as it is.
    pub(super) fn universal(&self, time: NaiveDateTime) -> NaiveDateTime {
        let ahead = || {
            let [month, day, hour, minute] =
                [time.month(), time.day(), time.hour(), time.minute()].map(|part| part as i8);
            let wall =
                civil::DateTime::new(time.year() as i16, month, day, hour, minute, 0, 0).ok()?;
            let instant = self.rules()?.to_ambiguous_timestamp(wall).compatible().ok()?;
            Some(time.and_utc().timestamp() - i64::from(time.second()) - instant.as_second())
        };
        time - TimeDelta::seconds(ahead().unwrap_or(0))
    }
}

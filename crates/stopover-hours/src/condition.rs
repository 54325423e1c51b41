//! What a value says of one place at one time, and the conditions on ways that are made of such values.

use chrono::{NaiveDate, NaiveTime, TimeDelta, Timelike};
use opening_hours::localization::{Coordinates, Country};
use stopover_geo::{Point, Space};

use crate::rules::{Hours, Rules, Whereabouts};
use crate::time::{LocalTime, Pass};
use crate::zone::Zone;

/// Looks up only as much about `point` as `rules` need.
pub(crate) fn whereabouts(rules: &Rules, space: Space, point: Point) -> Whereabouts {
    let on_earth = Coordinates::new(point.y(), point.x()).filter(|_| space == Space::Sphere);
    let has_holidays = rules.has_public_holidays || rules.has_school_holidays;
    Whereabouts {
        country: on_earth.filter(|_| has_holidays).and_then(Country::try_from_coords),
        sky: on_earth.filter(|_| rules.has_sun).map(|at| (at, Zone::at(space, point))),
    }
}

pub(crate) fn state(rules: &Rules, time: LocalTime, at: &Whereabouts) -> Hours {
    let minute = (time.0.num_seconds_from_midnight() / 60) as i32;
    let day = rules.day(time.0.date(), at);
    day.iter().find(|(span, _)| span.contains(&minute)).map_or(Hours::Closed, |stretch| stretch.1)
}

pub(crate) fn at(date: NaiveDate, minute: i32) -> LocalTime {
    LocalTime(date.and_time(NaiveTime::MIN) + TimeDelta::minutes(minute.into()), Pass::First)
}

/// Some values that must all say one thing.
pub(crate) struct Condition {
    parts: Vec<(Rules, Whereabouts)>,
    wanted: Hours,
}

impl Condition {
    /// `None` if it is not about time.
    pub(crate) fn parse(text: &str, space: Space, point: Point) -> Option<Self> {
        let (text, wanted) = text
            .strip_prefix("outside ")
            .map_or((text, Hours::Open), |hours| (hours, Hours::Closed));
        let part = |text| {
            let rules = Rules::parse(text)?;
            let there = whereabouts(&rules, space, point);
            Some((rules, there))
        };
        Some(Self { parts: text.split(" AND ").map(part).collect::<Option<_>>()?, wanted })
    }

    fn holds(&self, time: LocalTime) -> bool {
        self.parts.iter().all(|(rules, there)| state(rules, time, there) == self.wanted)
    }

    /// Whether it holds from one time until another, or `None` if that changes.
    pub(crate) fn during(&self, [from, to]: [LocalTime; 2]) -> Option<bool> {
        // When the clocks go back, the later time may be the lesser, and the hour before comes twice.
        let hour = TimeDelta::hours(i64::from(from.1 != to.1));
        let (first, last) = (from.0.min(to.0) - hour, from.0.max(to.0) + hour);
        let dates = first.date().iter_days().take_while(|&date| date <= last.date());
        let changes = dates.flat_map(|date| {
            let days = self.parts.iter().flat_map(move |(rules, there)| rules.day(date, there));
            days.flat_map(move |(minutes, _)| [minutes.start, minutes.end].map(|it| at(date, it)))
        });
        let holds = self.holds(from);
        let mut changes = changes.filter(|time| first < time.0 && time.0 < last);
        (self.holds(LocalTime(first, from.1)) == holds
            && changes.all(|time| self.holds(time) == holds))
        .then_some(holds)
    }
}

//! One value of opening hours, and what it says of a day.
//!
//! The `opening-hours` crate parses values and knows the calendar. Rules are put together here, as
//! the syntax's reference evaluator does, since the crate loses nights that run past midnight.

use std::ops::Range;

use chrono::{Datelike, NaiveDate, Timelike};
use opening_hours::localization::{Coordinates, Country};
use opening_hours::{Context, ContextHolidays, OpeningHours, RuleKind};
use opening_hours_syntax::rules::day::{DaySelector, HolidayKind, WeekDayRange};
use opening_hours_syntax::rules::time::{Time, TimeEvent, TimeSpan};
use opening_hours_syntax::rules::{RuleOperator, RuleSequence};

use crate::spelling::{from_everyday, strict};
use crate::zone::Zone;

/// Four times what OpenStreetMap allows in a value. The parser's time grows quickly with length.
const MAX_BYTES: usize = 1024;

const HOUR: i32 = 60;
const DAY: i32 = 24 * HOUR;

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

/// Minutes of a day, and what holds in them.
pub(crate) type Stretch = (Range<i32>, Hours);

/// Where a value is read, as far as it depends on that.
#[derive(Default)]
pub(crate) struct Whereabouts {
    pub(crate) country: Option<Country>,
    pub(crate) sky: Option<(Coordinates, Zone)>,
}

#[derive(Debug)]
pub(crate) struct Rules {
    rules: Vec<Rule>,
    pub(crate) has_public_holidays: bool,
    pub(crate) has_school_holidays: bool,
    pub(crate) has_sun: bool,
}

#[derive(Debug)]
struct Rule {
    days: Days,
    times: Vec<TimeSpan>,
    state: Hours,
    /// Whether it does away with all that earlier rules said of its days.
    replaces: bool,
    is_fallback: bool,
}

#[derive(Debug)]
enum Days {
    /// A bit for each weekday from Monday, and whether public holidays count too.
    Weekly(u8, bool),
    /// A value that is open on just these days.
    Dated(OpeningHours),
}

impl Rules {
    pub(crate) fn parse(text: &str) -> Option<Self> {
        (text.len() <= MAX_BYTES).then_some(())?;
        let parse = |text: &str| strict(text).parse::<OpeningHours>().ok();
        let parsed = parse(text).or_else(|| parse(&from_everyday(text)?))?.get_expression();
        let rule = |(at, rule): (usize, &RuleSequence)| {
            let state = match rule.kind {
                RuleKind::Open => Hours::Open,
                RuleKind::Closed => Hours::Closed,
                RuleKind::Unknown => Hours::Unknown,
            };
            // A rule that names no days adds to one that does.
            let follows_dayless = at > 0 && parsed.rules[at - 1].day_selector.is_empty();
            let covers = !rule.day_selector.is_empty() || follows_dayless && state == Hours::Open;
            Some(Rule {
                days: Days::new(&rule.day_selector)?,
                times: rule.time_selector.spans.clone(),
                state,
                replaces: rule.operator == RuleOperator::Normal && state != Hours::Closed && covers,
                is_fallback: rule.operator == RuleOperator::Fallback,
            })
        };
        let rules: Vec<_> = parsed.rules.iter().enumerate().map(rule).collect::<Option<_>>()?;
        let has = |wanted: HolidayKind| {
            let mut days = parsed.rules.iter().flat_map(|rule| &rule.day_selector.weekday);
            days.any(|days| matches!(days, WeekDayRange::Holiday { kind, .. } if *kind == wanted))
        };
        let mut ends = (rules.iter().flat_map(|rule| &rule.times))
            .flat_map(|span| [span.range.start, span.range.end]);
        Some(Self {
            has_sun: ends.any(|end| matches!(end, Time::Variable(_))),
            has_public_holidays: has(HolidayKind::Public),
            has_school_holidays: has(HolidayKind::School),
            rules,
        })
    }

    /// The stretches of `date` in which the place is not closed, in order.
    pub(crate) fn day(&self, date: NaiveDate, at: &Whereabouts) -> Vec<Stretch> {
        let Some(country) = at.country else { return self.day_with(date, at, None) };
        let mut day = self.day_with(date, at, Some(&country.holidays()));
        let regional = country.holidays_regional();
        if regional.get_public().contains(date) || regional.get_school().contains(date) {
            // It is a holiday in a part of the country, so only what holds either way is certain.
            let usual = day.clone();
            let there = self.day_with(date, at, Some(&regional));
            day.iter_mut().for_each(|stretch| stretch.1 = Hours::Unknown);
            there.iter().for_each(|(span, _)| paint(&mut day, span.clone(), Hours::Unknown));
            for (a, b) in usual.iter().flat_map(|a| there.iter().map(move |b| (a, b))) {
                if (a.1, b.1) == (Hours::Open, Hours::Open) {
                    paint(&mut day, a.0.start.max(b.0.start)..a.0.end.min(b.0.end), Hours::Open);
                }
            }
        }
        day
    }

    fn day_with(
        &self,
        date: NaiveDate,
        at: &Whereabouts,
        holidays: Option<&ContextHolidays>,
    ) -> Vec<Stretch> {
        let mut day = Vec::new();
        for rule in &self.rules {
            let before = rule.is_fallback.then(|| day.clone());
            // A rule's night before comes after its own day, so that only later rules replace it.
            for (date, shift) in [(Some(date), 0), (date.pred_opt(), DAY)] {
                let Some(date) = date.filter(|&date| rule.days.has(date, holidays)) else {
                    continue;
                };
                if rule.replaces && shift == 0 {
                    day.clear();
                }
                for (span, state) in rule.times.iter().flat_map(|span| minutes(span, date, at)) {
                    let state = if rule.state == Hours::Open { state } else { rule.state };
                    paint(
                        &mut day,
                        (span.start - shift).max(0)..(span.end - shift).min(DAY),
                        state,
                    );
                }
            }
            before.into_iter().flatten().for_each(|(span, state)| paint(&mut day, span, state));
        }
        day
    }
}

impl Days {
    fn new(days: &DaySelector) -> Option<Self> {
        let is_weekly = days.year.is_empty() && days.monthday.is_empty() && days.week.is_empty();
        let none = (if days.weekday.is_empty() { u8::MAX } else { 0 }, false);
        let weekly =
            days.weekday.iter().try_fold(none, |(weekdays, holidays), range| match range {
                WeekDayRange::Holiday { kind: HolidayKind::Public, offset: 0 } => {
                    Some((weekdays, true))
                }
                WeekDayRange::Fixed {
                    range,
                    offset: 0,
                    nth_from_start: [true, true, true, true, true],
                    ..
                } => {
                    let (first, more) = (
                        range.start().num_days_from_monday(),
                        range.end().days_since(*range.start()),
                    );
                    Some((
                        (first..=first + more).fold(weekdays, |days, day| days | 1 << (day % 7)),
                        holidays,
                    ))
                }
                _ => None,
            });
        match weekly.filter(|_| is_weekly) {
            Some((weekdays, holidays)) => Some(Self::Weekly(weekdays, holidays)),
            None => days.to_string().parse().ok().map(Self::Dated),
        }
    }

    fn has(&self, date: NaiveDate, holidays: Option<&ContextHolidays>) -> bool {
        match self {
            Self::Weekly(weekdays, on_holidays) => {
                weekdays >> date.weekday().num_days_from_monday() & 1 == 1
                    || *on_holidays && holidays.is_some_and(|days| days.get_public().contains(date))
            }
            Self::Dated(days) => {
                let context =
                    Context::default().with_holidays(holidays.cloned().unwrap_or_default());
                !days.clone().with_context(context).schedule_at(date).is_empty()
            }
        }
    }
}

/// A span in minutes from the midnight that begins `date`, and then its open end if it has one.
fn minutes(span: &TimeSpan, date: NaiveDate, at: &Whereabouts) -> [Stretch; 2] {
    let none = (0..0, Hours::Unknown);
    let [Some(start), Some(end)] =
        [span.range.start, span.range.end].map(|time| minute(time, date, at))
    else {
        // The sun does not rise or set there today.
        return [(0..DAY, Hours::Unknown), none];
    };
    let end = match end {
        // This is how the parser gives a bare `18:00+`.
        DAY if span.open_end => start,
        end if end > start => end,
        end => end + DAY,
    };
    // How long an open end may last is the reference evaluator's guess.
    let guess = match end % DAY / HOUR {
        0..17 if end < DAY => DAY,
        17..22 => end + 10 * HOUR,
        _ => end + 8 * HOUR,
    };
    [(start..end, Hours::Open), if span.open_end { (end..guess, Hours::Unknown) } else { none }]
}

fn minute(time: Time, date: NaiveDate, at: &Whereabouts) -> Option<i32> {
    let time = match time {
        Time::Fixed(time) => return Some(time.mins_from_midnight().into()),
        Time::Variable(time) => time,
    };
    let event = match (&at.sky, time.event) {
        (Some((point, zone)), event) => {
            let local = zone.local(point.event_time(date, event)?);
            let is_evening = matches!(event, TimeEvent::Sunset | TimeEvent::Dusk);
            let minute = (local.num_seconds_from_midnight() / 60) as i32;
            // Far north, a summer's dusk comes after midnight.
            minute + if is_evening && minute < 6 * HOUR { DAY } else { 0 }
        }
        (None, TimeEvent::Dawn) => 6 * HOUR,
        (None, TimeEvent::Sunrise) => 7 * HOUR,
        (None, TimeEvent::Sunset) => 19 * HOUR,
        (None, TimeEvent::Dusk) => 20 * HOUR,
    };
    Some(event + i32::from(time.offset))
}

/// Makes `state` hold throughout `span`, whatever held before.
fn paint(day: &mut Vec<Stretch>, span: Range<i32>, state: Hours) {
    if span.is_empty() {
        return;
    }
    for at in 0..day.len() {
        let (old, was) = day[at].clone();
        day[at].0.end = old.end.min(span.start);
        if old.end > span.end {
            day.push((old.start.max(span.end)..old.end, was));
        }
    }
    day.push((span, state));
    day.retain(|(span, state)| !span.is_empty() && *state != Hours::Closed);
    day.sort_unstable_by_key(|(span, _)| span.start);
}

//! The words that GPX and SVG put beside a route.

use crate::terms::units::Units;
use crate::{Answer, By, End, Goal, Minimize, SearchAnswer, Status, Stop};

/// Such as `1.2 km, 14 min on foot`, or that there is no route.
pub(super) fn headline(answer: &Answer) -> String {
    let units = Units::of(answer.from.position.space());
    match (answer.length, answer.status) {
        (Some(length), _) if answer.by == By::Straight => {
            format!("{} in straight lines", figures(units, length, answer.duration))
        }
        (Some(length), _) => {
            let by = if answer.by == By::Foot { "on" } else { "by" };
            format!("{} {by} {}", figures(units, length, answer.duration), answer.by)
        }
        (None, Status::Infeasible) => "No route".to_owned(),
        (None, _) => "No route found".to_owned(),
    }
}

/// What the best route is called for this goal.
pub(super) fn best(answer: &Answer) -> &'static str {
    match (answer.goal, answer.minimize) {
        (Goal::Shortest, Minimize::Time) => "quickest",
        (Goal::Shortest, Minimize::Effort) => "easiest",
        (Goal::Shortest, _) => "shortest",
        (Goal::Reliable, _) => "most reliable",
        (Goal::Profitable, _) => "most profitable",
    }
}

/// The status, with what it means for this goal or with its reason.
pub(super) fn verdict(answer: &Answer) -> String {
    let best = best(answer);
    let meaning = match (&answer.reason, answer.status) {
        (Some(reason), _) => reason.clone(),
        (None, Status::Optimal) => format!("proved the {best} route"),
        (None, _) => format!("not proved the {best} route"),
    };
    format!("{}: {meaning}", answer.status)
}

pub(super) fn figures(units: Units, length: f64, duration: Option<f64>) -> String {
    let duration = duration.map(|seconds| format!(", {}", units.duration(seconds)));
    units.length(length) + &duration.unwrap_or_default()
}

/// An end's name, or else its coordinates.
pub(super) fn end(end: &End) -> String {
    end.name.clone().unwrap_or_else(|| Units::of(end.position.space()).point(end.position.point()))
}

/// A stop's reading, unless its place's kind or label already says as much.
pub(super) fn reading(stop: &Stop) -> Option<&str> {
    let shown = [stop.place.kind.as_deref().unwrap_or_default(), stop.place.label(), ""];
    Some(&*stop.reading).filter(|reading| !shown.iter().any(|at| at.eq_ignore_ascii_case(reading)))
}

/// A stop's query, with its reading if that adds to it.
pub(super) fn asked(stop: &Stop) -> String {
    match reading(stop).filter(|reading| !reading.eq_ignore_ascii_case(&stop.query)) {
        Some(reading) => format!("{} ({reading})", stop.query),
        None => stop.query.clone(),
    }
}

/// Such as `10 of 27 places`.
pub(super) fn count(answer: &SearchAnswer) -> String {
    let plural = if answer.total == 1 { "" } else { "s" };
    format!("{} of {} place{plural}", answer.places.len(), answer.total)
}

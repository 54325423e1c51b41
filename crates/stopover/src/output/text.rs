//! Answers for a terminal.

use super::table::table;
use super::{caption, directions, others};
use crate::terms::terminal::printable;
use crate::terms::units::Units;
use crate::{Algorithm, Answer, By, End, Goal, Hours, Leg, Place, SearchAnswer, Status};

pub(super) fn route(answer: &Answer) -> String {
    let units = Units::of(answer.from.position.space());
    let Some(length) = answer.length else {
        let verdict =
            if answer.status == Status::Infeasible { "No route" } else { "No route found" };
        return format!("{verdict}: {}\n", printable(answer.reason.as_deref().unwrap_or_default()));
    };
    let mut total = units.length(length);
    total.extend(answer.duration.map(|seconds| format!(", {}", units.duration(seconds))));
    total += &match answer.by {
        By::Straight => " in straight lines".to_owned(),
        By::Foot => " on foot".to_owned(),
        by => format!(" by {by}"),
    };
    if let Some((elapsed, finish)) = answer.elapsed.zip(answer.finish.as_deref()) {
        let (elapsed, finish) = (units.duration(elapsed), clock(answer, finish));
        total += &format!("; {elapsed} in all, until {finish}");
    }
    let limit = answer.limit.map(|limit| units.amount(answer.minimize, limit, 0));
    let limit = limit.or(answer.max_length.map(|most| units.length(most)));
    let limit = limit.or(answer.max_duration.map(|most| units.duration(most)));
    total.extend(limit.map(|limit| format!(" (limit {limit})")));
    format!(
        "{}{}{}\nTotal {total}. {}\n{}",
        itinerary(answer, units),
        directions::text(answer, units),
        others::text(answer, units),
        verdict(answer, units),
        credits(&answer.credits)
    )
}

fn itinerary(answer: &Answer, units: Units) -> String {
    let length =
        |length: Option<f64>| length.map(|length| units.length(length)).unwrap_or_default();
    let duration = |time: Option<f64>| time.map(|time| units.duration(time)).unwrap_or_default();
    let time =
        |iso: &Option<String>| iso.as_ref().map(|iso| clock(answer, iso)).unwrap_or_default();
    let leg = |leg: Option<&Leg>| {
        [length(leg.map(|leg| leg.length)), duration(leg.and_then(|leg| leg.duration))]
    };
    let end = |label: &str, end: &End, way: Option<&Leg>, [arrive, leave]: [&Option<String>; 2]| {
        let kind = end.kind.clone().unwrap_or_default();
        let mut row = vec![label.to_owned(), caption::end(end), kind, String::new()];
        row.extend(leg(way));
        row.extend([length(end.off_network), time(arrive), String::new(), time(leave)]);
        row.extend([String::new(), String::new()]);
        row
    };

    let mut rows = vec![end("from", &answer.from, None, [&None, &answer.depart])];
    for (at, stop) in answer.stops.iter().enumerate() {
        let mut row = place(at, &stop.place);
        row.extend(leg(answer.legs.get(at)));
        let wait = duration(stop.wait.filter(|&wait| wait >= 0.5));
        row.extend([length(stop.off_network), time(&stop.arrive), wait, time(&stop.leave)]);
        let closes = stop.closes.as_ref().map(|iso| format!("closes {}", clock(answer, iso)));
        row.push(closes.unwrap_or_else(|| hours(&stop.place)));
        row.push(caption::reading(stop).unwrap_or_default().to_owned());
        rows.push(row);
    }
    if !answer.open_end {
        rows.push(end("to", &answer.to, answer.legs.last(), [&answer.finish, &None]));
    }
    let headings = [
        ">",
        "<place",
        "<kind",
        ">score",
        ">leg",
        ">time",
        ">off street",
        "<arrive",
        ">wait",
        "<leave",
        "<hours",
        "<read as",
    ];
    table(&headings, rows)
}

/// The time of day in an ISO time, with its date if that is not the departure's.
fn clock(answer: &Answer, iso: &str) -> String {
    let (date, time) = iso.split_once('T').unwrap_or(("", iso));
    let time = time.get(..5).unwrap_or(time);
    let is_today = answer.depart.as_ref().is_none_or(|depart| depart.starts_with(date));
    if is_today { time.to_owned() } else { format!("{time} on {}", date.get(5..).unwrap_or(date)) }
}

fn verdict(answer: &Answer, units: Units) -> String {
    let title = caption::best(answer);
    let (value, measure) = match answer.goal {
        Goal::Shortest => (answer.cost(), None),
        Goal::Reliable => (answer.min_score, Some("Lowest score")),
        Goal::Profitable => (answer.total_score, Some("Total score")),
    };
    let score =
        measure.zip(value).map(|(name, value)| format!("{name} {value:.2}. ")).unwrap_or_default();
    let proof = match (answer.status, answer.bound.zip(value)) {
        (Status::Optimal, _) => format!("Proved best: this is the {title} route."),
        _ if answer.algorithm != Algorithm::Exact => {
            format!("Not proved best: {} is a heuristic.", answer.algorithm)
        }
        (_, None) => "Not proved best: the search was cut short, and a longer time limit may find a better route.".to_owned(),
        (_, Some((bound, value))) => {
            let gap = 100.0 * (bound - value).abs() / bound.max(value).max(f64::MIN_POSITIVE);
            let beyond = match measure {
                Some(_) => format!("scores above {bound:.3}"),
                None => format!("is under {}", units.amount(answer.minimize, bound, 0)),
            };
            format!("Not proved best within the time limit: no route {beyond}, a gap of {gap:.1}%.")
        }
    };
    score + &proof
}

pub(super) fn search(answer: &SearchAnswer, units: Units) -> String {
    if answer.total == 0 {
        return String::new();
    }
    let rows = answer.places.iter().enumerate().map(|(at, found)| {
        let mut row = place(at, &found.place);
        row.push(found.distance.map(|distance| units.length(distance)).unwrap_or_default());
        row.extend([units.point(found.place.position.point()), hours(&found.place)]);
        row
    });
    let table =
        table(&[">", "<place", "<kind", ">score", ">distance", "<at", "<hours"], rows.collect());
    let plural = if answer.total == 1 { "" } else { "s" };
    format!(
        "{table}\n{} of {} place{plural}.\nRead as: {}\n{}",
        answer.places.len(),
        answer.total,
        printable(&answer.reading),
        credits(&answer.credits)
    )
}

fn place(at: usize, place: &Place) -> Vec<String> {
    let kind = place.kind.clone().unwrap_or_default();
    vec![(at + 1).to_string(), place.label().to_owned(), kind, format!("{:.2}", place.score)]
}

fn hours(place: &Place) -> String {
    place.hours.as_ref().map(Hours::to_string).unwrap_or_default()
}

fn credits(credits: &[String]) -> String {
    credits.iter().map(|credit| printable(credit) + "\n").collect()
}

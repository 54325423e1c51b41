//! Answers for a terminal.

use super::caption::{Halt, clock};
use super::table::table;
use super::{caption, directions, others};
use crate::terms::terminal::printable;
use crate::terms::units::Units;
use crate::{Algorithm, Answer, End, Goal, Hours, Leg, Place, SearchAnswer, Status, Stop};

pub(super) fn route(answer: &Answer) -> String {
    let units = Units::of(answer.from.position.space());
    if answer.length.is_none() {
        let verdict =
            if answer.status == Status::Infeasible { "No route" } else { "No route found" };
        return format!("{verdict}: {}\n", printable(answer.reason.as_deref().unwrap_or_default()));
    }
    let mut total = caption::headline(answer);
    let climb = answer.ascent.zip(answer.descent);
    total.extend(climb.map(|(up, down)| format!(", {up:.0} m up and {down:.0} m down")));
    total.extend(answer.elapsed.map(|elapsed| format!("; {} in all", units.duration(elapsed))));
    total.extend(answer.finish.as_ref().map(|finish| format!(", until {}", clock(answer, finish))));
    let limit = answer.limit.map(|limit| units.amount(answer.minimize, limit, 0));
    let limit = limit.or(answer.max_length.map(|most| units.length(most)));
    let limit = limit.or(answer.max_duration.map(|most| units.duration(most)));
    total.extend(limit.map(|limit| format!(" (limit {limit})")));
    format!(
        "{}{}{}\n{}Total {total}. {}\n{}",
        itinerary(answer, units),
        directions::text(answer, units),
        others::text(answer, units),
        caption::departure(answer).map(|words| words + "\n").unwrap_or_default(),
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
        let by = leg.and_then(|leg| leg.by).map(|by| by.to_string()).unwrap_or_default();
        [length(leg.map(|leg| leg.length)), duration(leg.and_then(|leg| leg.duration)), by]
    };
    let end = |role: &str, end: &End, way: Option<&Leg>, [arrive, leave]: [&Option<String>; 2]| {
        let kind = end.kind.clone().unwrap_or_default();
        let mut row = vec![role.to_owned(), String::new(), caption::end(end), kind, String::new()];
        row.extend(leg(way));
        row.extend([length(end.off_network), time(arrive), String::new(), time(leave)]);
        row.extend([String::new(), String::new()]);
        row
    };
    let stop = |number: usize, stop: &Stop, way: &Leg| {
        let mut row = place(number - 1, &stop.place);
        row.insert(1, stop.label.clone().unwrap_or_default());
        row.extend(leg(Some(way)));
        let wait = duration(stop.wait.filter(|&wait| wait >= 0.5));
        row.extend([length(stop.off_network), time(&stop.arrive), wait, time(&stop.leave)]);
        let closes = stop.closes.as_ref().map(|iso| format!("closes {}", clock(answer, iso)));
        row.push(closes.unwrap_or_else(|| hours(&stop.place)));
        row.push(caption::reading(stop).unwrap_or_default().to_owned());
        row
    };

    let mut rows = vec![end("from", &answer.from, None, [&None, &answer.depart])];
    rows.extend(caption::halts(answer).map(|(way, halt)| match halt {
        Halt::Stop(number, own) => stop(number, own, way),
        Halt::Park(parking) => end("park", &parking.place, Some(way), [&parking.arrive, &None]),
        Halt::Fetch(parking) => end("back", &parking.place, Some(way), [&None, &parking.leave]),
        Halt::End(place) => end("to", place, Some(way), [&answer.finish, &None]),
    }));
    let headings = [
        ">",
        "<label",
        "<place",
        "<kind",
        ">score",
        ">leg",
        ">time",
        "<by",
        ">off street",
        "<arrive",
        ">wait",
        "<leave",
        "<hours",
        "<read as",
    ];
    table(&headings, rows)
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
    let is_told = |code| answer.notices.iter().any(|notice| notice.code == code);
    let proof = match (answer.status, answer.bound.zip(value)) {
        (Status::Optimal, _) => format!("Proved best: this is the {title}."),
        _ if answer.algorithm != Algorithm::Exact => {
            format!("Not proved best: {} is a heuristic.", answer.algorithm)
        }
        _ if is_told("closure_unproved") => "Not proved best: a way changes during the trip.".to_owned(),
        _ if is_told("most_visits") => "Not proved best: a route with more visits may be better.".to_owned(),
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

//! Answers for a terminal.

use unicode_width::UnicodeWidthStr;

use super::{caption, directions};
use crate::terminal::printable;
use crate::units::Units;
use crate::{Algorithm, Answer, By, End, Goal, Hours, Place, SearchAnswer, Status};

pub(super) fn route(answer: &Answer) -> String {
    let units = Units::of(answer.from.position.space());
    let Some(length) = answer.length else {
        let verdict =
            if answer.status == Status::Infeasible { "No route" } else { "No route found" };
        return format!("{verdict}: {}\n", printable(answer.reason.as_deref().unwrap_or_default()));
    };
    let off =
        |distance: Option<f64>| distance.map(|distance| units.length(distance)).unwrap_or_default();
    let leg = |at: usize| {
        let leg = answer.legs.get(at);
        [
            off(leg.map(|leg| leg.length)),
            leg.and_then(|leg| leg.duration).map(|s| units.duration(s)).unwrap_or_default(),
        ]
    };
    let end = |label: &str, end: &End, [length, time]: [String; 2]| {
        let name = end.name.clone().unwrap_or_else(|| units.point(end.position.point()));
        let kind = end.kind.clone().unwrap_or_default();
        vec![
            label.to_owned(),
            name,
            kind,
            String::new(),
            length,
            time,
            off(end.off_network),
            String::new(),
            String::new(),
        ]
    };

    let mut rows = vec![end("from", &answer.from, Default::default())];
    for (at, stop) in answer.stops.iter().enumerate() {
        let mut row = place(at, &stop.place);
        row.extend(leg(at));
        row.extend([off(stop.off_network), hours(&stop.place)]);
        row.push(caption::reading(stop).unwrap_or_default().to_owned());
        rows.push(row);
    }
    rows.push(end("to", &answer.to, leg(answer.stops.len())));

    let mut total = units.length(length);
    total.extend(answer.duration.map(|seconds| format!(", {}", units.duration(seconds))));
    total += &match answer.by {
        By::Straight => " in straight lines".to_owned(),
        By::Foot => " on foot".to_owned(),
        by => format!(" by {by}"),
    };
    total.extend(
        answer.limit.map(|limit| format!(" (limit {})", units.amount(answer.minimize, limit, 0))),
    );
    let table = table(
        &[">", "<place", "<kind", ">score", ">leg", ">time", ">off street", "<hours", "<read as"],
        rows,
    );
    let directions = directions::text(answer, units);
    format!(
        "{table}{directions}\nTotal {total}. {}\n{}",
        verdict(answer, units),
        credits(&answer.credits)
    )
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
        (_, None) => "Not proved best.".to_owned(),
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

/// Lines up the columns that have any content. A heading begins with `<` or `>`, for its alignment.
fn table(headings: &[&str], mut rows: Vec<Vec<String>>) -> String {
    rows.iter_mut().flatten().for_each(|cell| *cell = printable(cell));
    let used: Vec<usize> =
        (0..headings.len()).filter(|&at| rows.iter().any(|row| !row[at].is_empty())).collect();
    rows.insert(0, headings.iter().map(|heading| heading[1..].to_owned()).collect());
    let widths: Vec<usize> = used
        .iter()
        .map(|&at| rows.iter().map(|row| row[at].width()).fold(0, usize::max).min(60))
        .collect();
    let line = |row: &Vec<String>| {
        let cells = used.iter().zip(&widths).map(|(&at, width)| {
            let padding = " ".repeat(width.saturating_sub(row[at].width()));
            if headings[at].starts_with('>') {
                padding + &row[at]
            } else {
                row[at].clone() + &padding
            }
        });
        cells.collect::<Vec<_>>().join("  ").trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

//! Each stop's choices and the frontier, for a terminal.

use super::table::table;
use crate::terms::units::Units;
use crate::{Alternative, Answer, Choice, Figures, Goal, Stop};

pub(super) fn text(answer: &Answer, units: Units) -> String {
    choices(answer, units) + &frontier(answer, units)
}

fn choices(answer: &Answer, units: Units) -> String {
    if answer.stops.iter().all(|stop| stop.choices.is_none()) {
        return String::new();
    }
    let row = |number: usize, Choice { place, figures }: &Choice| {
        let more = figures.cost(answer.minimize).zip(answer.cost()).map(|(own, best)| {
            let sign = if own < best * (1.0 - 1e-9) { '-' } else { '+' };
            format!("{sign}{}", units.amount(answer.minimize, (own - best).abs(), 0))
        });
        let score = format!("{:.2}", place.score);
        let (label, id) = (place.label().to_owned(), place.id.clone());
        vec![
            number.to_string(),
            label,
            score,
            more.unwrap_or_default(),
            skipped(answer, figures),
            id,
        ]
    };
    let stops = (1..).zip(&answer.stops);
    let rows = stops.flat_map(|(at, stop)| stop.choices.iter().flatten().map(move |one| (at, one)));
    let rows: Vec<_> = rows.map(|(number, choice)| row(number, choice)).collect();
    if rows.is_empty() {
        return "\nNo stop has another place that fits.\n".to_owned();
    }
    format!("\n{}", table(&[">for", "<or", ">score", ">route", "<leaves out", "<id"], rows))
}

/// The stops that another route leaves out, unless the answer's leaves out the same.
fn skipped(answer: &Answer, figures: &Figures) -> String {
    let differ = answer.skipped.as_ref().is_some_and(|own| *own != figures.skipped);
    let numbers = figures.skipped.iter().filter(|_| differ).map(|via| format!("stop {via}"));
    numbers.collect::<Vec<_>>().join(", ")
}

fn frontier(answer: &Answer, units: Units) -> String {
    let Some(routes) = &answer.frontier else { return String::new() };
    let is_reliable = answer.goal == Goal::Reliable;
    let row = |Alternative { figures, stops }: &Alternative| {
        let cost = figures.cost(answer.minimize).map(|cost| units.amount(answer.minimize, cost, 0));
        let score = if is_reliable { figures.min_score } else { Some(figures.total_score) };
        let places: Vec<_> = stops.iter().map(|stop: &Stop| stop.place.label()).collect();
        let score = score.map(|score| format!("{score:.2}"));
        vec![cost.unwrap_or_default(), score.unwrap_or_default(), places.join(", ")]
    };
    let score = if is_reliable { ">lowest score" } else { ">total score" };
    format!("\n{}", table(&[">route", score, "<places"], routes.iter().map(row).collect()))
}

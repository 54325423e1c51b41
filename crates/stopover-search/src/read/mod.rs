//! Decides what a query's keywords mean in the data at hand.

mod certain;
mod clauses;
mod compound;
mod dishes;
mod keywords;
mod known;
mod names;
pub(crate) mod near;
mod phrase;
mod reading;
pub(crate) mod recent;
mod require;
mod retell;
pub(crate) mod sense;
mod sights;
mod times;

use self::clauses::{AnyOf, Clauses};
use self::keywords::wanted;
use self::known::known;
pub(crate) use self::reading::Reading;
use self::sense::{Class, Context, Sense};
use crate::corpus::plan::Plan;
use crate::error::Error;
use crate::language::words::phrase_key;
use crate::locate::town::Town;
use crate::note::Note;
use crate::query::Query;

/// Reads the keywords.
fn read(cx: Context, query: &Query) -> Result<Reading, Error> {
    let typed = as_typed(cx, query)?;
    let Some(retold) = retell::retell(cx, query, &typed) else { return Ok(typed) };
    let reading = as_typed(cx, &retold.query)?;
    Ok(retold.choose(typed, reading))
}

fn as_typed(cx: Context, query: &Query) -> Result<Reading, Error> {
    let mut reading = Reading::default();
    let id = || match (&query.keywords[..], &query.constraints[..]) {
        ([only], []) => certain::with_id(cx, only),
        _ => Ok(None),
    };
    let has_slash = query.keywords.first().is_some_and(|first| first.contains('/'));
    let mut exact = if has_slash { id()? } else { None };
    if exact.is_none() && query.constraints.is_empty() {
        exact = certain::address(cx, &query.keywords)?;
    }
    if exact.is_some() {
        return Ok(Reading { wanted: exact, is_exact: true, ..reading });
    }

    let name = Some(query.keywords.join(", ")).filter(|text| is_one_name(cx, query, text));
    let name = name.map(|name| vec![Clauses::of(name)]);
    let mut keywords = name.unwrap_or_else(|| clauses(cx, query, &mut reading.notes));
    let only_times = reading.notes.first().filter(|_| keywords.is_empty()).map(Note::to_string);
    take_towns(cx, &mut keywords);
    keywords.iter_mut().for_each(|keyword| take_requirements(cx, keyword));
    let lost = keywords.iter().find_map(|keyword| reading.place(cx, keyword));
    let lost = lost.or(only_times.filter(|_| query.constraints.is_empty()));
    let towns = std::mem::take(&mut reading.towns);
    let only_towns = towns.first().filter(|_| towns.len() == 1).map_or(&[][..], Vec::as_slice);
    let certain = cx.certain && query.constraints.is_empty();
    let plain = Context { certain: false, loose: false, ..cx };
    for text in keywords.iter().flat_map(|keyword| keyword.without.iter()) {
        reading.leave_out(plain, text);
    }
    reading.wanted = wanted(Context { certain, towns: only_towns, ..cx }, &keywords, cx.certain);
    reading.towns = towns;
    if let Some(why) = lost {
        reading.wanted = reading.wanted.or_else(|| Some(anywhere())).map(|at| at.missing(why));
    } else if cx.certain && reading.wanted.as_ref().is_some_and(|at| at.class == Class::Text) {
        // A table's id may be any word, so it counts only where it means nothing else.
        if let Some(id) = id()? {
            (reading.wanted, reading.is_exact) = (Some(id), true);
        }
    }
    if let Some(wanted) = &mut reading.wanted {
        drop_repeats(&mut wanted.notes);
    }
    drop_repeats(&mut reading.notes);
    Ok(reading)
}

fn drop_repeats(notes: &mut Vec<Note>) {
    for note in std::mem::take(notes) {
        if !notes.contains(&note) {
            notes.push(note);
        }
    }
}

pub(crate) fn anywhere() -> Sense {
    Sense::new(Class::Text, "", Plan::Everything, "place")
}

/// Whether a stop's keywords, which make `text`, are one name with commas in it.
fn is_one_name(cx: Context, query: &Query, text: &str) -> bool {
    let is_plain = |keyword: &String| !keyword.starts_with('-') && !keyword.contains('"');
    cx.certain
        && query.keywords.len() > 1
        && query.keywords.iter().all(is_plain)
        && cx.corpus.inhabited(cx.corpus.bearers(text)).is_some()
        && query.keywords.iter().any(|keyword| known(cx, keyword).is_none())
}

/// The clauses of each distinct keyword. "Milk and bread" counts as two keywords.
fn clauses(cx: Context, query: &Query, notes: &mut Vec<Note>) -> Vec<Clauses> {
    let is_whole = |text: &str| names::is_whole(cx, text);
    let (mut seen, mut all) = (Vec::new(), Vec::new());
    for mut keyword in &query.keywords {
        let timed = times::split(cx, keyword).filter(|_| !is_whole(keyword));
        if let Some((rest, text)) = &timed {
            notes.push(Note::OpeningTime { text: text.clone() });
            keyword = rest;
        }
        let key = (phrase_key(keyword), keyword.matches(['-', '"']).count());
        if !keyword.is_empty() && !seen.contains(&key) {
            seen.push(key);
            let mut clauses = Clauses::new(keyword, is_whole);
            if let [only] = &clauses.any_of[..]
                && let Some(mut items) = errands(cx, only).filter(|_| !is_whole(only))
            {
                clauses.any_of = AnyOf(Vec::from_iter(items.pop()));
                all.extend(items.into_iter().map(Clauses::of));
            }
            all.push(clauses);
        }
    }
    all
}

/// The items of a list such as "pharmacy and bank", if each is a subject of its own.
fn errands(cx: Context, text: &str) -> Option<Vec<String>> {
    let items = text.split(" and ").flat_map(|item| item.split(" & "));
    let items: Vec<_> = items.map(str::to_owned).collect();
    let is_subject = |item: &String| phrase::read(cx, item).class >= Class::Need;
    (items.len() > 1 && known(cx, text).is_none() && items.iter().all(is_subject)).then_some(items)
}

/// Reads "pharmacy, Krems" as "pharmacy in Krems", and for a stop also "Kiasma, Helsinki".
fn take_towns(cx: Context, keywords: &mut [Clauses]) {
    let [first, others @ ..] = keywords else { return };
    let is_town = |text: &str| {
        known(cx, text).is_none_or(|sense| !sense.is_found())
            && Town::find(cx.corpus, text).is_some()
    };
    let is_sought =
        |text: &String| !is_town(text) && (cx.certain || phrase::read(cx, text).is_subject());
    for other in others.iter_mut().filter(|_| !cx.loose) {
        if matches!(&other.any_of[..], [only] if is_town(only))
            && first.any_of.first().is_some_and(is_sought)
        {
            other.inside.push(std::mem::take(&mut other.any_of));
        }
    }
}

/// Reads "toilets in a wheelchair" as "toilets with wheelchair".
fn take_requirements(cx: Context, keyword: &mut Clauses) {
    let is_asked = |text: &String| phrase::read(cx, text).requirement.is_some();
    keyword.with.extend(keyword.inside.extract_if(.., |texts| texts.iter().all(is_asked)));
}

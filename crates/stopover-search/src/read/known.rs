//! Phrases that the vocabulary or a table's own categories know: kinds, needs and qualifiers.

use super::dishes::serving;
use super::sense::{Class, Context, Sense, averaged, listed};
use super::sights::{is_sights, sights};
use crate::corpus::describe::PURPOSES;
use crate::corpus::document::fact;
use crate::corpus::plan::Plan;
use crate::corpus::score::MENTION;
use crate::language::vocabulary::{self, Kind, Meaning, Need, Qualifier};
use crate::language::words::{self, phrase_key};
use crate::locate::standing::namesakes;
use crate::note::Note;

/// Endings of plurals in other languages than English, each with the singular's.
#[rustfmt::skip]
const PLURALS: [(&str, &str); 26] = [
    ("n", ""), ("en", ""), ("e", ""), ("er", ""), ("r", ""), ("ar", ""), ("or", "a"), ("t", ""),
    ("kit", "kki"), ("ot", "kko"), ("i", "o"), ("i", "e"), ("i", "a"), ("y", "a"), ("y", "ia"),
    ("aux", "al"), ("x", ""), ("ы", ""), ("и", ""), ("ы", "а"), ("и", "а"), ("и", "я"),
    ("ים", ""), ("ות", "ה"), ("lar", ""), ("ler", ""),
];

/// Endings that mean "shop", each with another that the vocabulary may have in its place.
#[rustfmt::skip]
const SHOPS: [(&str, &str); 8] = [
    ("affar", "butik"), ("butik", "affar"), ("handel", "butik"), ("laden", "geschaft"),
    ("geschaft", "laden"), ("kauppa", "liike"), ("liike", "kauppa"), ("zaak", "winkel"),
];

/// What the phrase means, whether or not the data has such places.
pub(crate) fn known(cx: Context, text: &str) -> Option<Sense> {
    let key = phrase_key(text);
    let (meaning, qualifier) = (vocabulary::meaning(&key), vocabulary::qualifier(&key));
    if let Some(plan) = cx.corpus.of_category(&words::words(text), meaning) {
        let class = if qualifier.is_some() { Class::Qualifier } else { Class::Kind };
        let requirement = qualifier.filter(|qualifier| qualifier.is_required);
        return Some(Sense { requirement, ..Sense::new(class, text, plan, text.to_lowercase()) });
    }
    if let Some(qualifier) = qualifier {
        return Some(qualified(cx, text, qualifier));
    }
    let kind = || meaning.map(|meaning| of_kind(cx, text, meaning));
    match vocabulary::need(text).map(|need| needed(cx, text, need, meaning)) {
        Some(need) if need.is_found() || need.is_unmet() => Some(need),
        Some(need) => {
            kind().filter(|kind| kind.is_found() && kind.class != Class::Related).or(Some(need))
        }
        None => kind(),
    }
}

fn class_of(meaning: Meaning) -> Class {
    match meaning.is_name {
        true if meaning.kinds().any(|kind| kind.label().is_some()) => Class::Kind,
        true => Class::Cuisine,
        false => Class::Related,
    }
}

/// The places of these kinds, read as those of the kinds that the data has.
fn of_kinds(cx: Context, class: Class, text: &str, kinds: impl Iterator<Item = Kind>) -> Sense {
    let plans: Vec<_> = kinds.map(|kind| (kind, cx.corpus.of_kinds([kind]))).collect();
    let any = plans.iter().any(|(_, plan)| plan.is_some());
    let shown = plans.iter().filter(|(_, plan)| plan.is_some() == any);
    let reading = listed(shown.map(|(kind, _)| kind.name().into_owned()));
    let plan = Plan::best(plans.into_iter().filter_map(|(_, plan)| plan).collect());
    let sense = Sense::new(class, text, plan, &reading);
    if any { sense } else { sense.missing(format!("the data has no {reading}")) }
}

fn taken_for(sense: Sense) -> Sense {
    let note = Note::RelatedKind { typed: sense.typed.clone(), taken: sense.reading.clone() };
    if sense.is_found() { sense.noting(note) } else { sense }
}

fn of_kind(cx: Context, text: &str, meaning: Meaning) -> Sense {
    let sense = of_kinds(cx, class_of(meaning), text, meaning.kinds());
    if meaning.is_name {
        return sense;
    }
    // "Orthodox" is a term for churches, but only for those that are tagged so.
    match cx.of_sort(&sense.plan, text) {
        Some(plan) => {
            let reading = format!("{} {}", text.to_lowercase(), sense.reading);
            Sense { plan, reading, ..sense }
        }
        None => taken_for(sense),
    }
}

fn needed(cx: Context, text: &str, need: Need, meaning: Option<Meaning>) -> Sense {
    let is_served = |at: Meaning| at.kinds().any(|kind| need.kinds().any(|own| own == kind));
    // "Wine" names a sort of shop in the tags, but in "restaurant, wine" it is asked of the other.
    let class = match meaning.filter(|meaning| meaning.is_name).map(class_of) {
        Some(Class::Kind) if text.contains(' ') && meaning.is_some_and(is_served) => Class::Kind,
        Some(Class::Cuisine) if need.kinds().any(|kind| kind.label().is_none()) => Class::Cuisine,
        _ => Class::Need,
    };
    let first = of_kinds(cx, class, text, need.kinds());
    if is_sights(need) {
        return sights(cx, first);
    } else if let Some(requirement) = need.requirement() {
        let asked = first.ask(cx, [&qualified(cx, text, requirement)], averaged);
        return taken_for(Sense { requirement: Some(requirement), ..asked });
    }
    let first = if need.is_dish() { serving(cx, need, first) } else { first };
    if first.is_found() && cx.inhabited(first.plan.clone()).is_some() {
        return if class == Class::Need { taken_for(first) } else { first };
    }
    let second = of_kinds(cx, class, text, need.fallback());
    if second.is_found() { instead_of(&first, second) } else { first }
}

fn instead_of(wanted: &Sense, taken: Sense) -> Sense {
    // A kind that further tags narrow has the name of the whole kind.
    let wanted = match wanted.reading == taken.reading {
        true => format!("{} tagged for {:?}", wanted.reading, wanted.typed),
        false => wanted.reading.clone(),
    };
    let note = Note::OtherKind { wanted, taken: taken.reading.clone() };
    taken.noting(note)
}

pub(crate) fn qualified(cx: Context, text: &str, qualifier: Qualifier) -> Sense {
    // A table has columns of its own, or says in a description what a map says in tags.
    let column = Plan::fact(fact::says(text, "yes")).scaled(MENTION);
    let tagged = cx.corpus.inhabited(Plan::Best(vec![cx.tagged(qualifier, ""), column]));
    let described = || {
        // "No halal options" has the word too.
        (!qualifier.is_required).then_some(())?;
        let denied = qualifier.tags().map(|(key, ..)| Plan::fact(fact::says(key, "no")));
        let others = denied.chain([cx.in_name(text), mapped()]).collect();
        cx.corpus.inhabited(cx.mentioning(text).without(Plan::Best(others)))
    };
    let reading = qualifier.reading.replace('*', "place");
    let sense = |plan| Sense {
        qualifier: Some(qualifier),
        requirement: qualifier.is_required.then_some(qualifier),
        ..Sense::new(Class::Qualifier, text, plan, &reading)
    };
    let missing = || sense(Plan::NOTHING).missing(format!("the data has no {reading}"));
    tagged.or_else(described).map_or_else(missing, sense)
}

/// The places whose tags say what they are.
fn mapped() -> Plan {
    let keys =
        PURPOSES.iter().chain(&["highway", "railway", "public_transport", "place", "natural"]);
    Plan::Best(keys.map(|key| Plan::fact(fact::has(key))).collect())
}

/// Streets and stops are only named after what they mention. A car park that is called just that
/// may be asked for by its name.
pub(crate) fn named_after(cx: Context, text: &str) -> Plan {
    namesakes().without(cx.corpus.bearers(text).among(Plan::fact(fact::has("amenity"))))
}

/// The places that mention the text, at scores below those of any place of a kind.
pub(crate) fn mentions(cx: Context, text: &str) -> Plan {
    cx.mentioning(text).without(named_after(cx, text)).scaled(MENTION)
}

/// What may stand in for a kind or a need that the data lacks.
pub(crate) fn stand_in(cx: Context, lacking: Sense) -> Sense {
    let text = &lacking.typed;
    let meaning = vocabulary::meaning(&phrase_key(text)).filter(|meaning| meaning.is_name);
    let wider = meaning.into_iter().flat_map(Meaning::kinds).filter_map(Kind::wider);
    let wider = of_kinds(cx, lacking.class, text, wider);
    if wider.is_found() {
        // Where the tags do not tell the sort, the name may.
        let mut named = wider.clone();
        let said = Sense::quoting(Class::Text, text, Plan::NOTHING);
        return instead_of(
            &lacking,
            if named.narrow(cx, &said, Plan::among) { named } else { wider },
        );
    }
    // A place that is mapped as something else is not of the kind, whatever its name says. But a
    // word for a kind in one of many other languages is as likely to be a part of a name.
    let any = mentions(cx, text);
    let is_strict = !cx.loose && lacking.class != Class::Cuisine && is_english(text);
    let others = mapped().without(cx.corpus.bearers(text));
    let plan = if is_strict { any.clone().without(others) } else { any.clone() };
    if let Some(plan) = cx.inhabited(plan) {
        let sense = Sense::new(lacking.class, text, plan, format!("mentions {text:?}"));
        return sense.noting(Note::OnlyMentions { keyword: text.clone() });
    }
    let hint = match cx.inhabited(any) {
        Some(_) => "loose matching takes the places that mention it".to_owned(),
        None => commonest(cx),
    };
    let why = format!("{}; {hint}", lacking.miss.as_deref().unwrap_or_default());
    lacking.missing(why)
}

pub(crate) fn is_english(text: &str) -> bool {
    let is_word = |word: &String| {
        word.is_ascii() && (word.len() < 3 || vocabulary::is_english(&phrase_key(word)))
    };
    let is_label =
        |kind: Kind| kind.label().is_some_and(|label| phrase_key(label) == phrase_key(text));
    words::words(text).iter().all(is_word)
        || vocabulary::need(text).is_some()
        || vocabulary::meaning(&phrase_key(text))
            .is_some_and(|meaning| meaning.kinds().any(is_label))
}

/// What would match, for want of a better hint.
pub(crate) fn commonest(cx: Context) -> String {
    // A table's cell may be of any length.
    let labels = cx.corpus.catalog.kinds().filter(|(label, _)| label.len() <= 100);
    let kinds: Vec<_> = labels.take(4).map(|(label, _)| label.into()).collect();
    match kinds.is_empty() {
        true => "try a word of a place's name".to_owned(),
        false => format!("try a name, or a kind that it has, such as {}", listed(kinds)),
    }
}

pub(crate) fn foreign_form(cx: Context, text: &str) -> Option<Sense> {
    let key = Some(phrase_key(text)).filter(|key| !vocabulary::is_english(key))?;
    PLURALS.iter().chain(&SHOPS).find_map(|(plural, singular)| {
        let stem = key.strip_suffix(plural).filter(|stem| stem.chars().count() >= 3)?;
        let meaning = vocabulary::meaning(&phrase_key(&[stem, singular].concat()))?;
        // The ending may as well be a slip, so the user is told.
        Some(taken_for(of_kinds(cx, class_of(meaning), text, meaning.kinds())))
            .filter(Sense::is_found)
    })
}

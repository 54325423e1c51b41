//! Tries the readings of a phrase in turn, and takes the first that the data bears out.

use super::compound::Compound;
use super::known::{commonest, foreign_form, known, mentions, named_after, stand_in};
use super::names;
use super::sense::{Class, Context, Sense};
use crate::corpus::describe::{Description, Role};
use crate::corpus::plan::Plan;
use crate::corpus::spelling::{closest, likely_kind, misspelled_name, respellings};
use crate::language::vocabulary;
use crate::language::words::{phrase_key, words};
use crate::locate::candidates::covers;
use crate::note::Note;

/// A word that more places have is no slip of a mapper.
const MAX_STRAY: usize = 2;

/// What a phrase with no `or`, `not` or `near` in it means.
pub(crate) fn read(cx: Context, text: &str) -> Sense {
    let mut exact = as_spelled(cx, text);
    if let Some(sense) =
        exact.take_if(|sense| sense.is_found() || sense.class >= Class::Need || sense.is_unmet())
    {
        return name_for_stray(cx, text, &sense).unwrap_or(sense);
    }
    let partial = |text: &str| Compound::new(cx, text)?.partial(cx);
    let mut typed = partial(text);
    // No other spelling makes up for a requirement.
    if let Some(sense) = typed.take_if(|sense| sense.is_unmet() && sense.is_subject()) {
        return sense;
    }
    let spellings = respellings(cx.corpus, text);
    let is_settled = |sense: &Sense| sense.is_found() || sense.is_unmet();
    let whole = |taken: &String| as_spelled(cx, taken).filter(is_settled);
    let mended = |read: &dyn Fn(&String) -> Option<Sense>| {
        spellings.iter().find_map(|taken| Some(respelled(text, taken, read(taken)?)))
    };
    // Words are dropped as typed, unless the mend is what gives the phrase a subject.
    let has_subject = typed.as_ref().is_some_and(|sense| sense.is_found() && sense.is_subject());
    let required = |taken: &String| partial(taken).filter(Sense::is_unmet);
    (mended(&whole).or_else(|| mended(&required)))
        .or_else(|| typed.clone().filter(|_| has_subject))
        .or_else(|| mended(&|taken| partial(taken).filter(Sense::is_found)))
        .or(exact)
        .or_else(|| mended(&|taken| known(cx, taken)))
        .or(typed)
        .unwrap_or_else(|| unmatched(cx, text))
}

/// The name that the text nearly spells, if as typed it is only in a lesser tag of a place or two.
fn name_for_stray(cx: Context, text: &str, found: &Sense) -> Option<Sense> {
    (found.class == Class::Text && !cx.loose).then_some(())?;
    let places = cx.corpus.first(&found.plan, MAX_STRAY + 1);
    let is_stray = |&place: &_| {
        let place = Description::of(cx.corpus.places.get(place));
        !covers(&place, &[Role::Name, Role::Address, Role::Category], text)
    };
    (places.len() <= MAX_STRAY && places.iter().all(is_stray)).then_some(())?;
    let taken = misspelled_name(cx.corpus, text)?;
    Some(respelled(text, &taken, names::whole(cx, &taken)?))
}

fn respelled(typed: &str, taken: &str, mut sense: Sense) -> Sense {
    sense.notes.insert(0, Note::NearSpelling { typed: typed.to_owned(), taken: taken.to_owned() });
    sense
}

fn unmatched(cx: Context, text: &str) -> Sense {
    let brand = vocabulary::brand(text).and_then(|brand| {
        let kind = brand.kinds().next().filter(|&kind| cx.corpus.of_kinds([kind]).is_some())?;
        Some(format!("if it is the chain, try its kind, {:?}", kind.name()))
    });
    let near = || Some(format!("the closest word is {:?}", closest(cx.corpus, text)?));
    let hint = brand.or_else(near).unwrap_or_else(|| commonest(cx));
    let why = format!("{text:?} is no kind, need or name in the data; {hint}");
    Sense::quoting(Class::Text, text, Plan::NOTHING).missing(why)
}

fn as_spelled(cx: Context, text: &str) -> Option<Sense> {
    let Some(sense) = known(cx, text) else { return unknown(cx, text) };
    let is_named = || vocabulary::meaning(&phrase_key(text)).is_some_and(|meaning| meaning.is_name);
    let is_kind = matches!(sense.class, Class::Kind | Class::Cuisine) || is_named();
    let rival = match is_kind {
        true if sense.is_found() => None,
        true => names::chain(cx, text),
        false => names::rival(cx, text, &sense),
    };
    Some(rival.map_or_else(|| settled(cx, sense), |name| widened(cx, name)))
}

/// A known phrase, or what stands in for it if the data has no such place.
fn settled(cx: Context, sense: Sense) -> Sense {
    match sense.class {
        Class::Related if sense.is_found() => widened(cx, sort(cx, &sense).unwrap_or(sense)),
        _ if sense.is_found() => widened(cx, sense),
        _ if sense.is_unmet() => sense,
        Class::Qualifier => sense,
        Class::Related => (unknown(cx, &sense.typed).and_then(|named| itself(cx, named)))
            .unwrap_or_else(|| stand_in(cx, sense)),
        // "Italian restaurant" is one kind to the vocabulary, and a pizzeria may not be tagged so.
        _ => match Compound::new(cx, &sense.typed).filter(|parts| parts.only().is_none()) {
            Some(parts) if parts.has_requirement() => {
                parts.exact(cx).or_else(|| parts.partial(cx)).unwrap_or(sense)
            }
            parts => parts.and_then(|parts| parts.exact(cx)).unwrap_or_else(|| stand_in(cx, sense)),
        },
    }
}

/// The places that are not merely named after the kind that they mention, as bus stops are.
fn itself(cx: Context, named: Sense) -> Option<Sense> {
    let plan = cx.inhabited(named.plan.clone().without(named_after(cx, &named.typed)))?;
    Some(Sense { plan, ..named })
}

/// The places that bear out all of a term such as "art museum", which leads to its whole kind.
fn sort(cx: Context, term: &Sense) -> Option<Sense> {
    Compound::new(cx, &term.typed).filter(|parts| parts.is_sort_of(term))?.exact(cx)
}

fn widened(cx: Context, sense: Sense) -> Sense {
    if !cx.loose {
        return sense;
    }
    Sense { plan: Plan::Best(vec![sense.plan, mentions(cx, &sense.typed)]), ..sense }
}

/// A phrase that is not known as a whole: a name, several known parts, or text.
fn unknown(cx: Context, text: &str) -> Option<Sense> {
    let name = || names::whole(cx, text).map(|name| widened(cx, name));
    let Some(compound) = Compound::new(cx, text) else {
        let likely = || {
            let taken = likely_kind(cx.corpus, text)?;
            Some(respelled(text, &taken, known(cx, &taken).filter(Sense::is_found)?))
        };
        let form = || foreign_form(cx, text).map(|kind| widened(cx, kind));
        return name().or_else(likely).or_else(|| names::text(cx, text)).or_else(form);
    };
    let exact = || compound.exact(cx).map(|sense| widened(cx, sense));
    let part = || names::part(cx, text);
    let is_brand = || vocabulary::brand(text).is_some();
    if compound.is_description() && !is_brand() {
        return exact().or_else(name);
    } else if compound.has_requirement() && compound.only().is_none() && !is_brand() {
        // "Halal Grill" may be a name, but one that only has those words says nothing.
        return name().or_else(exact);
    }
    name().or_else(|| match compound.only() {
        Some(only) if only.class == Class::Text => part().or_else(|| unknown(cx, &only.typed)),
        // The "nearest Subway" may be a shop, but to "buy a mango" is to buy fruit.
        Some(only) if is_pointing(text) && known(cx, text).is_none() => as_spelled(cx, &only.typed),
        Some(only) if known(cx, text).is_none() => Some(settled(cx, only.clone())),
        Some(_) => names::text(cx, text),
        None if compound.class() == Class::Kind => exact().or_else(part),
        None if compound.class() == Class::Need && !compound.has_unknown() => exact().or_else(part),
        None if compound.class() == Class::Need => part().or_else(exact),
        None => part().or_else(exact).or_else(|| names::text(cx, text)),
    })
}

fn is_pointing(text: &str) -> bool {
    words(text).iter().any(|word| word.starts_with("near") || word.starts_with("close"))
}

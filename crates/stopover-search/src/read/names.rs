//! Phrases that are names: of a chain, which means any branch, or of one place.

use super::sense::{Class, Context, Sense};
use crate::corpus::describe::Description;
use crate::corpus::document::fact;
use crate::corpus::plan::Plan;
use crate::language::forms::loose_key;
use crate::language::vocabulary;
use crate::locate::candidates::{BEARERS_TRIED, or_origin, with_towns};
use crate::locate::standing::{
    Candidate, Standing, choices, gather, ids, leaders, namesakes, twins,
};
use crate::note::Note;

/// What a name scores where the place writes it in another way. It is the least for a name.
const OTHERWISE_WRITTEN: f64 = 0.4;

fn scored(cx: Context, places: Plan, text: &str) -> Plan {
    let floor = Plan::Everything.scaled(OTHERWISE_WRITTEN);
    places.scored_by(Plan::Best(vec![cx.mentioning(text), floor]))
}

fn bearers<'a>(cx: Context<'a>, text: &str) -> impl Iterator<Item = Description<'a>> + use<'a> {
    let first = cx.corpus.first(&cx.corpus.bearers(text), BEARERS_TRIED);
    first.into_iter().map(move |place| Description::of(cx.corpus.places.get(place)))
}

/// The branches of a known chain, however they or the text spell it. A place that only has the
/// chain's word in its name is a branch if it is of the chain's kind.
pub(crate) fn chain(cx: Context, text: &str) -> Option<Sense> {
    let brand = vocabulary::brand(text)?;
    let kinds = cx.corpus.of_kinds(brand.kinds()).unwrap_or(Plan::NOTHING);
    let has = |key| Plan::fact(fact::has(key));
    let commercial = Plan::Best(vec![kinds.clone(), has("brand"), has("shop")]);
    let branches = |name: &str| {
        let whole = cx.corpus.bearers(name).among(commercial.clone());
        let run = Plan::fact(fact::equals("operator", name));
        let alike = Plan::Best(vec![cx.in_name(name), run]).among(kinds.clone());
        let all = Plan::Best(vec![whole, alike]);
        cx.inhabited(scored(cx, all, name))
    };
    let found: Vec<_> = [text]
        .into_iter()
        .chain(brand.names().map(|name| -> &str { name }))
        .filter_map(|name| Some((name, branches(name)?)))
        .collect();
    // A chain somewhere in the world must not take the name of the landmark here.
    let is_taken = |place: Description| Standing::of(&place) == Standing::Landmark;
    let is_borne = || cx.inhabited(cx.corpus.bearers(text).among(commercial.clone())).is_some();
    if found.is_empty() || (!is_borne() && bearers(cx, text).any(is_taken)) {
        return None;
    }
    let is_typed = |name: &str| loose_key(name) == loose_key(text);
    let shown = found.iter().rfind(|(name, _)| is_typed(name)).unwrap_or(&found[0]).0;
    let plan = Plan::Best(found.iter().map(|(_, plan)| plan.clone()).collect());
    let written = bearers(cx, shown).find_map(|place| place.name().filter(|name| is_typed(name)));
    let sense = Sense::new(Class::Name, text, plan, format!("any {}", written.unwrap_or(shown)));
    let note = || Note::NearSpelling { typed: text.to_owned(), taken: shown.to_owned() };
    Some(if loose_key(text).contains(&loose_key(shown)) { sense } else { sense.noting(note()) })
}

/// Whether the text is the whole name of a chain, or of a place in the data.
pub(crate) fn is_whole(cx: Context, text: &str) -> bool {
    vocabulary::brand(text).is_some() || cx.corpus.inhabited(cx.corpus.bearers(text)).is_some()
}

/// The places of that chain, or of that whole name.
pub(crate) fn whole(cx: Context, text: &str) -> Option<Sense> {
    let named = || {
        let bearers = cx.corpus.inhabited(cx.corpus.bearers(text))?;
        if cx.certain && !cx.loose {
            return foremost(cx, text, bearers);
        }
        cx.inhabited(bearers.clone().without(Plan::fact(fact::STREET)))?;
        // Whoever names a store does not mean the cafés that give it as their address.
        let plan = scored(cx, Plan::Best(vec![cx.in_name(text), bearers]), text);
        Some(Sense::new(Class::Name, text, plan, format!("named {text:?}")))
    };
    chain(cx, text).or_else(named)
}

/// The bearer that a start of that name would be. Where several are equals, any of them.
fn foremost(cx: Context, text: &str, bearers: Plan) -> Option<Sense> {
    let corpus = cx.corpus;
    let place = |candidate: &Candidate| corpus.places.get(candidate.place);
    let bearers = with_towns(corpus, text, bearers);
    let regions = cx.towns.iter().map(|town| town.region.clone());
    let in_town = gather(corpus, &regions.fold(bearers.clone(), Plan::among), |_, found| {
        cx.towns.iter().all(|town| town.holds(cx.corpus, place(&found))).then_some(found)
    });
    let found = in_town.or_else(|| gather(corpus, &bearers, |_, found| Some(found)))?;
    let equals = leaders(corpus, or_origin(corpus, text, found));
    let first = Description::of(place(equals.first()?));
    let name = first.name().unwrap_or(text);

    // Shops of one name and kind are a chain, and so are "Alepa" and "Alepa Kamppi".
    let is_business = first.get("brand").is_some() || equals[0].standing == Standing::Ordinary;
    let is_business =
        is_business && ["shop", "amenity", "brand"].iter().any(|at| first.get(at).is_some());
    let is_branch = |other: &Description| {
        let begins = other.name().is_some_and(|own| loose_key(own).starts_with(&loose_key(text)));
        other.label() == first.label() && (begins || other.get("brand") == Some(name))
    };
    let alike = Plan::Best(vec![cx.in_name(text), bearers.clone()]).without(cx.unused.clone());
    let branches =
        is_business.then(|| gather(corpus, &alike, |at, found| is_branch(at).then_some(found)));
    if let Some(branches) = branches.flatten().filter(|all| all.len() > 1) {
        let plan = Plan::only(branches.iter().chain(&equals).map(|at| at.place));
        return Some(Sense::new(Class::Name, text, scored(cx, plan, text), format!("any {name}")));
    }
    // A map has a museum and its entrance, but two rows of a table are two places, however near.
    let things = choices(corpus, &equals);
    let twins = if things.len() == 1 { twins(corpus, &equals) } else { Vec::new() };
    if !twins.is_empty() {
        return Some(Sense::new(Class::Name, text, Plan::only(twins), name));
    }
    let things = if things.len() > 1 || !first.categories.is_empty() { equals } else { things };
    let plan = Plan::only(ids(&things));
    Some(match things.len() {
        1 => Sense { is_one: true, ..Sense::new(Class::Name, text, plan, name) },
        count => Sense::new(Class::Name, text, plan, format!("any {text:?}"))
            .noting(Note::Namesakes { name: text.to_owned(), count }),
    })
}

/// The chain or the destination whose very name the text is, though it has a `usual` meaning.
/// A bus stop or a hospital called "Hôpital" takes nothing away from that.
pub(crate) fn rival(cx: Context, text: &str, usual: &Sense) -> Option<Sense> {
    let is_rival = |place: Description| Standing::of(&place).is_destination();
    let others =
        cx.corpus.bearers(text).without(usual.plan.clone().without(Plan::fact(fact::has("brand"))));
    let first = cx.corpus.first(&others.without(cx.unused.clone()), BEARERS_TRIED).into_iter();
    first.map(|place| Description::of(cx.corpus.places.get(place))).any(is_rival).then_some(())?;
    let sense = whole(cx, text)?;
    let note = Note::TakenAsName { typed: text.to_owned(), usual: usual.reading.clone() };
    Some(if usual.is_found() { sense.noting(note) } else { sense })
}

/// The places with the words in their name. For one certain stop, not those named after them.
pub(crate) fn part(cx: Context, text: &str) -> Option<Sense> {
    let named = cx.mentioning(text).among(cx.in_name(text));
    let own = cx.certain.then(|| cx.inhabited(named.clone().without(namesakes()))).flatten();
    let plan = own.or_else(|| cx.inhabited(named))?;
    Some(Sense::new(Class::Name, text, plan, format!("named {text:?}")))
}

/// The places with the words anywhere, or with them written as one.
pub(crate) fn text(cx: Context, text: &str) -> Option<Sense> {
    let joined = || cx.corpus.inhabited(cx.mentioning(&crate::language::words::name_key(text)));
    let anywhere = || cx.corpus.inhabited(cx.mentioning(text)).or_else(joined);
    let named = (cx.certain && !cx.loose).then(|| part(cx, text)).flatten();
    named.or_else(|| Some(Sense::quoting(Class::Text, text, anywhere()?)))
}

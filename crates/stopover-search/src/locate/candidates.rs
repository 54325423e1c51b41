//! The places that a name may stand for, from the surest reading to the least.

use stopover_geo::PlaceId;

use super::standing::{Candidate, SAME_SPOT, Standing, gather, sample};
use super::town::{Town, centres_called};
use crate::corpus::Corpus;
use crate::corpus::describe::{Description, Role, role};
use crate::corpus::document::push_address_terms;
use crate::corpus::plan::Plan;
use crate::language::forms::{is_optional, loose_word, loose_words, spellings, without_umlauts};
use crate::language::vocabulary;
use crate::language::words::{self, name_key, phrase_key};

/// How many places of one name are looked at to see what the name stands for.
pub(crate) const BEARERS_TRIED: usize = 32;

/// Parts of an address whose numbers are not the house's.
const INDOORS: [&str; 4] = ["addr:floor", "addr:unit", "addr:door", "addr:flats"];

/// What may stand between a kind and its name or town, as in "Gare de Monaco".
const OF: [&str; 9] = ["in", "of", "de", "du", "da", "do", "di", "del", "von"];

pub(crate) type Candidates = Option<Vec<Candidate>>;

pub(crate) fn whole_name(corpus: &Corpus, text: &str) -> Candidates {
    let bearers = with_towns(corpus, text, corpus.bearers(text));
    Some(or_origin(corpus, text, gather(corpus, &bearers, |_, found| Some(found))?))
}

/// A name's bearers, or if they are all named after a place beside them that the name describes,
/// that place: the railway land "Bahnhof Krems" stands for the station "Krems an der Donau".
pub(crate) fn or_origin(corpus: &Corpus, text: &str, bearers: Vec<Candidate>) -> Vec<Candidate> {
    if bearers.iter().any(|at| at.standing != Standing::Namesake) {
        return bearers;
    }
    let point = |at: &Candidate| corpus.places.get(at.place).point();
    let is_beside = |a: &Candidate, b: &Candidate| {
        corpus.places.space().distance(point(a), point(b)) <= SAME_SPOT * corpus.metre()
    };
    let mut origins = kind_and_more(corpus, text).unwrap_or_default();
    origins.retain(|at| at.standing.is_destination() && bearers.iter().any(|b| is_beside(at, b)));
    if origins.is_empty() { bearers } else { origins }
}

/// A name's bearers, and the town that it is short for if they are all minor: the signs at the
/// edge of Krems an der Donau say "Krems".
pub(crate) fn with_towns(corpus: &Corpus, text: &str, bearers: Plan) -> Plan {
    let first = corpus.first(&bearers, BEARERS_TRIED);
    let is_minor =
        |&id: &PlaceId| !Standing::of(&Description::of(corpus.places.get(id))).is_destination();
    if first.iter().all(is_minor) {
        Plan::Best(vec![bearers, centres_called(corpus, text)])
    } else {
        bearers
    }
}

/// Whether the place's attributes of these roles have all the words.
pub(crate) fn covers(place: &Description, roles: &[Role], text: &str) -> bool {
    let mut own = String::new();
    for &(key, value) in &place.attributes {
        // A building's seven floors do not make it number 7.
        let is_figure = || role(key) == Role::Detail && !value.contains(char::is_alphabetic);
        if roles.contains(&role(key)) && !INDOORS.contains(&key) && !is_figure() {
            push_address_terms(&loose_words(value).join(" "), &mut own);
            push_address_terms(value, &mut own);
        }
    }
    let has =
        |word: &str| words::terms(word).iter().all(|term| own.split(' ').any(|at| at == term));
    needed(text).iter().all(|word| has(word) || has(&loose_word(word)))
}

fn needed(text: &str) -> Vec<String> {
    let words = words::words(text).into_iter().enumerate();
    words.filter(|(at, word)| !is_optional(word, *at)).map(|(_, word)| word).collect()
}

/// The places that have all the words, however they write them.
pub(super) fn mentions(corpus: &Corpus, text: &str) -> Plan {
    let word = |word: &String| {
        (1.0, Plan::Best(spellings(word).into_iter().map(|form| corpus.text(&[form])).collect()))
    };
    let all = |text: &str| Plan::mean(needed(text).iter().map(word).collect());
    Plan::Best(
        [Some(all(text)), without_umlauts(text).map(|text| all(&text))]
            .into_iter()
            .flatten()
            .collect(),
    )
}

fn by_own_name(place: &Description, candidate: Candidate) -> Candidate {
    let mut named = candidate;
    named.identity = name_key(place.name().unwrap_or_default());
    named
}

pub(crate) fn part_of_name(corpus: &Corpus, text: &str) -> Candidates {
    sample(corpus, &mentions(corpus, text), |place, found| {
        covers(place, &[Role::Name], text).then(|| by_own_name(place, found))
    })
}

pub(crate) const ANY_ROLE: [Role; 4] = [Role::Name, Role::Address, Role::Category, Role::Detail];

/// "Stockmann Aleksanterinkatu" and "Kamppi station" add something to a name.
pub(crate) fn name_and_more(corpus: &Corpus, text: &str) -> Candidates {
    let typed = loose_words(text);
    sample(corpus, &mentions(corpus, text), |place, found| {
        let in_name = loose_words(place.name()?).iter().any(|word| typed.contains(word));
        (in_name && covers(place, &ANY_ROLE, text)).then(|| by_own_name(place, found))
    })
}

/// A kind in any language, with a part of its name or with its town: "Krankenhaus Krems".
pub(crate) fn kind_and_more(corpus: &Corpus, text: &str) -> Candidates {
    let words = needed(text);
    let mut splits = (1..words.len().min(8)).flat_map(|length| {
        let (rest, last) = words.split_at(words.len() - length);
        [words.split_at(length), (last, rest)]
    });
    splits.find_map(|(kind, rest)| {
        let meaning = vocabulary::meaning(&phrase_key(&kind.join(" ")));
        let kind = corpus.of_kinds(meaning?.kinds())?;
        let rest = rest[usize::from(rest.len() > 1 && OF.contains(&&*rest[0]))..].join(" ");
        let named = sample(corpus, &kind.clone().among(mentions(corpus, &rest)), |place, found| {
            covers(place, &[Role::Name], &rest).then_some(found)
        });
        named.or_else(|| {
            let town = Town::find(corpus, &rest)?;
            gather(corpus, &kind.among(town.region.clone()), |_, found| {
                town.holds(corpus, corpus.places.get(found.place)).then_some(found)
            })
        })
    })
}

//! Completions for a text that is still being typed.

use std::cmp::Reverse;
use std::collections::HashSet;

use stopover_geo::PlaceId;

use crate::corpus::Corpus;
use crate::corpus::describe::Description;
use crate::corpus::document::{Field, fact};
use crate::corpus::plan::Plan;
use crate::language::vocabulary;
use crate::language::words::{self, name_key, phrase_key};
use crate::query;

/// How many terms and places are looked at, which bounds the work for a short prefix.
const MAX_TERMS: usize = 50;
const MAX_PLACES_PER_TERM: usize = 20;

/// A kind or a name that the data has. Made by [`Index::suggest`](crate::Index::suggest).
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Suggestion {
    /// The kind's label or the name, in quotes where a query would need them.
    pub text: String,
    /// How many places are of the kind, or bear the name.
    pub count: usize,
    /// For a name, a place that bears it. `None` for a kind.
    pub place: Option<PlaceId>,
}

pub(crate) fn suggest(corpus: &Corpus, prefix: &str, limit: usize) -> Vec<Suggestion> {
    let mut suggestions = suggest_kinds(corpus, prefix);
    if suggestions.len() < limit {
        suggestions.extend(suggest_names(corpus, prefix));
    }
    let mut seen = HashSet::new();
    suggestions.retain(|suggestion| seen.insert(name_key(&suggestion.text)));
    suggestions.truncate(limit);
    suggestions
}

fn suggest_kinds(corpus: &Corpus, prefix: &str) -> Vec<Suggestion> {
    let (typed, stemmed) = (name_key(prefix), phrase_key(prefix));
    // Across all languages, the first few letters would fit nearly every kind.
    let is_telling = typed.len() >= 4;
    let phrases = vocabulary::phrases(&typed).take(if is_telling { usize::MAX } else { 0 });
    let names = phrases.map(|(_, meaning)| meaning).filter(|meaning| meaning.is_name);
    let labels = |meaning: vocabulary::Meaning| meaning.kinds().filter_map(|kind| kind.label());
    let translated: HashSet<_> = names.flat_map(labels).collect();
    let meant: Vec<_> = vocabulary::meaning(&stemmed).into_iter().flat_map(labels).collect();

    let rank = |label: &str| {
        let fits = [
            name_key(label).starts_with(&typed),
            meant.contains(&label),
            has_word_from(label, &typed),
            translated.contains(label),
        ];
        fits.iter().position(|fits| *fits)
    };
    let ranked = corpus.catalog.kinds().filter_map(|kind| Some((rank(kind.0)?, kind)));
    let mut ranked: Vec<_> = ranked.collect();
    ranked.sort_by_key(|(rank, _)| *rank);
    let suggestion = |(label, count)| Suggestion { text: query::quoted(label), count, place: None };
    ranked.into_iter().map(|(_, kind)| suggestion(kind)).collect()
}

fn suggest_names(corpus: &Corpus, prefix: &str) -> Vec<Suggestion> {
    let typed = name_key(prefix);
    if typed.is_empty() {
        return Vec::new();
    }
    let terms = [(Field::Fact, fact::name(prefix)), (Field::Name, typed.clone())];
    let mut names = Vec::new();
    for (field, start) in terms {
        for term in corpus.terms_from(field, &start, MAX_TERMS) {
            for id in corpus.first(&Plan::Term(field, term), MAX_PLACES_PER_TERM) {
                let place = Description::of(corpus.places.get(id));
                if let Some(name) = place.name().filter(|_| !place.is_disused) {
                    let is_start = name_key(name).starts_with(&typed);
                    let weight = (is_start, place.has_purpose(), place.attributes.len());
                    names.push((Reverse(weight), name, id));
                }
            }
        }
    }
    names.sort_unstable();
    let suggestion = |(_, name, id): (_, &str, _)| Suggestion {
        text: query::quoted(name),
        count: corpus.frequency(Field::Fact, &fact::name(name)).max(1) as usize,
        place: Some(id),
    };
    names.into_iter().map(suggestion).collect()
}

fn has_word_from(text: &str, start: &str) -> bool {
    words::words(text).iter().any(|word| word.starts_with(start))
}

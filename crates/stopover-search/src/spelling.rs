//! Near spellings for words that match nothing.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::sync::LazyLock;

use levenshtein_automata::{DFA, Distance, LevenshteinAutomatonBuilder, SINK_STATE};

use crate::corpus::Corpus;
use crate::document::Field;
use crate::plan::Plan;
use crate::vocabulary;
use crate::words::{self, phrase_key};

/// With more unknown words than this, a keyword is not a slip of the fingers.
const MAX_WORDS_MENDED: usize = 2;

pub(crate) struct Spelling {
    pub(crate) words: Vec<String>,
    /// How to put it to the user.
    pub(crate) shown: String,
}

/// One replacement for a word or phrase.
struct Mend {
    edits: usize,
    term: String,
    shown: String,
}

/// How many edits a word may be from what was meant. Short words and codes have too many
/// neighbours to guess among.
fn edits_allowed(word: &str) -> Option<usize> {
    match word.chars().count() {
        _ if word.contains(|c: char| c.is_numeric()) => None,
        4..=8 => Some(1),
        9..=40 => Some(2),
        _ => None,
    }
}

/// Other spellings of a keyword, likeliest first.
pub(crate) fn respellings(corpus: &Corpus, words: &[String]) -> Vec<Spelling> {
    let whole = (words.len() > 1).then(|| near_kind(corpus, &phrase_key(&words.join(" "))));
    let whole = whole.flatten().map(|m| Spelling { words: vec![m.term], shown: m.shown });
    let by_word = mend_words(corpus, words, |term| {
        let mends = [near_kind(corpus, term), near_word(corpus, term)];
        mends.into_iter().flatten().min_by_key(|mend| mend.edits)
    });
    whole.into_iter().chain(by_word).collect()
}

/// The words of a name, with each that no place has replaced by one that some place has.
pub(crate) fn respelled_name(corpus: &Corpus, words: &[String]) -> Option<Spelling> {
    mend_words(corpus, words, |term| near_word(corpus, term))
}

fn mend_words(
    corpus: &Corpus,
    words: &[String],
    mend: impl Fn(&str) -> Option<Mend>,
) -> Option<Spelling> {
    let (mut words, mut shown, mut mended) = (words.to_vec(), words.to_vec(), 0);
    for (word, shown) in words.iter_mut().zip(&mut shown) {
        let term = phrase_key(word);
        if corpus.contains(Field::Text, &term) || vocabulary::meaning(&term).is_some() {
            continue;
        }
        mended += 1;
        let mend = (mended <= MAX_WORDS_MENDED).then(|| mend(&term))??;
        (*word, *shown) = (mend.term, mend.shown);
    }
    (mended > 0).then(|| Spelling { words, shown: shown.join(" ") })
}

/// The closest phrase for a kind that the data has. With so many languages, some phrase is
/// near almost any word, so the first letter must be right and related terms must be closer.
fn near_kind(corpus: &Corpus, key: &str) -> Option<Mend> {
    let allowed = edits_allowed(key)?;
    let length = key.chars().count();
    let near = vocabulary::phrases(&key[..key.ceil_char_boundary(1)])
        .filter(|(phrase, _)| phrase.chars().count().abs_diff(length) <= allowed)
        .map(|(phrase, meaning)| (strsim::osa_distance(key, phrase), phrase, meaning))
        .filter(|&(edits, _, meaning)| match meaning.is_name {
            true => edits <= allowed,
            false => edits == 1 && length >= 7,
        });
    let mends = near.filter_map(|(edits, phrase, meaning)| {
        corpus.of_kind(&[], Some(meaning))?;
        let label = meaning.kinds().find_map(|kind| kind.label()).unwrap_or(phrase);
        // Someone who mistypes most likely writes English.
        let rank = (edits, !meaning.is_name, phrase_key(label) != phrase);
        Some((rank, Mend { edits, term: phrase.to_owned(), shown: label.to_owned() }))
    });
    mends.min_by_key(|(rank, _)| *rank).map(|(_, mend)| mend)
}

/// The closest word in the data, and of equally close ones the commonest.
fn near_word(corpus: &Corpus, term: &str) -> Option<Mend> {
    static BUILDERS: [LazyLock<LevenshteinAutomatonBuilder>; 2] = [
        LazyLock::new(|| LevenshteinAutomatonBuilder::new(1, true)),
        LazyLock::new(|| LevenshteinAutomatonBuilder::new(2, true)),
    ];
    let automaton = Within(BUILDERS[edits_allowed(term)? - 1].build_dfa(term));
    let mut near = BTreeSet::new();
    for segment in &corpus.segments {
        let mut stream = segment.terms(Field::Text).search(&automaton).into_stream().ok()?;
        while stream.advance() {
            near.insert(String::from_utf8_lossy(stream.key()).into_owned());
        }
    }
    let edits = |other: &str| strsim::osa_distance(term, other);
    let rank = |other: &String| (edits(other), Reverse(corpus.frequency(Field::Text, other)));
    let best = near.into_iter().min_by_key(rank)?;
    // A term is a stem, so the word to show is taken from a place that has it.
    let place = *corpus.first(&Plan::Term(Field::Text, best.clone()), 1).first()?;
    let values = corpus.places.get(place).attributes().flat_map(|(_, text)| words::words(text));
    let shown = values.into_iter().find(|word| phrase_key(word) == best);
    let shown = shown.unwrap_or_else(|| best.clone());
    Some(Mend { edits: edits(&best), term: shown.clone(), shown })
}

/// Lets a Levenshtein automaton walk tantivy's term dictionary.
struct Within(DFA);

impl tantivy_fst::Automaton for Within {
    type State = u32;

    fn start(&self) -> u32 {
        self.0.initial_state()
    }

    fn is_match(&self, state: &u32) -> bool {
        matches!(self.0.distance(*state), Distance::Exact(_))
    }

    fn can_match(&self, state: &u32) -> bool {
        *state != SINK_STATE
    }

    fn accept(&self, state: &u32, byte: u8) -> u32 {
        self.0.transition(*state, byte)
    }
}

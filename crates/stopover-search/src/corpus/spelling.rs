//! Near spellings and completions, for words that match nothing and are no words themselves.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::sync::LazyLock;

use levenshtein_automata::{DFA, Distance, LevenshteinAutomatonBuilder, SINK_STATE};

use super::Corpus;
use super::describe::{items, names};
use super::document::{Field, fact};
use super::plan::Plan;
use crate::language::latin::sound;
use crate::language::vocabulary;
use crate::language::words::{self, name_key, phrase_key};

/// With more unknown words than this, a keyword is not a slip of the fingers.
const MAX_WORDS_MENDED: usize = 2;

/// Fewer letters than this begin too many words.
const MIN_START: usize = 4;

/// How many names that begin alike are compared.
const MAX_COMPLETIONS: usize = 50;

/// How many spellings in another script are tried.
const MAX_NATIVE: usize = 4;

/// Where a replacement comes from. Of equally close ones, an earlier one is the likelier.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum MendOrigin {
    /// Someone who mistypes most likely writes English.
    EnglishKind,
    Listed,
    Data,
    /// Where there is no hospital, a "hosptal" is still no Spanish "hostal".
    AbsentKind,
    OtherKind,
    RelatedTerm,
}

/// One replacement for a word or phrase.
struct Mend {
    edits: usize,
    origin: MendOrigin,
    text: String,
}

impl Mend {
    fn rank(&self) -> (usize, MendOrigin) {
        (self.edits, self.origin)
    }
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

/// Counts the edits from `key` to another word, if they are at most `allowed`. Each letter that
/// only one of the two has takes an edit, which rules out most words at a glance.
fn edits_from(key: &str, allowed: usize) -> impl Fn(&str) -> Option<usize> {
    let letters = |word: &str| {
        word.chars()
            .fold((0_usize, 0_u64), |(count, set), at| (count + 1, set | 1 << (at as u32 % 64)))
    };
    let (length, own) = letters(key);
    move |other| {
        let (count, set) = letters(other);
        let lone = (own & !set).count_ones().max((set & !own).count_ones()) as usize;
        let may_be_near = lone.max(count.abs_diff(length)) <= allowed;
        may_be_near.then(|| strsim::osa_distance(key, other)).filter(|&edits| edits <= allowed)
    }
}

/// Whether a word is spelled well, whether or not the data has it.
pub(crate) fn is_real(word: &str) -> bool {
    let key = phrase_key(word);
    vocabulary::is_english(&key)
        || vocabulary::meaning(&key).is_some()
        || vocabulary::need(word).is_some()
        || vocabulary::qualifier(&key).is_some()
        || vocabulary::filler(&name_key(word)).is_some()
        || word.chars().all(char::is_numeric)
}

/// Other spellings of a keyword, likeliest first.
pub(crate) fn respellings(corpus: &Corpus, text: &str) -> Vec<String> {
    [in_own_script(corpus, text), near_spellings(corpus, text)].concat()
}

/// The text with each word in Cyrillic or Greek that the data has so, the commonest first.
pub(crate) fn in_own_script(corpus: &Corpus, text: &str) -> Vec<String> {
    let mut all = vec![String::new()];
    for piece in text.split_inclusive(|letter: char| !letter.is_alphanumeric() && letter != '\'') {
        let word = piece.trim_end_matches(|letter: char| !letter.is_alphanumeric());
        let key = Some(name_key(word)).filter(|key| key.len() > 2 && key.is_ascii());
        let start = key.map(|key| fact::sounding(&sound(&key), ""));
        let terms = start.iter().flat_map(|at| corpus.terms_from(Field::Fact, at, MAX_NATIVE));
        let mut terms: Vec<_> = terms.collect();
        terms.sort_by_key(|term| Reverse(corpus.frequency(Field::Fact, term)));
        let own = terms.iter().filter_map(|term| Some(term.split_once('=')?.1));
        let forms: Vec<_> = own.chain(terms.is_empty().then_some(word)).collect();
        let longer = all.iter().flat_map(|start| {
            forms.iter().map(move |form| [start, *form, &piece[word.len()..]].concat())
        });
        all = longer.take(MAX_NATIVE).collect();
    }
    all.retain(|other| other != text);
    all
}

fn near_spellings(corpus: &Corpus, text: &str) -> Vec<String> {
    let words = words::words(text);
    if words.iter().all(|word| is_real(word)) {
        // Some language has a word that is spelled like any slip: "expresso house".
        return Vec::from_iter((words.len() > 1).then(|| misspelled_name(corpus, text)).flatten());
    }
    // A chain that the data lacks is spelled well too, unless it is a slip for an everyday word.
    let key = phrase_key(text);
    if vocabulary::brand(text).is_some() {
        return Vec::from_iter(likely_kind(corpus, text));
    }
    let whole = (words.len() > 1).then(|| near_kind(corpus, &key).map(|mend| mend.text));
    let by_word = mend_words(corpus, &words, |word| {
        let key = phrase_key(word);
        let mends = [near_kind(corpus, &key), near_listed(&key), near_word(corpus, &key)];
        let nearest = mends.into_iter().flatten().min_by_key(Mend::rank);
        (unfinished_label(corpus, word).or(nearest.map(|mend| mend.text)))
            .or_else(|| sounds_like(corpus, &key))
            .or_else(|| unfinished_word(corpus, word))
    });
    let whole = whole.flatten().or_else(|| unfinished_label(corpus, text));
    [whole, by_word, near_name(corpus, text)].into_iter().flatten().collect()
}

/// Other spellings of a name or an address, likeliest first. Its commas are kept.
pub(crate) fn respelled_names(corpus: &Corpus, text: &str) -> Vec<String> {
    let (head, tail) = text.split_at(text.find(',').unwrap_or(text.len()));
    let mend = |text: &str| {
        mend_words(corpus, &words::words(text), |word| {
            let near = near_word(corpus, &phrase_key(word)).map(|mend| mend.text);
            unfinished_word(corpus, word).or(near)
        })
    };
    let heads = [mend(head), near_name(corpus, head)].into_iter().flatten();
    in_own_script(corpus, text).into_iter().chain(heads.map(|head| head + tail)).collect()
}

/// The kind that a word surely stands for, even if some place happens to have the word as it is.
pub(crate) fn likely_kind(corpus: &Corpus, text: &str) -> Option<String> {
    let key = phrase_key(text);
    if key.len() <= MIN_START || words::words(text).iter().all(|word| is_real(word)) {
        return None;
    }
    let is_slip =
        |label: &&str| key.len() >= 7 && strsim::osa_distance(&key, &phrase_key(label)) == 1;
    unfinished_label(corpus, text).or_else(|| labels(corpus).find(is_slip).map(str::to_owned))
}

/// The closest word that the data has, to offer where none may be taken unasked.
pub(crate) fn closest(corpus: &Corpus, text: &str) -> Option<String> {
    let key = phrase_key(text);
    let mends = [near_kind(corpus, &key), near_word(corpus, &key)].into_iter().flatten();
    let nearest = mends
        .filter(|mend| mend.edits > 0 && mend.origin != MendOrigin::AbsentKind)
        .min_by_key(Mend::rank);
    unfinished_label(corpus, text).or(nearest.map(|mend| mend.text))
}

fn mend_words(
    corpus: &Corpus,
    words: &[String],
    mend: impl Fn(&str) -> Option<String>,
) -> Option<String> {
    let is_known = |word: &str| corpus.contains(Field::Text, &phrase_key(word)) || is_real(word);
    let (mut words, mut mended) = (words.to_vec(), 0);
    for word in words.iter_mut().filter(|word| !is_known(word)) {
        if let Some(other) = mend(word) {
            (*word, mended) = (other, mended + 1);
        }
        if mended > MAX_WORDS_MENDED {
            return None;
        }
    }
    (mended > 0).then(|| words.join(" "))
}

/// The labels of the kinds in the data, commonest first.
fn labels(corpus: &Corpus) -> impl Iterator<Item = &str> {
    corpus.catalog.kinds().map(|(label, _)| label)
}

/// The kind whose label goes on from the text, and of several the one that ends soonest.
fn unfinished_label(corpus: &Corpus, text: &str) -> Option<String> {
    let start = Some(name_key(text)).filter(|start| start.len() >= MIN_START)?;
    let longer = labels(corpus)
        .filter(|label| name_key(label).strip_prefix(&start).is_some_and(|rest| !rest.is_empty()));
    longer.min_by_key(|label| label.matches(' ').count()).map(str::to_owned)
}

/// The commonest word of a name that goes on from `start`.
fn unfinished_word(corpus: &Corpus, start: &str) -> Option<String> {
    edits_allowed(start)?;
    let terms = corpus.terms_from(Field::Name, start, MAX_COMPLETIONS).into_iter();
    written(corpus, &terms.min_by_key(|term| Reverse(corpus.frequency(Field::Name, term)))?)
}

/// The closest phrase for a kind. With so many languages, some phrase is
/// near almost any word, so the first letter must be right and related terms must be closer.
fn near_kind(corpus: &Corpus, key: &str) -> Option<Mend> {
    let (edits, length) = (edits_from(key, edits_allowed(key)?), key.chars().count());
    let near = vocabulary::phrases(&key[..key.ceil_char_boundary(1)])
        .filter_map(|(phrase, meaning)| Some((edits(phrase)?, phrase, meaning)))
        .filter(|&(edits, _, meaning)| meaning.is_name || (edits == 1 && length >= 7));
    let mends = near.filter_map(|(edits, phrase, meaning)| {
        let label = meaning.kinds().find_map(|kind| kind.label()).unwrap_or(phrase);
        let is_english = phrase_key(label) == phrase || vocabulary::is_english(phrase);
        let origin = match (corpus.of_kinds(meaning.kinds()), meaning.is_name, is_english) {
            (Some(_), true, true) => MendOrigin::EnglishKind,
            (Some(_), true, false) => MendOrigin::OtherKind,
            (Some(_), false, _) => MendOrigin::RelatedTerm,
            (None, true, true) => MendOrigin::AbsentKind,
            (None, ..) => return None,
        };
        // A key is stemmed and has no spaces, so the label is shown if it means the same.
        let is_same = |other: vocabulary::Meaning| other.kinds().eq(meaning.kinds());
        let means_it = vocabulary::meaning(&phrase_key(label)).is_some_and(is_same);
        Some(Mend { edits, origin, text: if means_it { label } else { phrase }.to_owned() })
    });
    mends.min_by_key(Mend::rank)
}

/// The closest need or qualifier.
fn near_listed(key: &str) -> Option<Mend> {
    let edits = edits_from(key, edits_allowed(key).filter(|_| key.len() > 5)?);
    let near = vocabulary::listed(&key[..key.ceil_char_boundary(1)]);
    let (edits, other) = near.filter_map(|other| Some((edits(other)?, other))).min()?;
    Some(Mend { edits, origin: MendOrigin::Listed, text: other.to_owned() })
}

/// The consonants of a word as they sound, which those who spell by ear get right.
fn skeleton(key: &str) -> Vec<char> {
    let sounds = key.replace("ph", "f").replace(['c', 'q'], "k").replace('z', "s");
    let mut letters: Vec<_> = sounds.chars().collect();
    letters.dedup();
    letters.retain(|letter| !"aeiouy".contains(*letter));
    letters
}

/// The kind in the data that a word sounds like, as "restraunt" does.
fn sounds_like(corpus: &Corpus, key: &str) -> Option<String> {
    let most = edits_allowed(key).filter(|_| key.len() >= 6)? + 1;
    let sounds = skeleton(key);
    let is_alike = |label: &&str| {
        let label = phrase_key(label);
        skeleton(&label) == sounds && strsim::osa_distance(key, &label) <= most
    };
    labels(corpus).find(is_alike).map(str::to_owned)
}

/// The closest word in the data, and of equally close ones the commonest.
fn near_word(corpus: &Corpus, term: &str) -> Option<Mend> {
    let (edits, best) = near_term(corpus, Field::Text, term, edits_allowed(term)?)?;
    Some(Mend { edits, origin: MendOrigin::Data, text: written(corpus, &best).unwrap_or(best) })
}

/// The whole name that is closest however it is spaced, or else one that goes on from the text.
fn near_name(corpus: &Corpus, text: &str) -> Option<String> {
    if words::words(text).iter().all(|word| is_real(word)) {
        return None;
    }
    let (start, allowed) = (fact::name(text), edits_allowed(&name_key(text))?);
    let longer = || corpus.terms_from(Field::Fact, &start, 1).pop();
    let term =
        near_term(corpus, Field::Fact, &start, allowed).map(|(_, term)| term).or_else(longer)?;
    written_name(corpus, &term)
}

/// The whole name that is one edit away from a text that is neither English nor a known phrase.
pub(crate) fn misspelled_name(corpus: &Corpus, text: &str) -> Option<String> {
    let is_english = |word: &String| word.len() < 3 || vocabulary::is_english(&phrase_key(word));
    if is_real(text)
        || vocabulary::brand(text).is_some()
        || words::words(text).iter().all(is_english)
    {
        return None;
    }
    edits_allowed(&name_key(text))?;
    let near = near_term(corpus, Field::Fact, &fact::name(text), 1);
    written_name(corpus, &near.filter(|(edits, _)| *edits > 0)?.1)
}

/// The name that a term of whole names stands for, as a place writes it.
fn written_name(corpus: &Corpus, term: &str) -> Option<String> {
    let place = corpus.places.get(*corpus.first(&Plan::fact(term), 1).first()?);
    names(place).flat_map(items).find(|name| fact::name(name) == term).map(str::to_owned)
}

/// A term is a stem, so the word to show is taken from a place that has it.
fn written(corpus: &Corpus, term: &str) -> Option<String> {
    let place = *corpus.first(&Plan::Term(Field::Text, term.to_owned()), 1).first()?;
    let values = corpus.places.get(place).attributes().flat_map(|(_, text)| words::words(text));
    values.into_iter().find(|word| phrase_key(word) == term)
}

fn near_term(corpus: &Corpus, field: Field, term: &str, edits: usize) -> Option<(usize, String)> {
    static BUILDERS: [LazyLock<LevenshteinAutomatonBuilder>; 2] = [
        LazyLock::new(|| LevenshteinAutomatonBuilder::new(1, true)),
        LazyLock::new(|| LevenshteinAutomatonBuilder::new(2, true)),
    ];
    let automaton = Within(BUILDERS[edits - 1].build_dfa(term));
    let mut near = BTreeSet::new();
    for segment in &corpus.segments {
        let mut stream = segment.terms(field).search(&automaton).into_stream().ok()?;
        while stream.advance() {
            near.insert(String::from_utf8_lossy(stream.key()).into_owned());
        }
    }
    let near = near.into_iter().map(|other| (strsim::osa_distance(term, &other), other));
    near.min_by_key(|(edits, other)| (*edits, Reverse(corpus.frequency(field, other))))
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_near_word_is_ruled_out_at_a_glance() {
        let mut rng = fastrand::Rng::with_seed(0);
        let mut word = || -> String {
            (0..rng.usize(..7))
                .map(|_| ['a', 'b', 'c', 'd', '!', 'ä', '語'][rng.usize(..7)])
                .collect()
        };
        for allowed in [1, 2].repeat(10_000) {
            let (a, b) = (word(), word());
            let edits = Some(strsim::osa_distance(&a, &b)).filter(|&edits| edits <= allowed);
            assert_eq!(edits_from(&a, allowed)(&b), edits, "{a} {b}");
        }
    }
}

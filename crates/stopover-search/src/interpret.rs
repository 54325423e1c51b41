//! Decides what a keyword means in the data at hand: a kind, a kind with further words, or text.

use crate::corpus::Corpus;
use crate::describe::Description;
use crate::document::{Field, fact};
use crate::locate::is_destination;
use crate::note::Note;
use crate::plan::Plan;
use crate::score::MENTION;
use crate::spelling::respellings;
use crate::vocabulary::{self, Meaning};
use crate::words::{self, phrase_key};

/// The most words in a kind's name that is looked for inside a longer keyword.
const MAX_KIND_WORDS: usize = 4;

/// How many places of one name are looked at to see what the name stands for.
const BEARERS_TRIED: usize = 32;

/// Words that only join a kind to what is asked of it, as in "cafe with wifi".
const JOINERS: [&str; 8] = ["a", "an", "the", "with", "and", "mit", "avec", "con"];

/// Endings of plurals in other languages than English, each with the singular's.
#[rustfmt::skip]
const PLURALS: [(&str, &str); 26] = [
    ("n", ""), ("en", ""), ("e", ""), ("er", ""), ("r", ""), ("ar", ""), ("or", "a"), ("t", ""),
    ("kit", "kki"), ("ot", "kko"), ("i", "o"), ("i", "e"), ("i", "a"), ("y", "a"), ("y", "ia"),
    ("aux", "al"), ("x", ""), ("ы", ""), ("и", ""), ("ы", "а"), ("и", "а"), ("и", "я"),
    ("ים", ""), ("ות", "ה"), ("lar", ""), ("ler", ""),
];

/// The places that match a keyword. A near spelling that is taken is added to `notes`.
pub(crate) fn interpret(
    corpus: &Corpus,
    keyword: &str,
    loose: bool,
    notes: &mut Vec<Note>,
) -> Plan {
    let words = words::words(keyword);
    if let Some(plan) = as_spelled(corpus, keyword, &words, loose, notes) {
        return plan;
    }
    // A kind that the data lacks is spelled well, and must not turn into another.
    if vocabulary::meaning(&phrase_key(keyword)).is_some() {
        return Plan::NOTHING;
    }
    let respelled = respellings(corpus, &words).into_iter().find_map(|spelling| {
        let plan = as_spelled(corpus, &spelling.words.join(" "), &spelling.words, loose, notes)?;
        notes.push(Note::NearSpelling { typed: keyword.to_owned(), taken: spelling.shown });
        Some(plan)
    });
    respelled.unwrap_or(Plan::NOTHING)
}

/// The first reading of the keyword that any place matches.
fn as_spelled(
    corpus: &Corpus,
    keyword: &str,
    words: &[String],
    loose: bool,
    notes: &mut Vec<Note>,
) -> Option<Plan> {
    let meaning = vocabulary::meaning(&phrase_key(keyword));
    let bearers = fact::name(keyword);
    let is_borne = || corpus.contains(Field::Fact, &bearers);
    let meaning =
        meaning.filter(|&meaning| meaning.is_name || !is_taken_name(corpus, &bearers, meaning));
    let mentions = || corpus.text(words).without(Plan::fact(fact::STREET)).scaled(MENTION);
    let widened = |plan| if loose { Plan::Best(vec![plan, mentions()]) } else { plan };

    if let Some(plan) = corpus.of_kind(words, meaning) {
        if let Some(related) = meaning.filter(|meaning| !meaning.is_name)
            && corpus.of_kind(words, None).is_none()
        {
            let labels: Vec<_> = related.kinds().filter_map(|kind| kind.label()).collect();
            let (typed, taken) = (keyword.to_owned(), labels.join(", "));
            notes.push(Note::RelatedKind { typed, taken });
        }
        return Some(widened(plan));
    }
    if meaning.is_some_and(|meaning| meaning.is_name) {
        let note = Note::OnlyMentions { keyword: keyword.to_owned() };
        return corpus.inhabited(mentions()).inspect(|_| notes.push(note));
    }
    let mut exact = Vec::from_iter(qualified_kind(corpus, words));
    // Whoever names a store does not mean the cafés that give it as their address.
    if is_borne() && !is_only_street(corpus, &bearers) {
        let terms = words.iter().flat_map(|word| words::terms(word));
        let in_name = Plan::mean(terms.map(|at| (1.0, Plan::Term(Field::Name, at))).collect());
        let named = Plan::Best(vec![in_name, Plan::fact(bearers.clone())]);
        exact.extend(corpus.inhabited(Plan::All(vec![(1.0, corpus.text(words)), (0.0, named)])));
    }
    ((!exact.is_empty()).then(|| widened(Plan::Best(exact))))
        .or_else(|| corpus.inhabited(corpus.text(words)))
        .or_else(|| corpus.inhabited(corpus.text(&[words.concat()])))
        .or_else(|| foreign_plural(corpus, words).map(widened))
}

/// Whether a term that is only related to a kind must give way to a name: that of a chain, or of
/// a destination of another kind. A bus stop or a hospital called "Hôpital" takes nothing away.
fn is_taken_name(corpus: &Corpus, name_fact: &str, meaning: Meaning) -> bool {
    corpus.first(&Plan::fact(name_fact), BEARERS_TRIED).into_iter().any(|place| {
        let place = Description::of(corpus.places.get(place));
        let is_of_kind =
            place.kinds.iter().any(|tagged| meaning.kinds().any(|kind| kind == tagged.kind));
        is_destination(&place) && (!is_of_kind || place.get("brand").is_some())
    })
}

fn is_only_street(corpus: &Corpus, name_fact: &str) -> bool {
    corpus.inhabited(Plan::fact(name_fact).without(Plan::fact(fact::STREET))).is_none()
}

fn named_kind(corpus: &Corpus, words: &[String]) -> Option<Plan> {
    let meaning = vocabulary::meaning(&phrase_key(&words.join(" ")));
    corpus.of_kind(words, meaning.filter(|meaning| meaning.is_name))
}

/// A kind at either end of the keyword, whose places must match the other words too: "nepalese
/// restaurant", "hotel Kämp".
fn qualified_kind(corpus: &Corpus, words: &[String]) -> Option<Plan> {
    let lengths = (1..words.len().min(MAX_KIND_WORDS + 1)).rev();
    let mut splits = lengths.flat_map(|length| {
        let (rest, last) = words.split_at(words.len() - length);
        [(last, rest), words.split_at(length)]
    });
    splits.find_map(|(kind, rest)| {
        let kind = named_kind(corpus, kind)?;
        let rest: Vec<_> =
            rest.iter().filter(|word| !JOINERS.contains(&word.as_str())).cloned().collect();
        if rest.is_empty() {
            return Some(kind);
        }
        let quality = [Some(corpus.text(&rest)), named_kind(corpus, &rest)].into_iter().flatten();
        corpus.inhabited(Plan::mean(vec![(1.0, kind), (1.0, Plan::Best(quality.collect()))]))
    })
}

fn foreign_plural(corpus: &Corpus, words: &[String]) -> Option<Plan> {
    let key = phrase_key(&words.join(" "));
    PLURALS.iter().find_map(|(plural, singular)| {
        let stem = key.strip_suffix(plural).filter(|stem| stem.chars().count() >= 3)?;
        let meaning = vocabulary::meaning(&phrase_key(&[stem, singular].concat()));
        corpus.of_kind(&[], Some(meaning?))
    })
}

//! Decides what a keyword means in the data at hand: a kind, a kind with further words, or text.

use crate::describe::Description;
use crate::document::{Field, fact, kind};
use crate::locate::is_destination;
use crate::plan::Plan;
use crate::score::{MENTION, rarity};
use crate::vocabulary::{self, Meaning};
use crate::words::{self, phrase_key};
use crate::{Index, Note};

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

impl Index {
    /// The places that match a keyword. A near spelling that is taken is added to `notes`.
    pub(crate) fn interpret(&self, keyword: &str, loose: bool, notes: &mut Vec<Note>) -> Plan {
        let words = words::words(keyword);
        if let Some(plan) = self.as_spelled(keyword, &words, loose, notes) {
            return plan;
        }
        // A kind that the data lacks is spelled well, and must not turn into another.
        if vocabulary::meaning(&phrase_key(keyword)).is_some() {
            return Plan::NOTHING;
        }
        let respelled = self.respellings(&words).into_iter().find_map(|spelling| {
            let plan = self.as_spelled(&spelling.words.join(" "), &spelling.words, loose, notes)?;
            notes.push(Note::NearSpelling { typed: keyword.to_owned(), taken: spelling.shown });
            Some(plan)
        });
        respelled.unwrap_or(Plan::NOTHING)
    }

    /// The first reading of the keyword that any place matches.
    fn as_spelled(
        &self,
        keyword: &str,
        words: &[String],
        loose: bool,
        notes: &mut Vec<Note>,
    ) -> Option<Plan> {
        let meaning = vocabulary::meaning(&phrase_key(keyword));
        let bearers = fact::name(keyword);
        let is_borne = || self.contains(Field::Fact, &bearers);
        let meaning =
            meaning.filter(|&meaning| meaning.is_name || !self.is_taken_name(&bearers, meaning));
        let mentions = || self.text(words).without(Plan::fact(fact::STREET)).scaled(MENTION);
        let widened = |plan| if loose { Plan::Best(vec![plan, mentions()]) } else { plan };

        if let Some(plan) = self.of_kind(words, meaning) {
            if let Some(related) = meaning.filter(|meaning| !meaning.is_name)
                && self.of_kind(words, None).is_none()
            {
                let labels: Vec<_> = related.kinds().filter_map(|kind| kind.label()).collect();
                let (typed, taken) = (keyword.to_owned(), labels.join(", "));
                notes.push(Note::RelatedKind { typed, taken });
            }
            return Some(widened(plan));
        }
        if meaning.is_some_and(|meaning| meaning.is_name) {
            let note = Note::OnlyMentions { keyword: keyword.to_owned() };
            return self.inhabited(mentions()).inspect(|_| notes.push(note));
        }
        let mut exact = Vec::from_iter(self.qualified_kind(words));
        // Whoever names a store does not mean the cafés that give it as their address.
        if is_borne() && !self.is_only_street(&bearers) {
            let terms = words.iter().flat_map(|word| words::terms(word));
            let in_name = Plan::mean(terms.map(|at| (1.0, Plan::Term(Field::Name, at))).collect());
            let named = Plan::Best(vec![in_name, Plan::fact(bearers.clone())]);
            exact.extend(self.inhabited(Plan::All(vec![(1.0, self.text(words)), (0.0, named)])));
        }
        ((!exact.is_empty()).then(|| widened(Plan::Best(exact))))
            .or_else(|| self.inhabited(self.text(words)))
            .or_else(|| self.inhabited(self.text(&[words.concat()])))
            .or_else(|| self.foreign_plural(words).map(widened))
    }

    /// Whether a term that is only related to a kind must give way to a name: that of a chain, or of
    /// a destination of another kind. A bus stop or a hospital called "Hôpital" takes nothing away.
    fn is_taken_name(&self, name_fact: &str, meaning: Meaning) -> bool {
        self.first(&Plan::fact(name_fact), BEARERS_TRIED).into_iter().any(|place| {
            let place = Description::of(self.places.get(place));
            let is_of_kind =
                place.kinds.iter().any(|tagged| meaning.kinds().any(|kind| kind == tagged.kind));
            is_destination(&place) && (!is_of_kind || place.get("brand").is_some())
        })
    }

    fn is_only_street(&self, name_fact: &str) -> bool {
        self.inhabited(Plan::fact(name_fact).without(Plan::fact(fact::STREET))).is_none()
    }

    /// The places of the kind that the words name, if the data has any.
    pub(crate) fn of_kind(&self, words: &[String], meaning: Option<Meaning>) -> Option<Plan> {
        let term = |term: String| {
            self.contains(Field::Kind, &term).then_some(Plan::Term(Field::Kind, term))
        };
        let terms = words.iter().flat_map(|word| words::terms(word));
        let parts: Option<Vec<_>> =
            terms.map(|word| Some((1.0, term([kind::WORD, &word].concat())?))).collect();
        let category = parts.and_then(|parts| match parts.len() {
            1 => Some(Plan::mean(parts)),
            _ => self.inhabited(Plan::mean(parts)),
        });
        // A table that uses the word itself may well mean something else by its synonyms.
        let prefixes: &[_] = match (&category, words) {
            (Some(_), [_]) => &[kind::TAGGED],
            _ => &[kind::TAGGED, kind::NAMED],
        };
        let kinds = meaning.into_iter().flat_map(Meaning::kinds);
        let terms = kinds.flat_map(|kind| prefixes.iter().map(move |&at| [at, kind.0].concat()));
        let parts: Vec<_> = terms.filter_map(term).chain(category).collect();
        (!parts.is_empty()).then_some(Plan::Best(parts))
    }

    fn named_kind(&self, words: &[String]) -> Option<Plan> {
        let meaning = vocabulary::meaning(&phrase_key(&words.join(" ")));
        self.of_kind(words, meaning.filter(|meaning| meaning.is_name))
    }

    /// A kind at either end of the keyword, whose places must match the other words too: "nepalese
    /// restaurant", "hotel Kämp".
    fn qualified_kind(&self, words: &[String]) -> Option<Plan> {
        let lengths = (1..words.len().min(MAX_KIND_WORDS + 1)).rev();
        let mut splits = lengths.flat_map(|length| {
            let (rest, last) = words.split_at(words.len() - length);
            [(last, rest), words.split_at(length)]
        });
        splits.find_map(|(kind, rest)| {
            let kind = self.named_kind(kind)?;
            let rest: Vec<_> =
                rest.iter().filter(|word| !JOINERS.contains(&word.as_str())).cloned().collect();
            if rest.is_empty() {
                return Some(kind);
            }
            let quality = [Some(self.text(&rest)), self.named_kind(&rest)].into_iter().flatten();
            self.inhabited(Plan::mean(vec![(1.0, kind), (1.0, Plan::Best(quality.collect()))]))
        })
    }

    fn foreign_plural(&self, words: &[String]) -> Option<Plan> {
        let key = phrase_key(&words.join(" "));
        PLURALS.iter().find_map(|(plural, singular)| {
            let stem = key.strip_suffix(plural).filter(|stem| stem.chars().count() >= 3)?;
            let meaning = vocabulary::meaning(&phrase_key(&[stem, singular].concat()));
            self.of_kind(&[], Some(meaning?))
        })
    }

    /// The places that have all the words, in any attributes.
    pub(crate) fn text(&self, words: &[String]) -> Plan {
        let part = |term: String| {
            let weight = rarity(self.frequency(Field::Text, &term), self.places.len() as u64);
            let in_name = Plan::Term(Field::Name, term.clone());
            (weight, Plan::Best(vec![in_name, Plan::Term(Field::Text, term)]))
        };
        Plan::mean(words.iter().flat_map(|word| words::terms(word)).map(part).collect())
    }
}

//! What a sentence as a whole points to. "There's nothing in the fridge" names an appliance, but
//! its words weigh most for groceries.

use super::glossary::Language;
use super::vocabulary::{self, Kind};
use super::words::{self, phrase_key};

/// Scores are in hundredths, and those of the examples lie around 100 for their own topic and
/// -100 for the others. A topic needs so much against nothing, against a phrase and against a name.
const LEAST: i32 = -40;
const LIKELY: i32 = -25;
const SURE: i32 = 30;

/// By how much it must beat a phrase's own topic, and that of a kind which is plainly sought.
const MARGIN: i32 = 15;
const WIDE_MARGIN: i32 = 60;

/// The stems of an English text, and each two that follow each other. None comes twice.
#[doc(hidden)]
pub fn situation_keys(text: &str) -> Vec<String> {
    let mut keys: Vec<_> = words::words(text).iter().map(|at| Language::ENGLISH.stem(at)).collect();
    keys.extend(Vec::from_iter(keys.windows(2).map(|pair| pair.join(" "))));
    keys.sort_unstable();
    keys.dedup();
    keys
}

fn kinds(phrase: &str) -> Vec<Kind> {
    match vocabulary::need(phrase) {
        Some(need) => need.kinds().collect(),
        None => vocabulary::meaning(&phrase_key(phrase)).iter().flat_map(|at| at.kinds()).collect(),
    }
}

/// Whether one of these kinds serves the phrase.
fn serves(own: &[Kind], phrase: &str) -> bool {
    kinds(phrase).iter().any(|kind| own.contains(kind))
}

/// Whether one kind of place serves both phrases.
pub(super) fn go_together(a: &str, b: &str) -> bool {
    serves(&kinds(a), b)
}

/// What stands against a sentence's topic.
#[derive(Clone, Copy)]
pub(super) enum Rival<'a> {
    Nothing,
    Name,
    Mentioned(&'a str),
    SoughtNeed(&'a str),
    SoughtKind(&'a str),
}

/// How much a sentence speaks for each topic, the best first.
pub(super) struct Situation(Vec<(i32, &'static str)>);

impl Situation {
    /// `None` if it asks for no place.
    pub(super) fn of(text: &str) -> Option<Self> {
        let mut all: Vec<_> = vocabulary::topics().collect();
        for (topic, weight) in situation_keys(text).iter().flat_map(|at| vocabulary::weights(at)) {
            all[topic].0 += weight;
        }
        all.sort_by_key(|&(score, _)| -score);
        (!all.first()?.1.is_empty()).then_some(Self(all))
    }

    pub(super) fn topic(&self) -> &'static str {
        self.0[0].1
    }

    /// Whether the topic says better where to go.
    pub(super) fn beats(&self, rival: Rival) -> bool {
        let (best, topic) = self.0[0];
        let (phrase, margin) = match rival {
            Rival::Nothing => return best >= LEAST,
            Rival::Name => return best >= SURE,
            Rival::Mentioned(phrase) | Rival::SoughtNeed(phrase) => (phrase, MARGIN),
            Rival::SoughtKind(phrase) => (phrase, WIDE_MARGIN),
        };
        let (own, narrower) = (kinds(phrase), kinds(topic));
        let is_cuisine = own.iter().any(|kind| kind.label().is_none());
        let is_better = match self.0.iter().find(|(_, other)| serves(&own, other)) {
            Some((_, other)) if *other == topic => {
                narrower.len() < own.len() && narrower.iter().all(|kind| own.contains(kind))
            }
            Some((score, _)) => best > score + margin,
            None => matches!(rival, Rival::Mentioned(_)) && !is_cuisine,
        };
        best >= LIKELY && is_better
    }
}

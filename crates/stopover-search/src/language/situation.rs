//! What a sentence as a whole points to. "There's nothing in the fridge" names an appliance, but
//! its words weigh most for groceries.

use super::glossary::Language;
use super::vocabulary::{self, Kind};
use super::words::{self, phrase_key};

/// Scores are in hundredths, and those of the examples lie around 100 for their own topic and
/// -100 for the others. A topic needs this much, and more against a name.
const LEAST: i32 = -30;
const SURE: i32 = 30;

/// By how much it must beat the topic of the subject that the sentence names.
const MARGIN: i32 = 50;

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

/// How much a sentence speaks for each topic, the best first.
pub(super) struct Situation(Vec<(i32, &'static str)>);

impl Situation {
    /// `None` if it points nowhere.
    pub(super) fn of(text: &str) -> Option<Self> {
        let mut all: Vec<_> = vocabulary::topics().collect();
        for (topic, weight) in situation_keys(text).iter().flat_map(|at| vocabulary::weights(at)) {
            all[topic].0 += weight;
        }
        all.sort_by_key(|&(score, _)| -score);
        (all[0].0 >= LEAST && !all[0].1.is_empty()).then_some(Self(all))
    }

    pub(super) fn topic(&self) -> &'static str {
        self.0[0].1
    }

    pub(super) fn is_sure(&self) -> bool {
        self.0[0].0 >= SURE
    }

    /// Whether the topic says better than a phrase of the sentence where to go.
    pub(super) fn beats(&self, phrase: &str, is_sought: bool) -> bool {
        let (own, best) = (kinds(phrase), kinds(self.topic()));
        let shares = |other: &[Kind]| other.iter().any(|kind| own.contains(kind));
        if shares(&best) {
            return best.len() < own.len() && best.iter().all(|kind| own.contains(kind));
        }
        let is_cuisine = own.iter().any(|kind| kind.label().is_none());
        match self.0.iter().find(|(_, topic)| shares(&kinds(topic))) {
            Some((score, _)) => self.0[0].0 > score + MARGIN,
            None => !is_sought && !is_cuisine,
        }
    }
}

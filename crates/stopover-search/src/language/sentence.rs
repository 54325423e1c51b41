//! The needs and kinds among a sentence's words, and which of them it asks for.

use std::cmp::Reverse;

use super::glossary::{Language, Role, Word};
use super::vocabulary;
use super::words::phrase_key;

/// The most words of a phrase that stand together, and of a cue whose words may stand apart.
const MAX_PHRASE: usize = 5;
pub(super) const MAX_CUE: usize = 3;

/// How far apart a verb and its object may stand.
const MAX_REACH: usize = 8;

/// What speaks for a phrase as the subject, and against.
const PER_FURTHER_WORD: i32 = 2;
const AS_PLACE: i32 = 1;
const AS_FEATURE: i32 = -3;
pub(super) const IF_SOUGHT: i32 = 4;
const IF_OWNED: i32 = -2;
const IF_ASIDE: i32 = -3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sort {
    Need,
    Place,
    /// A kind that nobody goes to for an errand, such as a tree or a house.
    Feature,
    Wish,
    Requirement,
}

impl Sort {
    pub(super) fn of(phrase: &str) -> Option<Self> {
        let key = phrase_key(phrase);
        if let Some(qualifier) = vocabulary::qualifier(&key) {
            return Some(if qualifier.is_required { Self::Requirement } else { Self::Wish });
        }
        if vocabulary::need(phrase).is_some() {
            return Some(Self::Need);
        }
        let mut kinds = vocabulary::meaning(&key).filter(|meaning| meaning.is_name)?.kinds();
        Some(if kinds.any(vocabulary::Kind::is_destination) { Self::Place } else { Self::Feature })
    }
}

/// A phrase of the vocabulary, and the positions of its words in ascending order.
#[derive(Clone, Debug)]
pub(super) struct Found {
    pub(super) phrase: String,
    pub(super) sort: Sort,
    pub(super) at: Vec<usize>,
}

impl Found {
    fn new(phrase: &str, mut at: Vec<usize>) -> Option<Self> {
        at.sort_unstable();
        Some(Self { phrase: phrase.to_owned(), sort: Sort::of(phrase)?, at })
    }

    pub(super) fn first(&self) -> usize {
        self.at[0]
    }

    pub(super) fn last(&self) -> usize {
        self.at[self.at.len() - 1]
    }

    pub(super) fn is_qualifier(&self) -> bool {
        matches!(self.sort, Sort::Wish | Sort::Requirement)
    }
}

pub(super) struct Sentence<'a> {
    /// How many words were typed.
    pub(super) length: usize,
    pub(super) language: Language,
    pub(super) words: Vec<Word>,
    pub(super) is_name: &'a dyn Fn(&str) -> bool,
}

impl Sentence<'_> {
    pub(super) fn role(&self, at: usize) -> Role {
        self.words.get(at).map_or(Role::Pause, |word| word.role)
    }

    pub(super) fn is_english(&self) -> bool {
        self.language == Language::ENGLISH
    }

    /// The words that stand before a position, the nearest first, without those that say nothing.
    pub(super) fn before(&self, at: usize) -> impl Iterator<Item = (usize, Role)> {
        let roles = (0..at).rev().map(|at| (at, self.role(at)));
        roles.filter(|(_, role)| !matches!(role, Role::Small | Role::Wish))
    }

    pub(super) fn follows(&self, at: usize, role: Role) -> bool {
        self.before(at).next().is_some_and(|(_, own)| own == role)
    }

    /// The phrases whose words stand together as they are listed.
    fn phrases(&self) -> impl Iterator<Item = Found> {
        let spans = (0..self.words.len())
            .flat_map(|start| (1..=MAX_PHRASE).map(move |length| start..start + length));
        spans.filter_map(|span| {
            let words = self.words.get(span.clone())?;
            let english: Vec<_> = words.iter().map(|word| word.english.as_str()).collect();
            let (phrase, ends) = (english.join(" "), [span.start, span.end - 1]);
            let is_word = |at: &usize| matches!(self.role(*at), Role::Content | Role::Wish);
            // Keys have no spaces, so small words would make others by chance: "a part", "be er".
            let is_idiom = || {
                let is_word = vocabulary::is_english(&phrase_key(&phrase));
                words.len() > 1 && !is_word && Sort::of(&phrase) == Some(Sort::Requirement)
            };
            let is_broken = words.iter().any(|word| word.role == Role::Pause);
            (!is_broken && (ends.iter().all(is_word) || is_idiom())).then_some(())?;
            Found::new(&phrase, span.collect())
        })
    }

    /// Adds the cues that go on from the words `at`, which make `start`.
    fn cues(&self, start: &str, at: &[usize], all: &mut Vec<Found>) {
        let is_near =
            |next: usize| at.iter().all(|&at| (1..=MAX_REACH).contains(&at.abs_diff(next)));
        for (next, word) in self.words.iter().enumerate().filter(|(next, _)| is_near(*next)) {
            let (key, at) = ([start, &word.cue].concat(), [at, &[next]].concat());
            if word.cue.is_empty() {
                continue;
            }
            let found = vocabulary::cue(&key).filter(|cue| self.allows(&at, cue.has_verb));
            all.extend(found.and_then(|cue| Found::new(cue.phrase, at.clone())));
            let start = key + " ";
            if at.len() < MAX_CUE && vocabulary::has_cue_from(&start) {
                self.cues(&start, &at, all);
            }
        }
    }

    /// Whether a cue's words may stand where they do. Nouns mean what their order says, so a "bar
    /// that serves chocolate" is no chocolate bar, but a "battery for my watch" is a watch battery.
    fn allows(&self, at: &[usize], has_verb: bool) -> bool {
        let is_tight = |[a, b]: &[usize; 2]| {
            let mut between = (a.min(b) + 1..*a.max(b)).map(|at| self.role(at));
            let is_ordered = a < b || !self.is_english() || self.follows(*a, Role::Owning);
            is_ordered
                && between.all(|role| {
                    matches!(role, Role::Small | Role::Owning | Role::Wish)
                        || (b < a && role == Role::Aside)
                })
        };
        at.iter().any(|&at| self.role(at) == Role::Content)
            && (has_verb || at.array_windows().all(is_tight))
    }

    pub(super) fn content(&self, found: &Found) -> usize {
        found.at.iter().filter(|&&at| self.role(at) == Role::Content).count()
    }

    /// The phrases that share no word, in the sentence's order. Longer ones go first.
    pub(super) fn chosen(&self, free: &mut [bool]) -> Vec<Found> {
        let mut all: Vec<_> = self.phrases().collect();
        self.cues("", &[], &mut all);
        all.sort_by_key(|it| (Reverse((self.content(it), it.at.len())), it.last() - it.first()));
        all.retain(|found| {
            let is_free = found.at.iter().all(|&at| free[at]);
            found.at.iter().filter(|_| is_free).for_each(|&at| free[at] = false);
            is_free
        });
        all.sort_by_key(Found::first);
        all
    }

    /// The role that leads to a phrase, over the other words of its noun group.
    pub(super) fn lead(&self, found: &Found) -> Option<(usize, Role)> {
        let is_in_group = |&(at, role): &(usize, Role)| {
            matches!(role, Role::Content | Role::Unknown)
                && (at..found.first()).all(|at| self.role(at) != Role::Small)
        };
        self.before(found.first()).find(|word| !is_in_group(word))
    }

    pub(super) fn is_denied(&self, found: &Found) -> bool {
        let mut before = self.before(found.first());
        before.find(|(_, role)| *role != Role::Seeking).is_some_and(|(_, role)| role == Role::Not)
            && !(found.sort == Sort::Need && found.phrase.ends_with("repair"))
    }

    pub(super) fn salience(&self, found: &Found) -> i32 {
        let is_sought = |at| self.follows(at, Role::Seeking) || self.follows(at, Role::Asking);
        let lead = match self.lead(found) {
            _ if self.role(found.first()) == Role::Seeking => IF_SOUGHT,
            Some((_, Role::Seeking | Role::Asking)) => IF_SOUGHT,
            Some((at, Role::Owning)) if self.follows(at, Role::Aside) => IF_OWNED + IF_ASIDE,
            Some((at, Role::Owning)) if is_sought(at) => IF_OWNED + IF_SOUGHT,
            Some((_, Role::Owning)) => IF_OWNED,
            Some((at, Role::Aside)) if self.follows(at, Role::Seeking) => IF_SOUGHT,
            Some((_, Role::Aside | Role::In | Role::With)) => IF_ASIDE,
            _ => 0,
        };
        let sort = match found.sort {
            Sort::Place => AS_PLACE,
            Sort::Feature => AS_FEATURE,
            _ => 0,
        };
        lead + sort + PER_FURTHER_WORD * (self.content(found).min(MAX_CUE) as i32 - 1)
    }

    /// The position in `found` of what is asked for.
    pub(super) fn subject(&self, found: &[Found]) -> Option<usize> {
        let may_be = |at: &usize| !found[*at].is_qualifier() && !self.is_denied(&found[*at]);
        let all = (0..found.len()).rev().filter(may_be);
        let mut best = all.max_by_key(|&at| self.salience(&found[at]))?;
        let is_modifier = |at: usize| {
            let next = found.get(at + 1).filter(|next| next.first() == found[at].last() + 1);
            next.is_some_and(|next| may_be(&(at + 1)) && next.sort != Sort::Feature)
                && self.content(&found[at]) == 1
                && !vocabulary::is_verb(&self.words[found[at].last()].cue)
        };
        while self.language.is_head_last() && is_modifier(best) {
            best += 1;
        }
        Some(best)
    }

    pub(super) fn typed(&self, positions: impl Iterator<Item = usize>) -> Vec<String> {
        let mut typed: Vec<_> = positions.map(|at| self.words[at].typed.clone()).collect();
        typed.dedup();
        typed
    }

    pub(super) fn count(&self, roles: &[Role]) -> usize {
        self.words.iter().filter(|at| roles.contains(&at.role)).count()
    }
}

//! Phrases of several parts, such as "a good vegan restaurant": one is the head, the others
//! narrow it, and filler is passed over.

use std::ops::Range;

use super::known::{known, qualified};
use super::names;
use super::sense::{Class, Context, Sense, averaged};
use crate::corpus::plan::Plan;
use crate::language::vocabulary::{self, Filler};
use crate::language::words::{self, phrase_key};

/// The most words in a known phrase that is looked for inside a longer one.
const MAX_PART_WORDS: usize = 5;

/// A longer keyword is only searched as text.
const MAX_WORDS: usize = 24;

/// The label of the kind that says no more than that something is sold.
const ANY_SHOP: &str = "shop";

/// The word that leads from a need to what it is for.
const PURPOSE: &str = "for";

/// Words that turn the meaning round, and that the grammar did not take. None may be dropped.
const NEGATIONS: [&str; 22] = [
    "no", "non", "not", "never", "dont", "doesnt", "cant", "cannot", "wont", "nothing", "none",
    "besides", "nicht", "kein", "keine", "ohne", "sans", "pas", "sin", "senza", "ilman", "без",
];

struct Part {
    words: Range<usize>,
    sense: Sense,
}

pub(crate) struct Compound {
    parts: Vec<Part>,
    /// How many parts stand before the purpose of a need, as in "flowers for the hospital".
    before_purpose: usize,
    typed: String,
}

fn is_joiner(word: &str) -> bool {
    vocabulary::filler(word) == Some(Filler::Joiner)
}

/// What some of a phrase's words mean together: `Some(None)` for filler.
fn meaning(cx: Context, words: &[String]) -> Option<Option<Sense>> {
    let filler = || vocabulary::filler(&words.concat()).map(|_| None);
    if let [word] = words {
        // Some language has a word for some absent kind that is spelled like any name.
        let is_likely = |sense: &Sense| {
            let is_english = || vocabulary::is_english(&phrase_key(word));
            sense.is_found()
                || sense.qualifier.is_some()
                || sense.is_unmet()
                || (sense.class != Class::Related && is_english())
        };
        let inflected = || Some(qualified(cx, word, vocabulary::requirement_in(word)?));
        return filler().or_else(|| known(cx, word).filter(is_likely).or_else(inflected).map(Some));
    }
    let text = words.join(" ");
    let is_whole = !is_joiner(&words[0]) && !is_joiner(&words[words.len() - 1]);
    let is_phrasal =
        matches!(words, [verb, last] if !is_joiner(verb) && matches!(&**last, "up" | "out"));
    let is_sure = |sense: &Sense| {
        sense.qualifier.is_some()
            || (is_whole && sense.class != Class::Related)
            || (is_phrasal && sense.class == Class::Need)
    };
    let bare = || {
        let bare: Vec<_> = words.iter().map(String::as_str).filter(|at| !is_joiner(at)).collect();
        let bare = Some(bare.join(" ")).filter(|_| is_whole && bare.len() < words.len())?;
        vocabulary::need(&bare).and_then(|_| known(cx, &bare))
    };
    known(cx, &text).filter(is_sure).or_else(bare).map(Some).or_else(filler)
}

impl Compound {
    /// Finds the longest known phrases first, and of equally long ones the last.
    pub(crate) fn new(cx: Context, text: &str) -> Option<Self> {
        let words = Some(words::words(text)).filter(|all| (2..=MAX_WORDS).contains(&all.len()))?;
        let (mut parts, mut is_known) = (Vec::new(), vec![false; words.len()]);
        for length in (1..=MAX_PART_WORDS.min(words.len())).rev() {
            for span in (0..=words.len() - length).rev().map(|start| start..start + length) {
                if !is_known[span.clone()].contains(&true)
                    && let Some(sense) = meaning(cx, &words[span.clone()])
                {
                    is_known[span.clone()].fill(true);
                    parts.extend(sense.map(|sense| Part { words: span, sense }));
                }
            }
        }
        // Filler between two unknown words belongs to the name that they make.
        let mut unknown: Vec<Range<usize>> = Vec::new();
        for at in (0..words.len()).filter(|&at| !is_known[at]) {
            match unknown.last_mut() {
                Some(run)
                    if !parts.iter().any(|part| (run.end..at).contains(&part.words.start)) =>
                {
                    run.end = at + 1;
                }
                _ => unknown.push(at..at + 1),
            }
        }
        for span in unknown {
            let text = words[span.clone()].join(" ");
            let plain = || Sense::quoting(Class::Text, &text, Plan::NOTHING);
            let sense = names::chain(cx, &text).map_or_else(plain, |chain| Sense {
                class: Class::Text,
                reading: format!("{text:?}"),
                ..chain
            });
            parts.push(Part { words: span, sense });
        }
        parts.sort_by_key(|part| part.words.start);
        let is_plain = matches!(&parts[..], [only] if only.words.len() == words.len() && only.sense.class == Class::Text);
        let has_purpose = |part: &Part| {
            matches!(part.sense.class, Class::Need | Class::Cuisine)
                && words.get(part.words.end).is_some_and(|next| next == PURPOSE)
        };
        let before_purpose = parts.iter().position(has_purpose).map_or(parts.len(), |at| at + 1);
        let typed = text.to_owned();
        (!parts.is_empty() && !is_plain).then_some(Self { parts, before_purpose, typed })
    }

    /// The one part that is left when the filler is gone.
    pub(crate) fn only(&self) -> Option<&Sense> {
        if let [only] = &self.parts[..] { Some(&only.sense) } else { None }
    }

    fn count(&self, test: impl Fn(&Sense) -> bool) -> usize {
        self.parts.iter().filter(|part| test(&part.sense)).count()
    }

    pub(crate) fn has_unknown(&self) -> bool {
        self.count(|sense| sense.class == Class::Text) > 0
    }

    pub(crate) fn has_requirement(&self) -> bool {
        self.count(|sense| sense.requirement.is_some()) > 0
    }

    /// Whether it plainly describes a place, as "free parking" does, even if one has that name.
    pub(crate) fn is_description(&self) -> bool {
        self.parts.len() > 1 && !self.has_unknown() && self.count(Sense::is_subject) <= 1
    }

    /// Whether it is the kind of `whole` and something more, as "art museum" is.
    pub(crate) fn is_sort_of(&self, whole: &Sense) -> bool {
        let [_, .., last] = &self.parts[..] else { return false };
        last.sense.class == Class::Kind && last.sense.reading == whole.reading
    }

    pub(crate) fn class(&self) -> Class {
        self.parts[self.head()].sense.class
    }

    /// The best subject, or the last of a run of subjects: a "garden chair" is no garden.
    fn head(&self) -> usize {
        let class = |at: usize| self.parts[at].sense.class;
        let mut head = (0..self.before_purpose).rev().max_by_key(|&at| class(at)).unwrap_or(0);
        while self.is_next(head) && class(head + 1) >= class(head).min(Class::Need) {
            head += 1;
        }
        head
    }

    /// Whether another part follows this one with no word between.
    fn is_next(&self, at: usize) -> bool {
        self.parts.get(at + 1).is_some_and(|next| next.words.start == self.parts[at].words.end)
    }

    fn start(&self, cx: Context, head: usize) -> Option<Sense> {
        let sense = &self.parts[head].sense;
        let sense = match sense.class {
            Class::Text => {
                let cx = Context { certain: false, ..cx };
                names::whole(cx, &sense.typed).or_else(|| names::text(cx, &sense.typed))?
            }
            _ => sense.clone(),
        };
        Some(Sense { typed: self.typed.clone(), ..sense })
    }

    fn others(&self, head: usize) -> impl Iterator<Item = &Sense> {
        let others = self.parts.iter().enumerate().filter(move |(at, _)| *at != head);
        others.map(|(_, part)| &part.sense)
    }

    /// The places that match every part.
    pub(crate) fn exact(&self, cx: Context) -> Option<Sense> {
        let kinds =
            (0..self.before_purpose).filter(|&at| self.parts[at].sense.class == Class::Kind);
        [self.head()].into_iter().chain(kinds).find_map(|head| {
            let mut sense = self.start(cx, head).filter(Sense::is_found)?;
            self.others(head).all(|other| sense.narrow(cx, other, averaged)).then_some(sense)
        })
    }

    /// The places that match the head and what they can of the rest, with a note of what not.
    pub(crate) fn partial(&self, cx: Context) -> Option<Sense> {
        let unknown = self.parts.iter().filter(|part| part.sense.class == Class::Text);
        let mut unknown = unknown.flat_map(|part| part.sense.typed.split(' '));
        if let Some(word) = unknown.find(|word| NEGATIONS.contains(word)) {
            let why = format!(
                "it is not clear what {word:?} denies; put \"not\" before what to leave out, as \
                 in \"restaurant, not pizza\""
            );
            return Some(Sense::quoting(Class::Text, &self.typed, Plan::NOTHING).missing(why));
        }
        let mut head = self.head();
        let subject = &self.parts[head].sense;
        let is_vague = subject.reading == ANY_SHOP;
        // A "sushi bar" serves sushi before it is a bar.
        let is_surer = |sense: &Sense| match sense.class {
            Class::Cuisine => sense.is_found() && is_eatery(subject),
            _ => is_vague && sense.is_subject() && sense.reading != ANY_SHOP,
        };
        let surer = self.parts.iter().position(|part| is_surer(&part.sense));
        // A "bar counter" is no bar, and not just any shop sells what is asked for.
        let is_cut_short = self.is_next(head) && self.parts[head + 1].sense.class == Class::Text;
        if subject.class == Class::Related && !self.has_requirement() {
            return None;
        } else if let Some(surer) = surer {
            head = surer;
        } else if subject.is_found() && (is_cut_short || (is_vague && self.has_unknown())) {
            return Some(self.refusal(head));
        }
        let others = self.others(head).filter(|other| other.reading != ANY_SHOP);
        let sense = self.start(cx, head)?.ask(cx, others, averaged);
        // Nor is a need meant that is lost among other words.
        let is_lost =
            sense.class == Class::Need && sense.dropped_words() > self.parts[head].words.len();
        Some(if is_lost && sense.is_found() { self.refusal(head) } else { sense })
    }

    fn refusal(&self, head: usize) -> Sense {
        let Sense { reading, typed, .. } = &self.parts[head].sense;
        let rest: Vec<_> = self.others(head).map(|other| other.typed.as_str()).collect();
        let why = format!("no {reading} matches {:?}; {typed:?} alone does match", rest.join(" "));
        Sense::quoting(Class::Text, &self.typed, Plan::NOTHING).missing(why)
    }
}

fn is_eatery(sense: &Sense) -> bool {
    ["restaurant", "bar", "cafe", "fast food", "pub", ANY_SHOP]
        .iter()
        .any(|at| sense.reading.starts_with(at))
}

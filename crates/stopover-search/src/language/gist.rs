//! What a sentence asks for: "my car is making a weird noise" comes to "car repair".
//!
//! This goes by the vocabulary alone, so a sentence means the same on every map.

use std::cmp::Reverse;

use super::glossary::{Language, Role, Word};
use super::situation::{Rival, Situation, go_together};
use super::vocabulary;
use super::words::phrase_key;

/// A longer text is no request.
const MAX_WORDS: usize = 40;

/// A shorter text describes no situation.
const MIN_SITUATION: usize = 4;

/// The most words of a phrase that stand together, and of a cue whose words may stand apart.
const MAX_PHRASE: usize = 5;
const MAX_CUE: usize = 3;

/// How far apart a verb and its object may stand.
const MAX_REACH: usize = 8;

/// What speaks for a phrase as the subject, and against.
const PER_FURTHER_WORD: i32 = 2;
const AS_PLACE: i32 = 1;
const AS_FEATURE: i32 = -3;
const IF_SOUGHT: i32 = 4;
const IF_OWNED: i32 = -2;
const IF_ASIDE: i32 = -3;

/// A sentence, said as a query.
#[derive(Debug)]
pub(crate) struct Gist {
    pub(crate) keywords: Vec<String>,
    /// The words that had no part in it, as they were typed.
    pub(crate) dropped: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Sort {
    Need,
    Place,
    /// A kind that nobody goes to for an errand, such as a tree or a house.
    Feature,
    Wish,
    Requirement,
}

impl Sort {
    fn of(phrase: &str) -> Option<Self> {
        let key = phrase_key(phrase);
        if let Some(qualifier) = vocabulary::qualifier(&key) {
            return Some(if qualifier.is_required { Self::Requirement } else { Self::Wish });
        }
        let kind = vocabulary::meaning(&key).filter(|meaning| meaning.is_name);
        match kind.map(|meaning| meaning.kinds().any(vocabulary::Kind::is_destination)) {
            _ if vocabulary::need(phrase).is_some() => Some(Self::Need),
            Some(true) => Some(Self::Place),
            Some(false) => Some(Self::Feature),
            None => None,
        }
    }
}

/// A phrase of the vocabulary, and the positions of its words in ascending order.
#[derive(Clone, Debug)]
struct Found {
    phrase: String,
    sort: Sort,
    at: Vec<usize>,
}

impl Found {
    fn new(phrase: &str, mut at: Vec<usize>) -> Option<Self> {
        at.sort_unstable();
        Some(Self { phrase: phrase.to_owned(), sort: Sort::of(phrase)?, at })
    }

    fn first(&self) -> usize {
        self.at[0]
    }

    fn last(&self) -> usize {
        self.at[self.at.len() - 1]
    }

    fn is_qualifier(&self) -> bool {
        matches!(self.sort, Sort::Wish | Sort::Requirement)
    }
}

/// The gist in the language that accounts for most of the text. `is_name` knows the data's names.
pub(crate) fn gist(text: &str, is_name: &dyn Fn(&str) -> bool) -> Option<Gist> {
    let length = Some(text.split_whitespace().count()).filter(|&count| count <= MAX_WORDS)?;
    let glossed = Language::ALL.map(|language| (language, language.gloss(text)));
    let most = glossed.iter().map(|(_, (_, letters))| *letters).max().filter(|&most| most > 0)?;
    let mut best = glossed.into_iter().filter(|(_, (_, letters))| *letters == most);
    best.find_map(|(language, (words, _))| Sentence { length, language, words, is_name }.gist())
}

struct Sentence<'a> {
    /// How many words were typed.
    length: usize,
    language: Language,
    words: Vec<Word>,
    is_name: &'a dyn Fn(&str) -> bool,
}

impl Sentence<'_> {
    fn role(&self, at: usize) -> Role {
        self.words.get(at).map_or(Role::Pause, |word| word.role)
    }

    fn is_english(&self) -> bool {
        self.language == Language::ENGLISH
    }

    /// The words that stand before a position, the nearest first, without those that say nothing.
    fn before(&self, at: usize) -> impl Iterator<Item = (usize, Role)> {
        let roles = (0..at).rev().map(|at| (at, self.role(at)));
        roles.filter(|(_, role)| !matches!(role, Role::Small | Role::Wish))
    }

    fn follows(&self, at: usize, role: Role) -> bool {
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

    fn content(&self, found: &Found) -> usize {
        found.at.iter().filter(|&&at| self.role(at) == Role::Content).count()
    }

    /// The phrases that share no word, in the sentence's order. Longer ones go first.
    fn chosen(&self, free: &mut [bool]) -> Vec<Found> {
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
    fn lead(&self, found: &Found) -> Option<(usize, Role)> {
        let is_in_group = |&(at, role): &(usize, Role)| {
            matches!(role, Role::Content | Role::Unknown)
                && (at..found.first()).all(|at| self.role(at) != Role::Small)
        };
        self.before(found.first()).find(|word| !is_in_group(word))
    }

    fn is_denied(&self, found: &Found) -> bool {
        let mut before = self.before(found.first());
        before.find(|(_, role)| *role != Role::Seeking).is_some_and(|(_, role)| role == Role::Not)
            && !(found.sort == Sort::Need && found.phrase.ends_with("repair"))
    }

    fn salience(&self, found: &Found) -> i32 {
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
    fn subject(&self, found: &[Found]) -> Option<usize> {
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

    fn typed(&self, positions: impl Iterator<Item = usize>) -> Vec<String> {
        let mut typed: Vec<_> = positions.map(|at| self.words[at].typed.clone()).collect();
        typed.dedup();
        typed
    }

    /// Takes out the places that follow `near`, and the towns that follow `in`, as clauses.
    fn whereabouts(&self, free: &mut [bool]) -> String {
        let mut clauses = String::new();
        for at in 0..self.words.len() {
            let is_part = |at: &usize| {
                matches!(self.role(*at), Role::Content | Role::Unknown | Role::Small | Role::Wish)
            };
            let mut place: Vec<_> = (at + 1..self.words.len()).take_while(is_part).collect();
            place.drain(..place.iter().take_while(|&&at| self.role(at) == Role::Small).count());
            while place.pop_if(|at| self.role(*at) == Role::Small).is_some() {}
            let text = self.typed(place.iter().copied()).join(" ");
            let is_town = || Sort::of(&text).is_none() && (self.is_name)(&text);
            match self.role(at) {
                _ if place.is_empty() => continue,
                Role::Near => clauses += &format!(" near {text}"),
                Role::In if is_town() => clauses += &format!(" in {text}"),
                _ => continue,
            }
            place.iter().for_each(|&at| free[at] = false);
        }
        clauses
    }

    /// Takes out the names among the free words, each with whether it is to be left out.
    fn names(&self, free: &mut [bool]) -> Vec<(String, bool)> {
        let mut names = Vec::new();
        for length in (1..=MAX_CUE).rev() {
            for start in 0..self.words.len().saturating_sub(length) {
                let span = start..start + length;
                let is_strange = |at| free[at] && self.role(at) == Role::Unknown;
                let text = || self.typed(span.clone()).join(" ");
                if span.clone().any(is_strange) && (self.is_name)(&text()) {
                    names.push((text(), self.follows(start, Role::Not)));
                    free[span].fill(false);
                }
            }
        }
        names
    }

    fn count(&self, roles: &[Role]) -> usize {
        self.words.iter().filter(|at| roles.contains(&at.role)).count()
    }

    /// What it points to as a whole, if it is an English sentence and no list of things.
    fn situation(&self, found: &[Found]) -> Option<Situation> {
        let is_listed = |[a, b]: &[Found; 2]| {
            let mut before = self.before(b.first());
            before.next().is_some_and(|(_, role)| matches!(role, Role::And | Role::Or))
                && before.next().is_some_and(|(at, _)| at == a.last())
                && [a, b].iter().any(|it| self.lead(it).is_some_and(|at| at.1 == Role::Seeking))
        };
        let is_sentence = self.count(&[Role::Asking, Role::Seeking, Role::Owning]) > 0
            || (self.count(&[Role::Small, Role::Not]) > 1
                && self.count(&[Role::Unknown]) == 0
                && found.iter().any(|it| !it.is_qualifier()));
        let is_long = self.length >= MIN_SITUATION;
        let is_one = !found.array_windows().any(is_listed);
        (self.is_english() && is_sentence && is_long && is_one).then_some(())?;
        // A nut allergy does not say where to go.
        let is_asked =
            |at: &usize| found.iter().any(|it| it.sort == Sort::Requirement && it.at.contains(at));
        Situation::of(&self.typed((0..self.words.len()).filter(|at| !is_asked(at))).join(" "))
    }

    /// The gist of a sentence that is about `topic`. Of what else it asks, requirements are kept.
    fn about(&self, topic: &str, found: &[Found], names: &[(String, bool)], place: &str) -> Gist {
        let (mut keyword, mut dropped) = (topic.to_owned(), Vec::new());
        for it in found.iter().filter(|it| it.is_qualifier()) {
            match it.sort == Sort::Requirement && !self.is_denied(it) {
                true => keyword += &format!(" with {}", it.phrase),
                false => dropped.extend(self.typed(it.at.iter().copied())),
            }
        }
        for (name, is_denied) in names {
            if *is_denied { keyword += &format!(" not {name}") } else { dropped.push(name.clone()) }
        }
        Gist { keywords: vec![keyword + place], dropped }
    }

    fn gist(&self) -> Option<Gist> {
        let mut free = vec![true; self.words.len()];
        let whereabouts = self.whereabouts(&mut free);
        let names = self.names(&mut free);
        let found = self.chosen(&mut free);
        let subject = self.subject(&found);
        let situation = self.situation(&found);
        let rival = match subject.map(|at| &found[at]) {
            Some(it) if self.salience(it) < IF_SOUGHT => Rival::Mentioned(&it.phrase),
            Some(it) if it.sort == Sort::Place => Rival::SoughtKind(&it.phrase),
            Some(it) => Rival::SoughtNeed(&it.phrase),
            None if names.is_empty() => Rival::Nothing,
            None => Rival::Name,
        };
        if let Some(whole) = situation.as_ref().filter(|whole| whole.beats(rival)) {
            return Some(self.about(whole.topic(), &found, &names, &whereabouts));
        }
        let (mut keywords, mut clauses, mut dropped) = (Vec::new(), String::new(), Vec::new());
        let (mut modifiers, mut subjects) = (String::new(), String::new());
        for (at, it) in found.iter().enumerate() {
            let (phrase, main) = (&it.phrase, subject.map(|at| &found[at]));
            let is_listed = |role| {
                let last = subject.filter(|&subject| subject < at).map(|_| found[at - 1].last());
                let mut before = self.before(it.first());
                !it.is_qualifier()
                    && before.next().is_some_and(|(_, own)| own == role)
                    && before.next().map(|(at, _)| at) == last
            };
            let is_beside = main
                .is_some_and(|main| it.last() + 1 == main.first() || main.last() + 1 == it.first());
            match it.sort {
                _ if subject == Some(at) => subjects += phrase,
                _ if self.is_denied(it) => clauses += &format!(" not {phrase}"),
                _ if is_listed(Role::And) => subjects += &format!(" and {phrase}"),
                _ if is_listed(Role::Or) => subjects += &format!(" or {phrase}"),
                Sort::Requirement => clauses.insert_str(0, &format!(" with {phrase}")),
                Sort::Wish | Sort::Need | Sort::Place if self.follows(it.first(), Role::With) => {
                    clauses += &format!(" with {phrase}");
                }
                Sort::Wish if is_beside || subject.is_none() => {
                    clauses += &format!(" with {phrase}")
                }
                Sort::Need | Sort::Place
                    if is_beside && main.is_some_and(|at| at.sort == Sort::Place) =>
                {
                    modifiers += &format!("{phrase} ");
                }
                _ => dropped.extend(&it.at),
            }
        }
        let is_left = |at: &usize| {
            free[*at] && matches!(self.role(*at), Role::Content | Role::Unknown | Role::Wish)
        };
        let left: Vec<_> = (0..free.len()).filter(is_left).collect();
        let strange = left.iter().filter(|&&at| self.is_strange(at)).count();
        let serves = |other: &str| subject.is_some_and(|at| go_together(&found[at].phrase, other));
        let is_borne_out =
            situation.is_some_and(|at| at.beats(Rival::Nothing) || serves(at.topic()));
        (is_borne_out || self.is_credible(&found, strange, dropped.len())).then_some(())?;
        // A compound is what its last part is: a "Zahnradbahn" has nothing to do with teeth.
        let is_other_head = |it: &Found| {
            let last = subject.map(|main| found[main].last()).filter(|&last| last < it.first());
            last.is_some_and(|last| self.words[last].typed == self.words[it.last()].typed)
                && !it.is_qualifier()
                && !serves(&it.phrase)
        };
        (!found.iter().any(is_other_head)).then_some(())?;
        // What is wrong with something of one's own is seldom said in listed words.
        let repair = format!("{subjects} repair");
        let is_owned = subject.is_some_and(|at| self.follows(found[at].first(), Role::Owning));
        if is_owned && strange > 0 && vocabulary::need(&repair).is_some() {
            subjects = repair;
        }
        keywords.extend(subject.map(|_| modifiers + &subjects));
        for (name, is_denied) in names {
            if is_denied { clauses += &format!(" not {name}") } else { keywords.push(name) }
        }
        match keywords.first_mut() {
            Some(first) => *first += &(clauses + &whereabouts),
            // Qualifiers alone are a query, but not with other words that they might be about.
            None if left.is_empty() => {
                keywords.push(clauses.strip_prefix(" with ")?.to_owned() + &whereabouts)
            }
            None => return None,
        }
        dropped.extend(left);
        dropped.sort_unstable();
        // A compound whose last part was taken is not dropped.
        let is_used = |at: &usize| {
            subject
                .is_some_and(|main| self.words[found[main].last()].typed == self.words[*at].typed)
        };
        Some(Gist { keywords, dropped: self.typed(dropped.into_iter().filter(|at| !is_used(at))) })
    }

    /// Whether the vocabulary has no use for a word.
    fn is_strange(&self, at: usize) -> bool {
        self.role(at) != Role::Wish && !vocabulary::is_verb(&self.words[at].cue)
    }

    /// Whether so many strange words and unused phrases still leave a request, and not nonsense
    /// or the name of something else.
    fn is_credible(&self, found: &[Found], strange: usize, unused: usize) -> bool {
        let known: usize = found.iter().map(|found| self.content(found)).sum();
        let asking = self.count(&[Role::Asking, Role::Seeking, Role::Owning]);
        let is_bare = self.count(&[Role::Small, Role::Aside, Role::In, Role::With]) == 0;
        match asking {
            0 if is_bare && self.is_english() => strange + unused == 0,
            // With a kind, a strange word is likely to be the name of one that the data lacks.
            0 if is_bare && found.iter().all(|found| found.sort != Sort::Need) => strange == 0,
            0 => strange <= known,
            _ => strange <= known + 2 * asking,
        }
    }
}

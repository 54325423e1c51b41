//! What a sentence asks for: "my car is making a weird noise" comes to "car repair".
//!
//! This goes by the vocabulary alone, so a sentence means the same on every map.

use super::glossary::{Language, Role};
use super::sentence::{Found, IF_SOUGHT, MAX_CUE, Sentence, Sort};
use super::situation::{Rival, Situation, go_together};
use super::vocabulary;

/// A longer text is no request.
const MAX_WORDS: usize = 40;

/// A shorter text describes no situation.
const MIN_SITUATION: usize = 4;

/// A sentence, said as a query.
#[derive(Debug)]
pub(crate) struct Gist {
    pub(crate) keywords: Vec<String>,
    /// The words that had no part in it, as they were typed.
    pub(crate) dropped: Vec<String>,
}

/// The gist in the language that accounts for most of the text. `is_name` knows the data's names.
pub(crate) fn gist(text: &str, is_name: &dyn Fn(&str) -> bool) -> Option<Gist> {
    let length = Some(text.split_whitespace().count()).filter(|&count| count <= MAX_WORDS)?;
    let glossed = Language::ALL.map(|language| (language, language.gloss(text)));
    let most = glossed.iter().map(|(_, (_, letters))| *letters).max().filter(|&most| most > 0)?;
    let mut best = glossed.into_iter().filter(|(_, (_, letters))| *letters == most);
    best.find_map(|(language, (words, _))| Sentence { length, language, words, is_name }.gist())
}

impl Sentence<'_> {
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

    /// The role of the one word that stands between two phrases, small words aside.
    fn joiner(&self, first: &Found, second: &Found) -> Option<Role> {
        let mut before = self.before(second.first());
        let (_, role) = before.next()?;
        (before.next()?.0 == first.last()).then_some(role)
    }

    /// What it points to as a whole, if it is an English sentence and no list of things.
    fn situation(&self, found: &[Found]) -> Option<Situation> {
        let is_listed = |[a, b]: &[Found; 2]| {
            matches!(self.joiner(a, b), Some(Role::And | Role::Or))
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
                !it.is_qualifier()
                    && subject.is_some_and(|subject| subject < at)
                    && self.joiner(&found[at - 1], it) == Some(role)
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

//! Sentences and other languages, which are put as a plain query and read again.

use super::known::{is_english, known};
use super::names::is_whole;
use super::reading::Reading;
use super::sense::{Class, Context, Sense};
use crate::language::gist::{Gist, gist};
use crate::language::glossary::is_personal;
use crate::language::vocabulary;
use crate::locate::town::Town;
use crate::note::Note;
use crate::query::Query;

/// A query in other words.
pub(super) struct Retold {
    pub(super) query: Query,
    typed: String,
    dropped: Vec<String>,
}

/// Whether the reading leaves words out, or takes them for what they only may mean.
fn is_doubtful(reading: &Reading) -> bool {
    let is_doubt = |note: &Note| {
        !matches!(
            note,
            Note::RelatedKind { .. }
                | Note::OtherKind { .. }
                | Note::TakenAsName { .. }
                | Note::Namesakes { .. }
                | Note::SeveralKinds { .. }
                | Note::OpeningTime { .. }
        )
    };
    reading.wanted.as_ref().is_none_or(|wanted| {
        !wanted.is_found()
            || wanted.class == Class::Related
            || (wanted.class == Class::Need && wanted.reading.contains(" matching "))
            || (matches!(wanted.class, Class::Text | Class::Name) && !wanted.typed.contains(' '))
            || wanted.notes.iter().chain(&reading.notes).any(is_doubt)
    })
}

/// What `query` comes to, unless its `reading` as typed is as good.
pub(super) fn retell(cx: Context, query: &Query, reading: &Reading) -> Option<Retold> {
    let is_sentence = query.keywords.iter().any(|keyword| is_personal(keyword));
    if reading.is_exact || !(is_sentence || is_doubtful(reading)) {
        return None;
    }
    let is_name = |text: &str| is_whole(cx, text) || Town::find(cx.corpus, text).is_some();
    let told = |text: &str| {
        let is_sure = |at: Sense| at.class != Class::Related && (at.is_found() || is_english(text));
        let is_known = known(cx, text).is_some_and(is_sure);
        let is_plain = text.contains('"') || text.contains(" -") || text.starts_with('-');
        (!is_plain && !is_known && !is_name(text)).then(|| gist(text, &is_name))?
    };
    let typed = query.keywords.join(", ");
    let as_is = |text: &String| Gist { keywords: vec![text.clone()], dropped: Vec::new() };
    let gists = match is_sentence {
        true => vec![told(&typed)?],
        false => query.keywords.iter().map(|at| told(at).unwrap_or_else(|| as_is(at))).collect(),
    };
    let (keywords, dropped): (Vec<_>, Vec<_>) =
        gists.into_iter().map(|gist| (gist.keywords, gist.dropped)).unzip();
    // A requirement may be said in a form that no glossary has.
    let is_required = |word: &String| vocabulary::requirement_in(word).is_some();
    let (required, dropped): (Vec<_>, _) = dropped.concat().into_iter().partition(is_required);
    let keywords = [keywords.concat(), required].concat();
    let retold = Query { keywords, constraints: query.constraints.clone() };
    (retold != *query).then_some(Retold { query: retold, typed, dropped })
}

impl Retold {
    /// The better of the readings of the query as it was `typed` and as it was `retold`.
    pub(super) fn choose(self, typed: Reading, mut retold: Reading) -> Reading {
        // A refusal of what was typed is as good, and quotes it.
        let is_lost = |all: &Reading| {
            all.wanted
                .as_ref()
                .is_some_and(|at| !at.is_found() && !at.is_unmet() && at.is_subject())
        };
        let is_same = typed.wanted.iter().zip(&retold.wanted).any(|(a, b)| a.reading == b.reading);
        let mut notes = retold.wanted.iter().flat_map(|wanted| &wanted.notes);
        let is_guess = notes.any(|note| matches!(note, Note::OnlyMentions { .. }));
        if is_guess
            || (is_same && is_lost(&typed) && is_lost(&retold))
            || self.is_no_gain(&typed, &retold)
        {
            return typed;
        }
        let Some(wanted) = retold.wanted.as_mut().filter(|wanted| wanted.is_found()) else {
            return retold;
        };
        let taken = wanted.reading.clone();
        wanted.notes.retain(|note| !matches!(note, Note::RelatedKind { .. }));
        wanted.notes.insert(0, Note::RelatedKind { typed: self.typed, taken: taken.clone() });
        let mut dropped = self.dropped;
        for note in typed.notes {
            if let Note::OpeningTime { text } = &note {
                dropped.retain(|word| !text.to_lowercase().split(' ').any(|own| own == word));
                retold.notes.push(note);
            }
        }
        if !dropped.is_empty() {
            let keyword = dropped.join(" ");
            wanted.notes.push(Note::Dropped { keyword, subject: taken, is_errand: false });
        }
        retold
    }

    /// Whether the words as they stand found the same, and left out no more of them.
    fn is_no_gain(&self, typed: &Reading, retold: &Reading) -> bool {
        let (Some(old), Some(new)) = (&typed.wanted, &retold.wanted) else {
            return retold.wanted.is_none();
        };
        let clauses = |all: &Reading| (all.unwanted.len(), all.near.len(), all.towns.len());
        let is_mended = old.notes.iter().any(|note| matches!(note, Note::NearSpelling { .. }));
        if !old.is_found() || is_mended || clauses(typed) != clauses(retold) {
            return false;
        }
        let dropped = self.dropped.len() + new.dropped_words();
        let kinds = |reading: &str| reading.matches(" or ").count();
        let is_narrower = format!(" {} ", old.reading).contains(&format!(" {} ", new.reading))
            && kinds(&old.reading) == kinds(&new.reading);
        match old.class {
            Class::Related | Class::Name | Class::Text if dropped > 0 => old.dropped_words() == 0,
            _ if old.reading == new.reading => old.dropped_words() <= dropped,
            _ => is_narrower && old.dropped_words() < dropped,
        }
    }
}

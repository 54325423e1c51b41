//! Words that say when a place is to be open. They are no keywords, and would match stray text.

use std::ops::Range;

use super::known::known;
use super::sense::{Context, Sense};
use crate::language::vocabulary;
use crate::language::words::phrase_key;

/// The most words in a qualifier such as "open 24 hours".
const MAX_QUALIFIER_WORDS: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Word {
    Open,
    Time,
    Number,
    Preposition,
    Link,
}

fn word(token: &str) -> Option<Word> {
    let token = token.to_lowercase();
    let unit = token.trim_start_matches(|c: char| c.is_ascii_digit() || c == ':');
    Some(match token.strip_suffix('s').filter(|rest| rest.len() > 3).unwrap_or(&token) {
        "open" | "opened" => Word::Open,
        "monday" | "tuesday" | "wednesday" | "thursday" | "friday" | "saturday" | "sunday"
        | "weekend" | "weekday" | "today" | "tonight" | "tomorrow" | "now" | "late" | "early"
        | "morning" | "afternoon" | "evening" | "night" | "noon" | "midnight" => Word::Time,
        "on" | "at" | "in" | "until" | "till" | "after" | "before" => Word::Preposition,
        "that" | "that's" | "which" | "is" | "are" | "still" | "the" | "this" | "right"
        | "currently" => Word::Link,
        _ if matches!(unit, "am" | "pm") || (unit.is_empty() && token.contains(':')) => Word::Time,
        _ if unit.is_empty() => Word::Number,
        _ => return None,
    })
}

/// Parts "pharmacy open on sunday" into "pharmacy" and "open on sunday".
pub(crate) fn split(cx: Context, keyword: &str) -> Option<(String, String)> {
    let tokens: Vec<_> = keyword.split_whitespace().collect();
    let words: Vec<_> = tokens.iter().map(|token| word(token)).collect();
    let mut end = 0;
    let mut runs = words.chunk_by(|a, b| a.is_some() == b.is_some()).map(|run| {
        end += run.len();
        end - run.len()..end
    });
    let rest = |run: &Range<usize>| [&tokens[..run.start], &tokens[run.end..]].concat().join(" ");
    let says_when = |run: &Range<usize>| {
        let (has, is_last) = (|at| words[run.clone()].contains(&Some(at)), run.end == words.len());
        let is_kind = || known(cx, &rest(run)).as_ref().is_some_and(Sense::is_subject);
        match (has(Word::Open), has(Word::Time)) {
            (true, true) => true,
            // An "open air cinema" is not about hours.
            (true, false) => is_last || is_kind(),
            (false, true) if is_last => has(Word::Preposition),
            (false, true) => tokens[run.start].eq_ignore_ascii_case("late") && is_kind(),
            (false, false) => false,
        }
    };
    let mut run = runs.find(|run| says_when(run) && !touches_qualifier(&tokens, run))?;
    // In "open now in Krems", the last preposition belongs to what follows.
    while run.end < words.len() && matches!(words[run.end - 1]?, Word::Preposition | Word::Link) {
        run.end -= 1;
    }
    let is_plain = !keyword.contains('"') && known(cx, keyword).is_none();
    is_plain.then(|| (rest(&run), tokens[run].join(" ")))
}

fn touches_qualifier(tokens: &[&str], run: &Range<usize>) -> bool {
    (run.start.saturating_sub(MAX_QUALIFIER_WORDS - 1)..run.end).any(|start| {
        (start.max(run.start) + 1..=tokens.len().min(start + MAX_QUALIFIER_WORDS))
            .any(|end| vocabulary::qualifier(&phrase_key(&tokens[start..end].join(" "))).is_some())
    })
}

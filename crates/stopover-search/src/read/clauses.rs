//! Parses a keyword into a tree, at the words that are grammar: `or`, `with`, `not`, `in` and `near`.

use std::ops::Deref;

use crate::language::vocabulary;
use crate::language::words::{name_key, phrase_key};
use crate::query::{Operator, operator};

/// The most words in a known phrase that may hold an operator, as "4 stars or more" does.
const MAX_IDIOM_WORDS: usize = 4;

/// Phrases, of which one must hold.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct AnyOf(pub(crate) Vec<String>);

impl Deref for AnyOf {
    type Target = [String];

    fn deref(&self) -> &[String] {
        &self.0
    }
}

/// A keyword. A place must meet each of its parts.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Clauses {
    pub(crate) any_of: AnyOf,
    pub(crate) with: Vec<AnyOf>,
    /// A place must match none of these.
    pub(crate) without: AnyOf,
    pub(crate) inside: Vec<AnyOf>,
    pub(crate) near: Vec<AnyOf>,
}

/// The clause that is being read.
#[derive(Default)]
struct Open<'t> {
    /// `None` for the subject.
    operator: Option<Operator>,
    phrases: AnyOf,
    words: Vec<&'t str>,
}

impl Open<'_> {
    fn end_phrase(&mut self) {
        let text = std::mem::take(&mut self.words).join(" ").replace('"', "");
        self.phrases.0.extend(Some(text).filter(|text| !text.trim().is_empty()));
    }
}

/// The words of a keyword. What stands in double quotes is one word, and keeps them.
fn tokens(keyword: &str) -> Vec<&str> {
    let mut in_quotes = false;
    let ends = |letter: char| {
        in_quotes ^= letter == '"';
        letter == ' ' && !in_quotes
    };
    keyword.split(ends).filter(|token| !token.is_empty()).collect()
}

/// Whether the token at `at` is part of a phrase such as "no smoking" or "near me".
fn is_in_idiom(tokens: &[&str], at: usize) -> bool {
    let starts = at.saturating_sub(MAX_IDIOM_WORDS - 1)..=at;
    let ends = |start: usize| at + 1..=tokens.len().min(start + MAX_IDIOM_WORDS);
    let mut spans = starts.flat_map(|start| ends(start).map(move |end| start..end));
    spans.any(|span| {
        let (is_inner, text) =
            (span.start < at && at + 1 < span.end, tokens[span.clone()].join(" "));
        let is_kind = || vocabulary::meaning(&phrase_key(&text)).is_some_and(|at| at.is_name);
        span.len() > 1
            && (vocabulary::qualifier(&phrase_key(&text)).is_some()
                || vocabulary::filler(&name_key(&text)).is_some()
                || (is_inner && (is_kind() || vocabulary::need(&text).is_some())))
    })
}

/// The operator that begins at a token, and how many tokens it takes.
fn operator_at(tokens: &[&str], at: usize) -> Option<(Operator, usize)> {
    let pair = tokens.get(at..at + 2).and_then(|pair| operator(&pair.join(" ")));
    // In "with no fee", the second word begins what is asked.
    let pair = pair.filter(|_| !is_in_idiom(tokens, at + 1));
    let (found, length) = pair.map(|it| (it, 2)).or_else(|| Some((operator(tokens[at])?, 1)))?;
    let next = tokens.get(at + length)?;
    // "No" is also a number's sign, and Portuguese for "in the".
    let is_doubtful = tokens[at].eq_ignore_ascii_case("no")
        && !vocabulary::is_english(&phrase_key(next))
        && vocabulary::qualifier(&phrase_key(next)).is_none();
    (!is_doubtful && !is_in_idiom(tokens, at)).then_some((found, length))
}

/// What "non-italian" or "non italian" at a token denies, and how many tokens that takes.
fn denied_at<'t>(tokens: &[&'t str], at: usize) -> Option<(&'t str, usize)> {
    let (prefix, rest) = tokens[at].split_once('-').unwrap_or((tokens[at], ""));
    prefix.eq_ignore_ascii_case("non").then_some(())?;
    let (word, length) = if rest.is_empty() { (*tokens.get(at + 1)?, 2) } else { (rest, 1) };
    let key = phrase_key(&format!("non {word}"));
    let is_idiom = vocabulary::qualifier(&key).is_some() || vocabulary::meaning(&key).is_some();
    (!is_idiom && !is_in_idiom(tokens, at)).then_some((word, length))
}

impl Clauses {
    /// `is_whole` says of a text whether it is one name, such as "Jack in the Box".
    pub(crate) fn new(keyword: &str, is_whole: impl Fn(&str) -> bool) -> Self {
        let (tokens, mut clauses) = (tokens(keyword), Self::default());
        let plain = |tokens: &[&str]| tokens.join(" ").replace('"', "");
        let (mut open, mut at) = (Open::default(), 0);
        while let Some(&token) = tokens.get(at) {
            let clause = open.operator;
            let minus = token.strip_prefix(['-', '−']).filter(|rest| {
                rest.starts_with(|c: char| c.is_alphanumeric() || c == '"')
                    && clause != Some(Operator::Near)
            });
            let is_named = || {
                let name = |end: usize| plain(&[&open.words[..], &tokens[at..end]].concat());
                (at + 2..=tokens.len().min(at + 2 * MAX_IDIOM_WORDS))
                    .any(|end| is_whole(&name(end)))
            };
            // "And" lists what is asked of a place or left out. In a subject it may join a name.
            let is_list = matches!(clause, Some(Operator::With | Operator::Not));
            let found = operator_at(&tokens, at).filter(|(it, _)| is_list || *it != Operator::And);
            if let Some(rest) = minus {
                clauses.close(&mut open, Some(Operator::Not));
                open.words.push(rest);
                // In "-Starbucks cafe" the subject is still to come.
                if at == 0 && tokens.get(1).is_some_and(|next| !is_whole(&plain(&[rest, next]))) {
                    clauses.close(&mut open, None);
                }
                at += 1;
            } else if let Some((word, length)) = denied_at(&tokens, at)
                .filter(|_| clause != Some(Operator::Not) && !is_whole(token) && !is_named())
            {
                clauses.without.0.push(plain(&[word]));
                at += length;
            } else if let Some((operator, length)) = found.filter(|_| !is_named()) {
                match operator {
                    Operator::Or => open.end_phrase(),
                    Operator::And => clauses.close(&mut open, clause),
                    _ => clauses.close(&mut open, Some(operator)),
                }
                at += length;
            } else {
                open.words.push(token);
                at += 1;
            }
        }
        clauses.close(&mut open, None);
        clauses
    }

    /// A keyword that is one phrase.
    pub(crate) fn of(phrase: String) -> Self {
        Self { any_of: AnyOf(vec![phrase]), ..Self::default() }
    }

    /// Files the open clause, and begins the `next`.
    fn close(&mut self, open: &mut Open, next: Option<Operator>) {
        open.end_phrase();
        let mut phrases = std::mem::take(&mut open.phrases);
        match std::mem::replace(&mut open.operator, next) {
            _ if phrases.is_empty() => {}
            Some(Operator::With) => self.with.push(phrases),
            Some(Operator::In) => self.inside.push(phrases),
            Some(Operator::Near) => self.near.push(phrases),
            Some(Operator::Not) => self.without.0.append(&mut phrases.0),
            _ => self.any_of.0.append(&mut phrases.0),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_clause_has_its_own_alternatives() {
        let any = |texts: &[&str]| AnyOf(texts.iter().map(|&text| text.to_owned()).collect());
        let keyword = "Hofer or Lidl with wifi or a terrace and toilets not Spar or Billa in Krems \
                       or Stein near a park";
        let tree = Clauses {
            any_of: any(&["Hofer", "Lidl"]),
            with: vec![any(&["wifi", "a terrace"]), any(&["toilets"])],
            without: any(&["Spar", "Billa"]),
            inside: vec![any(&["Krems", "Stein"])],
            near: vec![any(&["a park"])],
        };
        assert_eq!(Clauses::new(keyword, |_| false), tree);
    }
}

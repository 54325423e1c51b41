//! Parts a keyword at the words that are grammar: `or`, `with`, `not`, `in` and `near`.

use crate::language::vocabulary;
use crate::language::words::{name_key, phrase_key};
use crate::query::{Operator, operator};

/// The most words in a known phrase that may hold an operator, as "4 stars or more" does.
const MAX_IDIOM_WORDS: usize = 4;

#[derive(Debug, Default)]
pub(crate) struct Clauses {
    /// A place must match one of these.
    pub(crate) any_of: Vec<String>,
    pub(crate) with: Vec<String>,
    pub(crate) without: Vec<String>,
    pub(crate) inside: Vec<String>,
    pub(crate) near: Vec<String>,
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
        let (mut clause, mut words, mut at) = (None, Vec::new(), 0);
        while let Some(&token) = tokens.get(at) {
            let minus = token.strip_prefix(['-', '−']).filter(|rest| {
                rest.starts_with(|c: char| c.is_alphanumeric() || c == '"')
                    && clause != Some(Operator::Near)
            });
            let is_named = || {
                let name = |end: usize| plain(&[&words[..], &tokens[at..end]].concat());
                (at + 2..=tokens.len().min(at + 2 * MAX_IDIOM_WORDS))
                    .any(|end| is_whole(&name(end)))
            };
            // "And" lists what is asked of a place or left out. In a subject it may join a name.
            let is_list = matches!(clause, Some(Operator::With | Operator::Not));
            let found = operator_at(&tokens, at).filter(|(it, _)| is_list || *it != Operator::And);
            if let Some(rest) = minus {
                let is_first = at == 0;
                clauses.add(clause, &mut words);
                (clause, at) = (Some(Operator::Not), at + 1);
                words.push(rest);
                // In "-Starbucks cafe" the subject is still to come.
                if is_first && tokens.get(1).is_some_and(|next| !is_whole(&plain(&[rest, next]))) {
                    clauses.add(clause.take(), &mut words);
                }
            } else if let Some((word, length)) = denied_at(&tokens, at)
                .filter(|_| clause != Some(Operator::Not) && !is_whole(token) && !is_named())
            {
                clauses.add(Some(Operator::Not), &mut vec![word]);
                at += length;
            } else if let Some((operator, length)) = found.filter(|_| !is_named()) {
                match (operator, clause) {
                    // The town or the thing that follows is one more of the same clause.
                    (Operator::Or, Some(Operator::With | Operator::In | Operator::Near)) => {
                        words.push(OR);
                    }
                    (Operator::Or | Operator::And, _) => clauses.add(clause, &mut words),
                    _ => clauses.add(clause.replace(operator), &mut words),
                }
                at += length;
            } else {
                words.push(token);
                at += 1;
            }
        }
        clauses.add(clause, &mut words);
        clauses
    }

    fn add(&mut self, clause: Option<Operator>, words: &mut Vec<&str>) {
        let list = match clause {
            Some(Operator::With) => &mut self.with,
            Some(Operator::Not) => &mut self.without,
            Some(Operator::In) => &mut self.inside,
            Some(Operator::Near) => &mut self.near,
            _ => &mut self.any_of,
        };
        let text = std::mem::take(words).join(" ").replace('"', "");
        list.extend(Some(text).filter(|text| !text.trim().is_empty()));
    }
}

/// Stands between the alternatives of one clause. A keyword has no white space but spaces.
const OR: &str = "\n";

/// The alternatives in an item of `with`, `inside` or `near`.
pub(crate) fn alternatives(item: &str) -> impl Iterator<Item = &str> {
    item.split(OR).map(str::trim)
}

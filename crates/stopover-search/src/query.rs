//! The query language: keywords and constraints, parted by commas.

use std::fmt;
use std::str::FromStr;

use crate::language::words::number;

const MAX_CHARACTERS: usize = 1000;

const SIGNS: [char; 7] = [',', '=', '<', '>', '≠', '≤', '≥'];

/// Longer spellings stand before their own beginnings.
const OPERATORS: [(&str, Comparison); 10] = [
    ("!=", Comparison::NotEqual),
    ("<=", Comparison::AtMost),
    (">=", Comparison::AtLeast),
    ("==", Comparison::Equal),
    ("=", Comparison::Equal),
    ("<", Comparison::Less),
    (">", Comparison::Greater),
    ("≠", Comparison::NotEqual),
    ("≤", Comparison::AtMost),
    ("≥", Comparison::AtLeast),
];

/// Keywords, which say what is wanted, and constraints, which must all hold.
///
/// Keywords that name kinds are alternatives, and the others narrow them. A keyword may hold `or`,
/// `with`, `not`, `except`, `without`, a leading minus, `in TOWN` and `near PLACE`.
///
/// `==` compares queries as written; [`Index::query_key`](crate::Index::query_key), by meaning.
///
/// ```
/// use stopover_search::Query;
///
/// let query: Query = "Hotel,stars≥3".parse()?;
/// assert_eq!(query.to_string(), "Hotel, stars >= 3");
/// # Ok::<(), stopover_search::ParseQueryError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Query {
    /// Each keeps the double quotes that protect something.
    pub(crate) keywords: Vec<String>,
    pub(crate) constraints: Vec<Constraint>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Constraint {
    pub(crate) attribute: String,
    pub(crate) comparison: Comparison,
    pub(crate) value: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Comparison {
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

/// Why a text is not a [`Query`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseQueryError {
    /// There is neither a keyword nor a constraint.
    #[error("the query is empty: give a keyword such as pharmacy")]
    Empty,
    /// The query has more than 1,000 characters.
    #[error("the query is longer than the limit of {MAX_CHARACTERS} characters")]
    TooLong,
    /// A double quote has no partner.
    #[error("a double quote in the query is never closed")]
    OpenQuote,
    /// This part has a comparison, but is not an attribute, one comparison and a value.
    #[error(
        "{0:?} is not a constraint such as stars >= 3: it needs an attribute, one of \
         = != < <= > >=, and a value (double quotes make these signs plain text)"
    )]
    BadConstraint(String),
    /// A constraint's number has a comma in it, which would begin the next part.
    #[error(
        "the comma in {0:?} would end the constraint: write numbers as 4.5 or 1500, \
         or put a space after the comma"
    )]
    CommaInNumber(String),
}

impl FromStr for Query {
    type Err = ParseQueryError;

    fn from_str(text: &str) -> Result<Self, ParseQueryError> {
        if text.chars().nth(MAX_CHARACTERS).is_some() {
            Err(ParseQueryError::TooLong)
        } else if is_bare(text) {
            Ok(Self { keywords: vec![text.to_owned()], constraints: Vec::new() })
        } else {
            Self::from_parts(text)
        }
    }
}

/// Whether the text is only words with single spaces, as most queries are.
fn is_bare(text: &str) -> bool {
    let is_word = |word: &[u8]| !word.is_empty() && word.iter().all(u8::is_ascii_alphanumeric);
    text.as_bytes().split(|&byte| byte == b' ').all(is_word)
}

impl Query {
    fn from_parts(text: &str) -> Result<Self, ParseQueryError> {
        if text.matches('"').count() % 2 == 1 {
            return Err(ParseQueryError::OpenQuote);
        }
        let mut query = Self { keywords: Vec::new(), constraints: Vec::new() };
        let text = with_points_quoted(text);
        let mut rest = &*text;
        while !rest.is_empty() {
            let (part, (), after) = split_unquoted(rest, &[(",", ())]).unwrap_or((rest, (), ""));
            let constraints = query.constraints.len();
            query.add(part)?;
            let next = after.split(',').next().unwrap_or_default().trim_end();
            if query.constraints.len() > constraints && continues_number(part, next) {
                return Err(ParseQueryError::CommaInNumber(format!("{},{next}", part.trim())));
            }
            rest = after;
        }
        let is_empty = query.keywords.is_empty() && query.constraints.is_empty();
        if is_empty { Err(ParseQueryError::Empty) } else { Ok(query) }
    }

    /// Roughly the memory that its parts take.
    pub(crate) fn bytes(&self) -> usize {
        let constraints = self.constraints.iter().flat_map(|it| [&it.attribute, &it.value]);
        self.keywords.iter().chain(constraints).map(|text| size_of::<String>() + text.len()).sum()
    }

    fn add(&mut self, part: &str) -> Result<(), ParseQueryError> {
        let Some((before, comparison, after)) = split_unquoted(part, &OPERATORS) else {
            self.keywords.extend(Some(keyword(part)).filter(|keyword| !keyword.is_empty()));
            return Ok(());
        };
        let (attribute, value) = (plain(before), plain(after));
        if attribute.is_empty() || value.is_empty() || split_unquoted(after, &OPERATORS).is_some() {
            return Err(ParseQueryError::BadConstraint(part.trim().to_owned()));
        }
        self.constraints.push(Constraint { attribute, comparison, value });
        Ok(())
    }
}

impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = match self.comparison {
            Comparison::Equal => "=",
            Comparison::NotEqual => "!=",
            Comparison::Less => "<",
            Comparison::AtMost => "<=",
            Comparison::Greater => ">",
            Comparison::AtLeast => ">=",
        };
        write!(f, "{} {sign} {}", quoted(&self.attribute), quoted(&self.value))
    }
}

/// A word of a keyword that is grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Or,
    And,
    With,
    Not,
    In,
    Near,
}

pub(crate) fn operator(words: &str) -> Option<Operator> {
    Some(match &*words.to_ascii_lowercase() {
        "or" | "nor" => Operator::Or,
        "and" => Operator::And,
        "with" => Operator::With,
        "not" | "no" | "except" | "without" | "excluding" | "but not" | "but no" | "and not"
        | "and no" | "with no" | "except for" | "other than" | "apart from" | "instead of"
        | "rather than" | "anything but" | "isn't" | "isn’t" | "isnt" | "aren't" | "aren’t"
        | "avoid" | "avoiding" | "neither" => Operator::Not,
        "in" | "inside" => Operator::In,
        "near" | "near to" | "close to" | "next to" | "nearest to" | "closest to" => Operator::Near,
        _ => return None,
    })
}

/// Protects the commas and signs of a point or a link that follows `near`.
fn with_points_quoted(text: &str) -> String {
    let (mut in_quotes, mut is_near) = (false, false);
    let token = |token: &str| {
        let word = token.trim_end_matches([' ', ',']);
        let is_point =
            || word.split_once(',').is_some_and(|(a, b)| number(a).and(number(b)).is_some());
        let is_link = || word.contains("://") || word.starts_with("geo:");
        let protects = is_near && !in_quotes && !word.contains('"') && (is_point() || is_link());
        in_quotes ^= token.matches('"').count() % 2 == 1;
        is_near = word.eq_ignore_ascii_case("near");
        if protects { format!("\"{word}\"{}", &token[word.len()..]) } else { token.to_owned() }
    };
    text.split_inclusive(' ').map(token).collect()
}

/// Whether the texts on the two sides of a comma look like one number, as `4,5` and `$1,200.00` do.
fn continues_number(before: &str, after: &str) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    before.ends_with(is_digit)
        && after.starts_with(is_digit)
        && !after.contains(char::is_alphabetic)
}

/// Splits at the first of `signs` that stands outside double quotes.
fn split_unquoted<'a, T: Copy>(
    text: &'a str,
    signs: &[(&str, T)],
) -> Option<(&'a str, T, &'a str)> {
    let mut in_quotes = false;
    text.char_indices().find_map(|(at, letter)| {
        in_quotes ^= letter == '"';
        let (before, rest) = text.split_at(at);
        let mut signs = signs.iter().filter(|_| !in_quotes);
        signs.find_map(|&(sign, meaning)| Some((before, meaning, rest.strip_prefix(sign)?)))
    })
}

fn plain(text: &str) -> String {
    text.replace('"', "").split_whitespace().collect::<Vec<_>>().join(" ")
}

/// A part of a query with single spaces, and with only the quotes that protect something.
fn keyword(part: &str) -> String {
    let is_grammar = |word: &str| word.starts_with(['-', '−']) || operator(word).is_some();
    let piece = |(at, text): (usize, &str)| {
        let protects =
            at % 2 == 1 && (text.contains(SIGNS) || text.split_whitespace().any(is_grammar));
        if protects { format!("\"{text}\"") } else { text.to_owned() }
    };
    let text: String = part.split('"').enumerate().map(piece).collect();
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The text as it must be written to count as one keyword.
pub(crate) fn quoted(text: &str) -> String {
    let text = text.replace('"', "");
    if text.contains(SIGNS) { format!("\"{text}\"") } else { text }
}

impl fmt::Display for Query {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let constraints = self.constraints.iter().map(ToString::to_string);
        f.write_str(
            &self.keywords.iter().cloned().chain(constraints).collect::<Vec<_>>().join(", "),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bare_words_are_parsed_as_any_other_text() {
        let parts = ["", " ", " ", "near", "Cafe", "or", "1", ",", "=", "\""];
        let mut rng = fastrand::Rng::with_seed(0);
        for _ in 0..5000 {
            let text: String = (0..4).map(|_| parts[rng.usize(..parts.len())]).collect();
            assert_eq!(text.parse(), Query::from_parts(&text), "{text:?}");
        }
    }
}

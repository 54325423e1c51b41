//! The query language: keywords and constraints, parted by commas.

use std::fmt;
use std::str::FromStr;

const MAX_CHARACTERS: usize = 1000;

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

/// Keywords, of which a place must match one, and constraints, which must all hold.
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
            return Err(ParseQueryError::TooLong);
        } else if text.matches('"').count() % 2 == 1 {
            return Err(ParseQueryError::OpenQuote);
        }
        let mut query = Self { keywords: Vec::new(), constraints: Vec::new() };
        let mut rest = text;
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
}

impl Query {
    fn add(&mut self, part: &str) -> Result<(), ParseQueryError> {
        let Some((before, comparison, after)) = split_unquoted(part, &OPERATORS) else {
            self.keywords.extend(Some(plain(part)).filter(|keyword| !keyword.is_empty()));
            return Ok(());
        };
        let (attribute, value) = (plain(before), plain(after));
        if attribute.is_empty() || value.is_empty() || split_unquoted(after, &OPERATORS).is_some() {
            return Err(ParseQueryError::BadConstraint(part.trim().to_owned()));
        }
        self.constraints.push(Constraint { attribute, comparison, value });
        Ok(())
    }

    fn parts(&self) -> impl Iterator<Item = String> {
        let constraints = self.constraints.iter().map(|constraint| {
            let sign = match constraint.comparison {
                Comparison::Equal => "=",
                Comparison::NotEqual => "!=",
                Comparison::Less => "<",
                Comparison::AtMost => "<=",
                Comparison::Greater => ">",
                Comparison::AtLeast => ">=",
            };
            format!("{} {sign} {}", quoted(&constraint.attribute), quoted(&constraint.value))
        });
        self.keywords.iter().map(|keyword| quoted(keyword)).chain(constraints)
    }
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

/// The text as it must be written to count as one keyword.
pub(crate) fn quoted(text: &str) -> String {
    let text = text.replace('"', "");
    if text.contains([',', '=', '<', '>', '≠', '≤', '≥']) {
        format!("\"{text}\"")
    } else {
        text
    }
}

impl fmt::Display for Query {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.parts().collect::<Vec<_>>().join(", "))
    }
}

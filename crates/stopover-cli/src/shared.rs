//! Flags and parsers that several commands have.

use std::str::FromStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};

/// How queries are matched and scored.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Matching")]
pub(crate) struct Matching {
    /// Score by a number such as a rating, not by text
    #[arg(long, value_name = "ATTRIBUTE")]
    pub(crate) score_by: Option<String>,
    /// Also take places that only mention the keyword
    #[arg(long)]
    pub(crate) loose: bool,
    /// Leave out places known to be closed at a local time: '2025-06-14 18:30', 'sat 18:30', now
    #[arg(long, value_name = "TIME")]
    pub(crate) open_at: Option<String>,
}

/// Parses one of the library's named values, and lists them in the help and the completions.
pub(crate) fn one_of<T>(names: &'static [&'static str]) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err = stopover::Error> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(names).try_map(|name| name.parse())
}

//! Flags and parsers that several commands have.

use std::ffi::OsStr;
use std::marker::PhantomData;
use std::str::FromStr;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

/// How queries are matched and scored.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Matching")]
pub(crate) struct Matching {
    /// Score by a number such as a rating, or by fame, not by text
    #[arg(long, value_name = "ATTRIBUTE")]
    pub(crate) score_by: Option<String>,
    /// Let any one keyword be enough, and also take places that only mention it
    #[arg(long)]
    pub(crate) loose: bool,
    /// Leave out places known to be closed at a local time: '2025-06-14 18:30', 'sat 6pm', now
    #[arg(long, value_name = "TIME")]
    pub(crate) open_at: Option<String>,
    /// Leave out places whose opening hours are unknown
    #[arg(long)]
    pub(crate) known_hours: bool,
}

/// Parses one of the library's named values, and lists them in the help and the completions.
pub(crate) fn one_of<T>(names: &'static [&'static str]) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err = stopover::Error> + Clone + Send + Sync + 'static,
{
    OneOf(PossibleValuesParser::new(names), PhantomData)
}

#[derive(Clone)]
struct OneOf<T>(PossibleValuesParser, PhantomData<T>);

impl<T> TypedValueParser for OneOf<T>
where
    T: FromStr<Err = stopover::Error> + Clone + Send + Sync + 'static,
{
    type Value = T;

    /// The library takes more words than are listed, such as `walk`. clap words the refusal.
    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<T, clap::Error> {
        let listed = || self.0.clone().try_map(|name| name.parse()).parse_ref(command, arg, value);
        value.to_str().and_then(|text| text.parse().ok()).map_or_else(listed, Ok)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        self.0.possible_values()
    }
}

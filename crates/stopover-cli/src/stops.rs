//! `--via` and `--at`, which are counted together in the order typed.

use clap::{ArgMatches, Command, FromArgMatches};
use stopover::Request;

#[derive(Debug, clap::Args)]
struct Flags {
    /// One stop; repeat it for more. A kind, a need or a name, with anything that narrows it:
    /// 'hotel with wifi, stars >= 3', aspirin, 'cafe near Kiasma'
    #[arg(long, value_name = "QUERY", allow_hyphen_values = true, value_parser = no_flag)]
    via: Vec<String>,
    /// A stop at this very place, named as for --from; it is counted with the --via stops
    #[arg(long, value_name = "WHERE", allow_hyphen_values = true, value_parser = no_flag)]
    at: Vec<String>,
}

/// A value may begin with a minus, but a flag in its place means that it was forgotten.
fn no_flag(text: &str) -> Result<String, &'static str> {
    if text.starts_with("--") {
        Err("that is a flag; give the stop first")
    } else {
        Ok(text.into())
    }
}

#[derive(Debug)]
enum Stop {
    Via(String),
    At(String),
}

#[derive(Debug)]
pub(crate) struct Stops(Vec<Stop>);

impl Stops {
    /// The numbers of the `--at` stops, counted from 1.
    pub(crate) fn fixed(&self) -> Vec<usize> {
        (1..).zip(&self.0).filter(|(_, stop)| matches!(stop, Stop::At(_))).map(|at| at.0).collect()
    }

    pub(crate) fn add_to(self, request: Request) -> Request {
        self.0.into_iter().fold(request, |request, stop| match stop {
            Stop::Via(query) => request.via(query),
            Stop::At(place) => request.at(place),
        })
    }
}

impl FromArgMatches for Stops {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let Flags { via, at } = Flags::from_arg_matches(matches)?;
        let positions = |flag| matches.indices_of(flag).into_iter().flatten();
        let mut stops: Vec<_> = positions("via").zip(via.into_iter().map(Stop::Via)).collect();
        stops.extend(positions("at").zip(at.into_iter().map(Stop::At)));
        stops.sort_by_key(|(position, _)| *position);
        Ok(Self(stops.into_iter().map(|(_, stop)| stop).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|stops| *self = stops)
    }
}

impl clap::Args for Stops {
    fn augment_args(command: Command) -> Command {
        Flags::augment_args(command)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Flags::augment_args_for_update(command)
    }
}

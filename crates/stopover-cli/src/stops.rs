//! `--via`, `--at` and `--one-of`, which are counted together in the order typed, and the flags that belong
//! to the stop before them.

use std::collections::HashSet;

use clap::error::ErrorKind;
use clap::{ArgAction, ArgMatches, Command, FromArgMatches};
use stopover::{Request, Via};

#[derive(Debug, clap::Args)]
struct Flags {
    /// One stop; repeat it for more. A kind, a need or a name, with anything that narrows it:
    /// 'hotel with wifi, stars >= 3', aspirin, 'cafe near Kiasma'
    #[arg(long, value_name = "QUERY", allow_hyphen_values = true, value_parser = no_flag)]
    via: Vec<String>,
    /// A stop at this very place, named as for --from; it is counted with the --via stops
    #[arg(long, value_name = "WHERE", allow_hyphen_values = true, value_parser = no_flag)]
    at: Vec<String>,
    /// A stop at any one of these places, with | between them; each may end in a score: 'Kiasma@0.9|Ateneum@0.5'
    #[arg(long, value_name = "PLACES", allow_hyphen_values = true, value_parser = no_flag)]
    one_of: Vec<String>,
    /// The only places that may serve the --via before this flag, with | between them
    #[arg(long, value_name = "PLACES", allow_hyphen_values = true, value_parser = no_flag)]
    among: Vec<String>,
    /// Your own text for the stop before this flag, which every output gives back
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, value_parser = no_flag)]
    label: Vec<String>,
    /// The time spent at the stop before this flag, such as 10min; ahead of all stops, their default
    #[arg(long, value_name = "TIME", allow_hyphen_values = true, value_parser = no_flag)]
    stay: Vec<String>,
    /// When the stay at the stop before this flag begins: 17:00-17:30, -17:30 or 17:00-
    #[arg(long, value_name = "FROM-TO", allow_hyphen_values = true, value_parser = no_flag)]
    window: Vec<String>,
    /// The stop before this flag may be left out; as many stops as fit are served
    // Only a flag with a value, if an unseen one, keeps the position of each of its uses.
    #[arg(long, action = ArgAction::Append, num_args = 0, default_missing_value = "true")]
    optional: Vec<bool>,
    /// How many different places serve the stop before this flag: 3, 2-5, or 0- for as many as fit
    #[arg(long, value_name = "N", allow_hyphen_values = true, value_parser = no_flag)]
    count: Vec<String>,
}

/// A value may begin with a minus, but a flag in its place means that it was forgotten.
pub(crate) fn no_flag(text: &str) -> Result<String, &'static str> {
    if text.starts_with("--") {
        Err("that is a flag; give the value first")
    } else {
        Ok(text.into())
    }
}

#[derive(Debug)]
enum Flag {
    Via(String),
    At(String),
    Stay(String),
    Window(String),
    Optional,
    Count(String),
    OneOf(String),
    Among(String),
    Label(String),
}

impl Flag {
    fn is_stop(&self) -> bool {
        matches!(self, Self::Via(_) | Self::At(_) | Self::OneOf(_))
    }
}

fn places(list: &str) -> impl Iterator<Item = &str> {
    list.split('|').map(str::trim).filter(|place| !place.is_empty())
}

/// A list in which no place has a score is given none, so that a note can say what it then scores by.
fn one_of(list: &str) -> Via {
    let scored = |place| {
        let (name, score) = str::rsplit_once(place, '@')?;
        Some((name.trim(), score.trim().parse().ok()?))
    };
    if places(list).any(|place| scored(place).is_some()) {
        Via::one_of_scored(places(list).map(|place| scored(place).unwrap_or((place, 1.0))))
    } else {
        Via::one_of(places(list))
    }
}

/// The flags in the order typed.
#[derive(Debug)]
pub(crate) struct Stops(Vec<Flag>);

impl Stops {
    /// The flag that gave each stop.
    pub(crate) fn flags(&self) -> Vec<&'static str> {
        let name = |flag: &Flag| match flag {
            Flag::At(_) => "at",
            Flag::OneOf(_) => "one-of",
            _ => "via",
        };
        self.0.iter().filter(|flag| flag.is_stop()).map(name).collect()
    }

    pub(crate) fn add_to(self, request: Request) -> Request {
        self.0.into_iter().fold(request, |request, flag| match flag {
            Flag::Via(query) => request.via(query),
            Flag::At(place) => request.at(place),
            Flag::Stay(stay) => request.stay(stay),
            Flag::Window(window) => request.window(window),
            Flag::Optional => request.optional(true),
            Flag::Count(count) => request.count(count),
            Flag::OneOf(list) => request.stop(one_of(&list)),
            Flag::Among(list) => request.among(places(&list)),
            Flag::Label(label) => request.label(label),
        })
    }
}

impl FromArgMatches for Stops {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let Flags { via, at, stay, window, optional, count, one_of, among, label } =
            Flags::from_arg_matches(matches)?;
        let positions = |flag| matches.indices_of(flag).into_iter().flatten();
        let mut flags: Vec<_> = positions("via").zip(via.into_iter().map(Flag::Via)).collect();
        flags.extend(positions("at").zip(at.into_iter().map(Flag::At)));
        flags.extend(positions("stay").zip(stay.into_iter().map(Flag::Stay)));
        flags.extend(positions("window").zip(window.into_iter().map(Flag::Window)));
        flags.extend(positions("optional").zip(optional.iter().map(|_| Flag::Optional)));
        flags.extend(positions("count").zip(count.into_iter().map(Flag::Count)));
        flags.extend(positions("one_of").zip(one_of.into_iter().map(Flag::OneOf)));
        flags.extend(positions("among").zip(among.into_iter().map(Flag::Among)));
        flags.extend(positions("label").zip(label.into_iter().map(Flag::Label)));
        flags.sort_by_key(|(position, _)| *position);
        let flags: Vec<_> = flags.into_iter().map(|(_, flag)| flag).collect();

        let mut stops = flags.split(Flag::is_stop);
        let is_twice = |own: &[Flag]| {
            let valued = own.iter().filter(|flag| !matches!(flag, Flag::Optional));
            let mut seen = HashSet::new();
            !valued.map(std::mem::discriminant).all(|flag| seen.insert(flag))
        };
        if stops.any(is_twice) {
            let message = "a stop has one --stay, one --window, one --count, one --among and one --label; each follows its --via or --at";
            return Err(clap::Error::raw(ErrorKind::ArgumentConflict, message));
        }
        let narrows_nothing = |(at, flag): (usize, &Flag)| {
            matches!(flag, Flag::Among(_))
                && !matches!(flags[..at].iter().rfind(|it| it.is_stop()), Some(Flag::Via(_)))
        };
        if flags.iter().enumerate().any(narrows_nothing) {
            let message = "--among narrows the --via before it; for a stop at any one of some places, use --one-of";
            return Err(clap::Error::raw(ErrorKind::ArgumentConflict, message));
        }
        Ok(Self(flags))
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

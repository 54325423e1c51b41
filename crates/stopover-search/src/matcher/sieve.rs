//! What a place must pass besides matching the keywords, and what to say when none does.

use stopover_geo::Place;

use super::constraint::Check;
use crate::corpus::Corpus;
use crate::corpus::plan::Plan;
use crate::locate::town::{Town, postal_town};
use crate::read::sense::listed;

/// How many values a message lists.
const MAX_LISTED: usize = 6;

#[derive(Debug)]
pub(crate) enum Sieve<'a> {
    /// Leaves out disused and private places.
    InUse(Plan),
    /// Leaves out what the query's `not` names.
    Not(Plan, String),
    Constraint(Check<'a>, String),
    /// Keeps what lies in any of the towns.
    In(Vec<Town>),
    /// Leaves out the places of `Options::exclude`.
    Excluded(Plan),
    Near(Plan, String),
}

impl Sieve<'_> {
    /// A set that holds every place of `plan` that passes.
    pub(crate) fn narrow(&self, plan: Plan) -> Plan {
        match self {
            Self::InUse(out) | Self::Not(out, _) | Self::Excluded(out) => plan.without(out.clone()),
            Self::Constraint(check, _) => plan.among(check.candidates()),
            Self::In(towns) => {
                plan.among(Plan::Best(towns.iter().map(|at| at.region.clone()).collect()))
            }
            Self::Near(near, _) => plan.among(near.clone()),
        }
    }

    /// Whether every place of that set passes.
    pub(crate) fn is_exact(&self) -> bool {
        !matches!(self, Self::Constraint(..) | Self::In(_))
    }

    /// Whether a place of that set passes.
    pub(crate) fn holds(&self, corpus: &Corpus, place: Place) -> bool {
        match self {
            Self::Constraint(check, _) => check.holds(place),
            Self::In(towns) => towns.iter().any(|town| town.holds(corpus, place)),
            _ => true,
        }
    }

    /// What it adds to a query's reading.
    pub(crate) fn reading(&self) -> String {
        match self {
            Self::InUse(_) | Self::Excluded(_) => String::new(),
            Self::Not(_, text) => format!(", not {text}"),
            Self::Constraint(_, text) => format!(", {text}"),
            Self::In(towns) => format!(" in {}", listed(towns.iter().map(|at| at.name.clone()))),
            Self::Near(_, name) => format!(" near {name}"),
        }
    }

    /// Why none passes of the places that match `reading`, of which these are the first.
    pub(crate) fn objection(&self, reading: &str, places: &[Place]) -> String {
        let values = |value: &dyn Fn(Place<'_>) -> Option<String>| {
            let mut all: Vec<_> = places.iter().filter_map(|&place| value(place)).collect();
            all.sort_unstable();
            all.dedup();
            let shown = all.len().min(MAX_LISTED);
            (shown > 0).then(|| listed(all.drain(..shown)))
        };
        let every = format!("every match of {reading:?}");
        match self {
            Self::InUse(_) => format!(
                "{every} is private or disused; a constraint such as access = private takes those"
            ),
            Self::Not(_, text) => format!("{every} also matches {text:?}, which is left out"),
            Self::Excluded(_) => format!("{every} is excluded"),
            Self::Constraint(check, text) => {
                let hint = match values(&|place| check.value(place).map(str::to_owned)) {
                    Some(values) => format!("some have {values}"),
                    None => "none has that attribute".to_owned(),
                };
                format!("no match of {reading:?} has {text}; {hint}")
            }
            Self::In(_) | Self::Near(..) => {
                let towns = values(&|place| postal_town(place).map(str::to_owned));
                let towns = towns.map_or("elsewhere".to_owned(), |towns| format!("in {towns}"));
                format!("no match of {reading:?} is{}; there are some {towns}", self.reading())
            }
        }
    }
}

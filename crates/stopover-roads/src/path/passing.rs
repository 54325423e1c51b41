//! Where a path counts on a way or a turn that keeps hours.

use crate::Streets;
use crate::costing::{Costing, Holds, prevailing};
use crate::graph::Edge;
use crate::ids::ArcId;

/// The time of a way that is shut.
const SHUT: u64 = u64::MAX;

/// The use of a way, a gate or a turn that depends on conditions.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Passing {
    /// It begins and ends so many seconds into its path.
    pub(crate) seconds: [f64; 2],
    line: u32,
    /// The times that it usually takes, that it takes on each condition, and that the path allows.
    usual: u64,
    rules: Vec<(String, u64)>,
    allowed: u64,
}

impl Passing {
    /// That of an arc, if it has any conditions.
    pub(super) fn of_arc(costing: &Costing, arc: ArcId, seconds: [f64; 2]) -> Option<Self> {
        let (graph, edge) = (&*costing.graph, costing.graph.edge(arc.edge()));
        let time = |edge: Option<Edge>| edge.map_or(SHUT, |it| costing.time(&it, arc.direction()));
        let rules = graph.changes_of(arc).iter();
        let rules = rules.map(|it| (graph.text(it.condition).to_owned(), time(it.of(edge))));
        let passing = Self {
            seconds,
            line: graph.shapes.of(arc.edge()).line,
            usual: time(edge.is_usually_open(arc.direction()).then_some(*edge)),
            rules: rules.collect(),
            allowed: time(costing.standing(arc)),
        };
        (!passing.rules.is_empty()).then_some(passing)
    }

    /// That of a turn into `line` that is forbidden on a condition.
    pub(super) fn of_turn(line: u32, condition: &str, second: f64) -> Self {
        let rules = vec![(condition.to_owned(), SHUT)];
        Self { seconds: [second; 2], line, usual: 0, rules, allowed: 0 }
    }

    /// It begins and ends so many seconds into its path.
    pub fn seconds(&self) -> [f64; 2] {
        self.seconds
    }

    /// The words of its conditions.
    pub fn conditions(&self) -> impl Iterator<Item = &str> {
        self.rules.iter().map(|rule| rule.0.as_str())
    }

    /// What the way is on each of those: `closed`, `open`, `slower` or `quicker`.
    pub fn effects(&self) -> impl Iterator<Item = &'static str> {
        self.rules.iter().map(|&(_, time)| match time {
            SHUT => "closed",
            _ if self.usual == SHUT || time == self.usual => "open",
            _ if time > self.usual => "slower",
            _ => "quicker",
        })
    }

    /// The name of its street, if that has one.
    pub fn street<'a>(&self, streets: &'a Streets) -> Option<&'a str> {
        ((self.line as usize) < streets.len()).then(|| streets.line(self.line as usize).name())?
    }

    /// Whether it is ever shut, as opposed to slower or quicker.
    pub fn may_shut(&self) -> bool {
        self.usual == SHUT || self.rules.iter().any(|rule| rule.1 == SHUT)
    }

    /// Whether it is shut, or slower than the path allows for, where its conditions hold so.
    pub fn is_hindered(&self, holds: impl Fn(&str) -> Holds) -> bool {
        let rules = self.rules.iter().map(|(condition, time)| (holds(condition), *time));
        prevailing(self.usual, rules, |&time| time) > self.allowed
    }
}

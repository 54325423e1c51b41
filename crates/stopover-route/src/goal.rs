//! The words in which a problem is put: stops, goals and limits.

use std::fmt;

/// The most stops that a route can have.
pub const MAX_STOPS: usize = 64;

/// Which stop of a [`Problem`](crate::Problem), counted from 0 in the order in which they were added.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct StopIndex(usize);

impl StopIndex {
    /// The stop at this index.
    pub const fn new(index: usize) -> Self {
        Self(index)
    }

    /// The index.
    pub const fn index(self) -> usize {
        self.0
    }
}

impl From<usize> for StopIndex {
    fn from(index: usize) -> Self {
        Self(index)
    }
}

/// What makes a route best. Among routes that tie on a score, the cheapest is best.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum Goal {
    /// The least cost.
    #[default]
    Shortest,
    /// The highest minimal score within the limit.
    Reliable,
    /// The highest total score within the limit. Totals within 10⁻¹⁰ of each other tie.
    Profitable,
}

impl fmt::Display for Goal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Shortest => "shortest",
            Self::Reliable => "reliable",
            Self::Profitable => "profitable",
        })
    }
}

/// The most that a route may cost.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum Limit {
    /// This cost.
    Cost(f64),
    /// This many times the cost of the shortest route through the stops.
    Factor(f64),
    /// This much more than the shortest route through the stops.
    Extra(f64),
}

impl Limit {
    /// The limit as a cost, given that of the shortest route.
    pub fn resolve(self, shortest: f64) -> f64 {
        match self {
            Self::Cost(cost) => cost,
            Self::Factor(factor) if factor.is_infinite() => factor,
            Self::Factor(factor) => shortest * factor,
            Self::Extra(extra) => shortest + extra,
        }
    }
}

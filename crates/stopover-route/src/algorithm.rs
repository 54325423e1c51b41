//! The algorithms that a solver can run, and their settings.

use std::fmt;

use crate::Goal;

/// How to search. Every algorithm honours every rule, but only [`Algorithm::Exact`] proves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "lowercase")
)]
#[non_exhaustive]
pub enum Algorithm {
    /// For any goal, by whichever exact method suits the problem's shape.
    #[default]
    Exact,
    /// Greedy extension, for the shortest route: always add the cheapest place to the last leg.
    GExt,
    /// Greedy insertion, for the shortest route: always add the cheapest place to any leg.
    GIns,
    /// Infrequent first, for the shortest route: insert the stop with the fewest candidates first.
    Ifh,
    /// Ascending from shortest, for the most reliable route: keep replacing the worst place.
    Asa(Asa),
    /// Route over the most highly ranked, for the most reliable route: admit places from the best
    /// down until a route fits.
    Rmhr(Rmhr),
    /// For the most profitable route: insert and swap places by score gained per length.
    Orienteering,
    /// For the most profitable route: fill the room under the limit as a multiple-choice knapsack.
    Knapsack,
}

impl Algorithm {
    /// Whether this algorithm serves `goal`.
    pub fn serves(self, goal: Goal) -> bool {
        match self {
            Self::Exact => true,
            Self::GExt | Self::GIns | Self::Ifh => goal == Goal::Shortest,
            Self::Asa(_) | Self::Rmhr(_) => goal == Goal::Reliable,
            Self::Orienteering | Self::Knapsack => goal == Goal::Profitable,
        }
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Exact => "exact",
            Self::GExt => "gext",
            Self::GIns => "gins",
            Self::Ifh => "ifh",
            Self::Asa(_) => "asa",
            Self::Rmhr(_) => "rmhr",
            Self::Orienteering => "orienteering",
            Self::Knapsack => "knapsack",
        })
    }
}

/// The shortest-route algorithm inside [`Asa`] or [`Rmhr`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "lowercase")
)]
#[non_exhaustive]
pub enum Inner {
    /// See [`Algorithm::Exact`].
    Exact,
    /// See [`Algorithm::GExt`].
    GExt,
    /// See [`Algorithm::GIns`].
    GIns,
    /// See [`Algorithm::Ifh`].
    #[default]
    Ifh,
}

/// The settings of [`Algorithm::Asa`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Asa {
    pub(crate) inner: Inner,
}

impl Asa {
    /// Starts from IFH's route.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the algorithm for the route to start from.
    #[must_use]
    pub fn inner(self, inner: Inner) -> Self {
        Self { inner }
    }
}

/// The settings of [`Algorithm::Rmhr`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Rmhr {
    pub(crate) inner: Inner,
    pub(crate) discard_far: bool,
    pub(crate) head_start: bool,
    pub(crate) bisect: bool,
}

impl Default for Rmhr {
    fn default() -> Self {
        Self::plain().discard_far(true).head_start(true).bisect(true)
    }
}

impl Rmhr {
    /// IFH inside, with all three of the paper's optimisations.
    pub fn new() -> Self {
        Self::default()
    }

    /// IFH inside, with no optimisation: the paper's Figure 5.
    pub fn plain() -> Self {
        Self { inner: Inner::Ifh, discard_far: false, head_start: false, bisect: false }
    }

    /// Chooses the algorithm that tries each set of places. With [`Inner::Exact`] the route has
    /// the highest minimal score there is.
    #[must_use]
    pub fn inner(self, inner: Inner) -> Self {
        Self { inner, ..self }
    }

    /// The first optimisation: drop the places that are out of reach even as the only stop.
    #[must_use]
    pub fn discard_far(self, discard_far: bool) -> Self {
        Self { discard_far, ..self }
    }

    /// The second optimisation: begin with all places that score as well as the worst stop's best.
    #[must_use]
    pub fn head_start(self, head_start: bool) -> Self {
        Self { head_start, ..self }
    }

    /// The third optimisation: binary search for the set of places. A heuristic inner step can
    /// fail on more places where it succeeded on fewer, so this may change the route.
    #[must_use]
    pub fn bisect(self, bisect: bool) -> Self {
        Self { bisect, ..self }
    }
}

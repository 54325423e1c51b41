//! How many visits a stop gets, and what comes first when that is open.

/// What a route has most of, before all else, when stops or visits may be left out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum Most {
    /// Visits. Then comes the goal, and then the cost.
    #[default]
    Stops,
    /// Total score, however few visits bring it. It needs [`Goal::Profitable`](crate::Goal::Profitable).
    Score,
}

/// The numbers of visits that a stop may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Count {
    pub(crate) least: usize,
    pub(crate) most: usize,
    /// Whether it may also have none.
    pub(crate) is_optional: bool,
}

impl Count {
    pub(crate) const ONE: Self = Self { least: 1, most: 1, is_optional: false };

    #[inline]
    pub(crate) fn allows(self, visits: usize) -> bool {
        (self.least..=self.most).contains(&visits) || visits == 0 && self.is_optional
    }
}

/// How many visits one search gives each stop that is present.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Filling {
    #[default]
    Least,
    Most,
    /// The search chooses, and may leave out optional stops too.
    Free,
    /// The same, but it gives up at once unless the candidates are few.
    FreeAmongFew,
}

impl Filling {
    pub(crate) fn is_free(self) -> bool {
        matches!(self, Self::Free | Self::FreeAmongFew)
    }
}

//! What a traveller minimises and avoids.

/// What a route minimises.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum Weight {
    /// Length.
    #[default]
    Distance,
    /// Duration.
    Time,
    /// Duration, weighted by each street's [discomfort](crate::Street::discomfort), and with more for a climb.
    Effort,
}

/// A length, then the times and the efforts forwards and backwards, all in whole units.
pub(crate) type Costs = [u32; 5];

impl Weight {
    pub(crate) const ALL: [Self; 3] = [Self::Distance, Self::Time, Self::Effort];

    /// Which of an edge's [`Costs`] applies in a direction.
    #[inline]
    pub(crate) fn lane(self, direction: usize) -> usize {
        match self {
            Self::Distance => 0,
            Self::Time => 1 + direction,
            Self::Effort => 3 + direction,
        }
    }

    /// 0 if it is measured as a length, and 1 if as a time.
    #[inline]
    pub(crate) fn unit(self) -> usize {
        usize::from(self != Self::Distance)
    }
}

/// A kind of street that a route can be kept off.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum Avoid {
    /// Those with [`Feature::Steps`](crate::Feature::Steps).
    Steps,
    /// Those of [`Class::Ferry`](crate::Class::Ferry).
    Ferries,
    /// Those with [`Feature::Toll`](crate::Feature::Toll).
    Tolls,
    /// Those with [`Feature::Motorway`](crate::Feature::Motorway).
    Motorways,
    /// Those with [`Feature::Unpaved`](crate::Feature::Unpaved).
    Unpaved,
    /// Steps, those with [`Feature::Steep`](crate::Feature::Steep), and those whose
    /// [heights](crate::Streets::with_heights) give a slope of more than 6%.
    Steep,
}

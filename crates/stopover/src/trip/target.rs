//! Somewhere that a route can stop.

use stopover_geo::PlaceId;

/// Somewhere that a route can stop. Equal targets are one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    Place(PlaceId),
    /// The house that a place marks, which is not that place.
    Address(PlaceId),
    /// The typed point at this position among the trip's.
    Point(u32),
}

impl Target {
    /// Its id as the solver's candidate.
    pub(crate) fn id(self) -> u64 {
        let (sort, number) = match self {
            Self::Place(place) => (0, place.get()),
            Self::Address(place) => (1, place.get()),
            Self::Point(point) => (2, point),
        };
        sort << 32 | u64::from(number)
    }

    /// The target with this [`id`](Self::id).
    pub(crate) fn with_id(id: u64) -> Self {
        match (id >> 32, id as u32) {
            (0, place) => Self::Place(PlaceId::new(place)),
            (1, place) => Self::Address(PlaceId::new(place)),
            (_, point) => Self::Point(point),
        }
    }

    /// The place that has its doors.
    pub(crate) fn place(self) -> Option<PlaceId> {
        if let Self::Place(place) | Self::Address(place) = self { Some(place) } else { None }
    }

    /// The place whose opening hours it keeps.
    pub(crate) fn keeper(self) -> Option<PlaceId> {
        if let Self::Place(place) = self { Some(place) } else { None }
    }
}

/// A target that suits a stop.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hit {
    pub(crate) target: Target,
    pub(crate) score: f64,
}

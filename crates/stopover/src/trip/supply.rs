//! Where the candidates for one of a trip's wishes come from.

use std::collections::BTreeMap;

use stopover_geo::PlaceId;
use stopover_search::Matcher;

use crate::data::loaded::Data;
use crate::locate::coordinates;
use crate::{Place, Position, search};

#[derive(Debug)]
pub(crate) enum Supply<'a> {
    Places(Box<Matcher<'a>>),
    /// The house that this place marks. Its hours and its rating are not the house's.
    Address(PlaceId),
    /// Coordinates that were typed, and are no place of the data.
    Point(Position),
}

impl Supply<'_> {
    /// Whether the request named one spot, and left no choice.
    pub(crate) fn is_certain(&self) -> bool {
        if let Self::Places(matcher) = self { matcher.is_one_place() } else { true }
    }

    /// The place that was named, unless that is an address.
    pub(crate) fn certain_place(&self) -> Option<PlaceId> {
        match self {
            Self::Places(matcher) if matcher.is_one_place() => Some(matcher.all().first()?.place),
            _ => None,
        }
    }

    /// Why there is no candidate at all, if there is none.
    pub(crate) fn why_empty(&self) -> Option<String> {
        if let Self::Places(matcher) = self { matcher.why_empty() } else { None }
    }

    pub(crate) fn count(&self) -> usize {
        if let Self::Places(matcher) = self { matcher.count() } else { 1 }
    }

    pub(crate) fn reading(&self, data: &Data) -> String {
        match *self {
            Self::Places(ref matcher) => matcher.reading(),
            Self::Address(place) => {
                data.index.address(place).unwrap_or_else(|| data.places().get(place).id().into())
            }
            Self::Point(position) => coordinates(data, position.point()),
        }
    }

    /// A candidate as answers show it. `place` is `None` for a point.
    pub(crate) fn describe(
        &self,
        data: &Data,
        place: Option<PlaceId>,
        score: f64,
    ) -> Option<Place> {
        Some(match *self {
            Self::Places(ref matcher) => {
                search::describe(data, place?, score, matcher.hours(place?))
            }
            Self::Address(place) => search::describe(data, place, score, None),
            Self::Point(position) => Place {
                id: self.reading(data),
                name: None,
                kind: None,
                address: None,
                position,
                score,
                hours: None,
                attributes: BTreeMap::new(),
            },
        })
    }
}

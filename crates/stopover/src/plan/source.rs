//! Where the candidates for one of a trip's wishes come from.

use std::collections::BTreeMap;

use stopover_search::Matcher;

use crate::data::Data;
use crate::locate::{Spot, coordinates};
use crate::trip::{Matching, Want, Wish};
use crate::{Error, Place, Position, search};

pub(super) enum Source<'a> {
    Places(Box<Matcher<'a>>),
    /// Coordinates that were typed, and are no place of the data.
    Point(Position),
}

impl<'a> Source<'a> {
    pub(super) fn new(
        data: &'a Data,
        wish: &Wish,
        matching: &Matching,
        notes: &mut Vec<String>,
    ) -> Result<Self, Error> {
        let Matching { options, score_by, .. } = matching;
        let matcher = match &wish.want {
            Want::Query(query) => search::prepare(data, query, options, score_by.as_deref(), notes)
                .map_err(|error| error.in_via(wish.stop))?,
            Want::Spot(Spot { place: Some(place), .. }) => {
                data.index.prepare_place(*place, options)
            }
            Want::Spot(Spot { place: None, end }) => return Ok(Self::Point(end.position)),
        };
        Ok(Self::Places(Box::new(matcher)))
    }

    /// Why there is no candidate at all, if there is none.
    pub(super) fn why_empty(&self) -> Option<String> {
        if let Self::Places(matcher) = self { matcher.why_empty() } else { None }
    }

    pub(super) fn count(&self) -> usize {
        if let Self::Places(matcher) = self { matcher.count() } else { 1 }
    }

    pub(super) fn reading(&self, data: &Data) -> String {
        match self {
            Self::Places(matcher) => matcher.reading(),
            Self::Point(position) => coordinates(data, position.point()),
        }
    }

    /// A candidate as answers show it. `place` is `None` for a point.
    pub(super) fn describe(
        &self,
        data: &Data,
        place: Option<stopover_geo::PlaceId>,
        score: f64,
    ) -> Option<Place> {
        Some(match *self {
            Self::Places(ref matcher) => search::describe(data, matcher, place?, score),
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

//! Where a point joins a network.

use std::sync::Arc;

use stopover_geo::Point;

use crate::ids::{CellId, EdgeId, NONE};
use crate::weight::Costs;

/// Somewhere to start, stop or end: bare coordinates, or the door of a place.
///
/// A [`Point`] converts into bare coordinates. Those only say which street is meant, so the way
/// between them and the street is no part of a path.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spot {
    pub(crate) point: Point,
    pub(crate) is_door: bool,
    /// Whether it is a place, as opposed to coordinates that may be on any floor.
    pub(crate) is_place: bool,
    pub(crate) level: Option<i8>,
    pub(crate) layer: Option<i8>,
}

impl Spot {
    /// The door of a place. The way between it and the street is walked, and is part of each path
    /// that begins or ends there. It is not served by a motorway or a ferry, nor by a bridge or a
    /// tunnel on another layer.
    pub fn door(point: Point) -> Self {
        Self { is_place: true, ..Self::pin(point) }
    }

    /// Coordinates that are walked to like a [door](Self::door), but that may be on any street.
    pub fn pin(point: Point) -> Self {
        Self { is_door: true, ..point.into() }
    }

    /// Sets the floor of its building that a door is on, where 0 is the ground floor.
    #[must_use]
    pub fn level(self, level: i8) -> Self {
        Self { level: Some(level), ..self }
    }

    /// Sets a door's [layer](crate::Street::layer).
    #[must_use]
    pub fn layer(self, layer: i8) -> Self {
        Self { layer: Some(layer), ..self }
    }

    /// Where it is.
    pub fn point(self) -> Point {
        self.point
    }
}

impl From<Point> for Spot {
    fn from(point: Point) -> Self {
        Self { point, is_door: false, is_place: false, level: None, layer: None }
    }
}

/// Where a point joins a [`Network`](crate::Network). It means nothing to any other network, whose
/// methods may panic on it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Snap {
    pub(crate) point: Point,
    pub(crate) offset: f64,
    pub(crate) part: u32,
    pub(crate) edge: EdgeId,
    /// The costs between the start of the edge and the point.
    pub(crate) along: Costs,
    pub(crate) door: Option<Door>,
    /// The leaves at the ends of its edge, if it was joined to a network that has a hierarchy.
    pub(crate) leaves: [CellId; 2],
}

/// The start or the end of a trip, as a snap for each of its doors. It has one at least. A leg takes
/// whichever makes it cheapest.
pub(crate) type End = Arc<[Snap]>;

/// Each way to take one snap from both lists.
pub(crate) fn pairs([from, to]: [&[Snap]; 2]) -> impl Iterator<Item = [&Snap; 2]> {
    from.iter().flat_map(move |from| to.iter().map(move |to| [from, to]))
}

/// The way between a street and a place, which costs the same there and back.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Door {
    pub(crate) spot: Spot,
    /// Its length and its time.
    pub(crate) costs: [u32; 2],
    /// The point of the walkers' graph at which the footways are left, or `NONE` for a straight way.
    pub(crate) kerb: u32,
}

impl Snap {
    /// The point on the street.
    pub fn point(&self) -> Point {
        self.point
    }

    /// How far the original point lies from the street, in metres or planar units. For a
    /// [door](Spot::door), it is the length of the way there.
    pub fn offset(&self) -> f64 {
        self.offset
    }

    /// The length of the way to its [door](Spot::door) if that is a straight line, and otherwise 0.
    pub fn unmapped_length(&self) -> f64 {
        if self.door.is_some_and(|door| door.kerb == NONE) { self.offset } else { 0.0 }
    }

    /// Whether both lie in one strongly connected part, so that routes lead there and back.
    pub fn shares_part(&self, other: &Self) -> bool {
        self.part == other.part && self.part != NONE
    }

    /// Where paths from here begin.
    pub(crate) fn origin(&self) -> Point {
        self.door.map_or(self.point, |door| door.spot.point)
    }

    /// This snap as the only door of a site.
    #[inline]
    pub(crate) fn alone(&self) -> &[Self] {
        std::slice::from_ref(self)
    }

    /// Whether nobody needs to go out to the street to get from one to the other.
    pub(crate) fn has_door_of(&self, other: &Self) -> bool {
        self.door.is_some() && self == other
    }
}

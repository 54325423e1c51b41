//! Where a point joins a network.

use stopover_geo::Point;

use crate::graph::{Anchor, Graph};
use crate::ids::NONE;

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
    pub(crate) anchor: Anchor,
    pub(crate) point: Point,
    pub(crate) offset: f64,
    pub(crate) part: u32,
    pub(crate) door: Option<Spot>,
}

impl Snap {
    /// The snap of `spot` that has this anchor.
    pub(crate) fn new(graph: &Graph, anchor: Anchor, spot: Spot) -> Self {
        let point = graph.shapes.point_at(anchor.edge, anchor.along);
        let offset = match anchor.kerb {
            NONE => graph.space().distance(spot.point, point),
            _ => f64::from(anchor.way[0]) / graph.measures.scale[0],
        };
        let door = (anchor.door != 0).then_some(spot);
        Self { anchor, point, offset, part: graph.edge(anchor.edge).part, door }
    }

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
        if self.door.is_some() && self.anchor.kerb == NONE { self.offset } else { 0.0 }
    }

    /// Whether paths go all the way between the street and the original point.
    #[doc(hidden)]
    pub fn is_walked_to(&self) -> bool {
        self.door.is_some()
    }

    /// Whether both lie in one strongly connected part, so that routes lead there and back.
    pub fn shares_part(&self, other: &Self) -> bool {
        self.part == other.part && self.part != NONE
    }

    /// Where paths from here begin.
    pub(crate) fn origin(&self) -> Point {
        self.door.map_or(self.point, |door| door.point)
    }

    /// All that its costs depend on.
    #[doc(hidden)]
    pub fn anchor(&self) -> Anchor {
        self.anchor
    }
}

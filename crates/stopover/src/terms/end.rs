//! Where a route begins or ends, as answers and errors both show it.

use serde::{Deserialize, Serialize};
use stopover_geo::{Point, Space};

/// Coordinates, under the names that the data's space gives them.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(untagged)]
pub enum Position {
    /// On the Earth.
    Geographic {
        /// The latitude in degrees.
        #[serde(alias = "latitude")]
        lat: f64,
        /// The longitude in degrees.
        #[serde(alias = "lng", alias = "longitude")]
        lon: f64,
    },
    /// On a plane.
    Planar {
        /// The first coordinate.
        x: f64,
        /// The second coordinate.
        y: f64,
    },
}

impl Position {
    pub(crate) fn new(space: Space, point: Point) -> Self {
        match space {
            Space::Sphere => Self::Geographic { lat: point.lat(), lon: point.lon() },
            Space::Plane => Self::Planar { x: point.x(), y: point.y() },
        }
    }

    /// The coordinates as a point.
    pub fn point(self) -> Point {
        match self {
            Self::Geographic { lat, lon } => Point::lat_lon(lat, lon),
            Self::Planar { x, y } => Point::new(x, y),
        }
    }

    /// The space that they lie in.
    pub fn space(self) -> Space {
        if matches!(self, Self::Planar { .. }) { Space::Plane } else { Space::Sphere }
    }
}

/// The start or the end of a route, or a place that an ambiguous name may stand for.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct End {
    /// Where it is.
    #[serde(flatten)]
    pub position: Position,
    /// The id of the place that was taken, if the end was given by name.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub id: Option<String>,
    /// That place's name or address.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// That place's kind.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub kind: Option<String>,
    /// That place's street and house number, as far as it states them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub address: Option<String>,
    /// How far it lies from the street. That way is part of a leg, unless the end is coordinates.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub off_network: Option<f64>,
}

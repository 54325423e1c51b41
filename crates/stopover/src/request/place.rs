//! A place as a request names it.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::Value;
use stopover_geo::Point;

use crate::Position;

/// One certain place: `lat,lon`, `x,y` on planar data, a name, a street address, an id, a `geo:`
/// URI or a link to a map.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(untagged)]
#[non_exhaustive]
pub enum Where {
    /// As it would be typed.
    Text(String),
    /// Coordinates. On the Earth, `x` is the longitude and `y` the latitude.
    Position(Position),
}

impl Where {
    /// As it would be typed.
    pub(crate) fn typed(&self) -> String {
        match *self {
            Self::Text(ref text) => text.clone(),
            Self::Position(Position::Geographic { lat, lon }) => format!("{lat},{lon}"),
            Self::Position(Position::Planar { x, y }) => format!("{x},{y}"),
        }
    }
}

impl From<&str> for Where {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<String> for Where {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<Point> for Where {
    /// The point in whichever space the data has.
    fn from(point: Point) -> Self {
        Self::Position(Position::Planar { x: point.x(), y: point.y() })
    }
}

impl From<Position> for Where {
    fn from(position: Position) -> Self {
        Self::Position(position)
    }
}

#[cfg(feature = "geo-types")]
impl From<stopover_geo::geo_types::Point> for Where {
    fn from(point: stopover_geo::geo_types::Point) -> Self {
        Point::from(point).into()
    }
}

impl<'de> Deserialize<'de> for Where {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let expected = r#"expected a string, {"lat": …, "lon": …} or {"x": …, "y": …}"#;
        match Value::deserialize(deserializer)? {
            Value::String(text) => Ok(Self::Text(text)),
            Value::Object(keys) if keys.len() == 2 => Deserialize::deserialize(Value::Object(keys))
                .map(Self::Position)
                .map_err(|_| D::Error::custom(expected)),
            _ => Err(D::Error::custom(expected)),
        }
    }
}

//! A place as a request names it.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::Value;
use stopover_geo::Point;

use crate::{End, Position};

/// The keys of an answer's end that is no place.
const POINT_KEYS: [&str; 3] = ["name", "kind", "off_network"];

/// One certain place: `lat,lon`, `x,y` on planar data, a name, a street address, an id, a `geo:`
/// URI or a link to a map.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(with = "Written"))]
#[serde(untagged)]
#[non_exhaustive]
pub enum Where {
    /// As it would be typed.
    Text(String),
    /// Coordinates. On the Earth, `x` is the longitude and `y` the latitude.
    Position(Position),
    /// An end or a stop of an earlier answer: that place if the data has it there, and else its point.
    #[non_exhaustive]
    Place {
        /// Its id.
        id: String,
        /// Where it is.
        #[serde(flatten)]
        position: Position,
    },
}

/// One certain place, as text or as an object.
#[cfg(feature = "schema")]
#[derive(schemars::JsonSchema)]
#[schemars(untagged, rename = "Where")]
#[expect(dead_code, reason = "it is only described")]
enum Written {
    /// `lat,lon`, `x,y` on planar data, a name, a street address, an id, a `geo:` URI or a link to a map.
    Text(String),
    /// Coordinates, or an end or a stop of an earlier answer as it is.
    Object(End),
}

impl Where {
    /// As it would be typed.
    pub(crate) fn typed(&self) -> String {
        match *self {
            Self::Text(ref text) | Self::Place { id: ref text, .. } => text.clone(),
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

impl From<End> for Where {
    fn from(End { id, position, .. }: End) -> Self {
        id.map_or(Self::Position(position), |id| Self::Place { id, position })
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
        let expected =
            r#"expected a string, {"lat": …, "lon": …}, {"x": …, "y": …} or a place of an answer"#;
        let mut keys = match Value::deserialize(deserializer)? {
            Value::String(text) => return Ok(Self::Text(text)),
            Value::Object(keys) => keys,
            _ => return Err(D::Error::custom(expected)),
        };
        // All other keys of an answer's place only describe it. Beside bare coordinates, they are slips.
        let id = keys.get("id").and_then(Value::as_str).map(str::to_owned);
        keys.retain(|key, value| !value.is_null() && !POINT_KEYS.contains(&key.as_str()));
        if let Some(id) = id.as_ref().filter(|_| keys.len() == 1) {
            return Ok(Self::Text(id.clone()));
        }
        let is_sound = id.is_some() || keys.len() == 2;
        let position = Position::deserialize(Value::Object(keys)).ok().filter(|_| is_sound);
        let position = position.ok_or_else(|| D::Error::custom(expected))?;
        Ok(id.map_or(Self::Position(position), |id| Self::Place { id, position }))
    }
}

//! The words for what a line is.

/// How prominent a line is on a map. The order is from the most prominent down.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum Class {
    /// A motorway or trunk road.
    Motorway = 10,
    /// A main road.
    Primary = 20,
    /// A road between districts.
    Secondary = 30,
    /// A crossing by boat.
    Ferry = 40,
    /// An ordinary street.
    #[default]
    Local = 50,
    /// A driveway, alley or track.
    Service = 60,
    /// A footway, cycleway or stairs.
    Path = 70,
    /// A straight way across an open area, which maps do not draw.
    Crossing = 80,
}

impl Class {
    /// The class as a lowercase word, such as `primary`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Motorway => "motorway",
            Self::Primary => "primary",
            Self::Secondary => "secondary",
            Self::Ferry => "ferry",
            Self::Local => "local",
            Self::Service => "service",
            Self::Path => "path",
            Self::Crossing => "crossing",
        }
    }

    /// The discriminants are stored. They have gaps, so that new classes keep the order.
    pub(crate) fn from_code(code: u8) -> Self {
        [Self::Motorway, Self::Primary, Self::Secondary, Self::Ferry, Self::Local, Self::Service]
            .into_iter()
            .find(|&class| code <= class as u8)
            .unwrap_or(if code == Self::Crossing as u8 { Self::Crossing } else { Self::Path })
    }
}

/// Something about a line that holds for everyone. The discriminants are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum Feature {
    /// A flight of stairs.
    Steps = 1,
    /// It costs a fee.
    Toll = 2,
    /// A motorway or its ramp, on which nobody stops.
    Motorway = 4,
    /// It has no hard surface.
    Unpaved = 8,
    /// A part of a roundabout.
    Roundabout = 16,
    /// A road in a tunnel. It serves only the places on its own layer or level.
    Tunnel = 32,
    /// A bridge or a viaduct. It serves only the places on its own layer or level.
    Bridge = 64,
    /// A passage for people, in a building or under the ground. It serves the places along it.
    Indoor = 128,
    /// A slip road.
    Ramp = 256,
    /// Its slope is known to be more than 6%, whatever its heights say.
    Steep = 512,
    /// Its slope is known to be 6% or less.
    Gentle = 1024,
}

/// Which trips may use a line. The discriminants are stored.
///
/// A leg may leave stricter lines at its start and enter them at its end, but not pass through
/// them. Streets that can only be reached by a stricter line count as that strict.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum Access {
    /// All.
    #[default]
    Public = 0,
    /// Those that start, stop or end there, as in a car park.
    Destination = 1,
    /// Those that start or end there.
    Private = 2,
}

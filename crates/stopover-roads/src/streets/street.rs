//! What a line is, apart from where it runs.

use stopover_geo::Point;

use crate::Profile;

/// How prominent a line is on a map. The order is from the most prominent down.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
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
        }
    }

    /// The discriminants are stored. They have gaps, so that new classes keep the order.
    pub(crate) fn from_code(code: u8) -> Self {
        [Self::Motorway, Self::Primary, Self::Secondary, Self::Ferry, Self::Local, Self::Service]
            .into_iter()
            .find(|&class| code <= class as u8)
            .unwrap_or(Self::Path)
    }
}

/// A line's name and class, and who may travel along it how fast.
///
/// ```
/// use stopover_roads::{Class, Profile, Street};
///
/// // Two-way on foot and by bike, one-way at 30 km/h by car.
/// let street = Street::two_way(Class::Local).name("Mill Lane").speed(Profile::CAR, 8.3, 0.0);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Street {
    pub(super) name: String,
    pub(super) class: Class,
    pub(super) speeds: Vec<(Profile, [f32; 2])>,
}

impl Street {
    /// A street that nobody may use until it is given a [`speed`](Self::speed).
    pub fn closed(class: Class) -> Self {
        Self { name: String::new(), class, speeds: Vec::new() }
    }

    /// A street open in both directions: at 5 km/h on foot, 15 km/h by bike and 30 km/h by car.
    pub fn two_way(class: Class) -> Self {
        let speeds = [(Profile::FOOT, 5.0), (Profile::BIKE, 15.0), (Profile::CAR, 30.0)];
        speeds.into_iter().fold(Self::closed(class), |street, (profile, km_per_hour)| {
            street.speed(profile, km_per_hour / 3.6, km_per_hour / 3.6)
        })
    }

    /// Sets the name shown on maps.
    #[must_use]
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = name.into();
        self
    }

    /// Sets a profile's speeds along the line and against it, in metres (or planar units) per
    /// second. A speed of zero closes that direction.
    #[must_use]
    pub fn speed(mut self, profile: Profile, forward: f64, backward: f64) -> Self {
        self.speeds.retain(|&(other, _)| other != profile);
        self.speeds.push((profile, [forward as f32, backward as f32]));
        self
    }
}

/// A point of a line. Lines are joined where they have the same vertex.
///
/// A plain [`Point`] converts into a vertex that joins all others at its location.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Vertex {
    pub(super) id: i64,
    pub(super) point: Point,
}

impl Vertex {
    pub(super) const ANONYMOUS: i64 = i64::MIN;

    /// A vertex that stays apart from those with other ids at its location, as on a bridge.
    pub fn new(id: i64, point: Point) -> Self {
        Self { id, point }
    }

    /// Where the vertex is.
    pub fn point(self) -> Point {
        self.point
    }
}

impl From<Point> for Vertex {
    fn from(point: Point) -> Self {
        Self::new(Self::ANONYMOUS, point)
    }
}

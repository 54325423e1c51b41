//! Points, and the two ways of measuring between them.

use bytemuck::{Pod, Zeroable};

/// The Earth's mean radius in metres, used for every great-circle distance.
pub const EARTH_RADIUS: f64 = 6_371_008.8;

/// Planar coordinates stay below this, so that products of squared distances cannot overflow.
const PLANE_EXTENT: f64 = 1e15;

/// A location: `x` and `y` on a plane, or longitude and latitude in degrees.
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Point {
    x: f64,
    y: f64,
}

impl Point {
    /// A point on a plane. On the Earth, `x` is the longitude and `y` the latitude.
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// A point on the Earth, in degrees.
    pub const fn lat_lon(lat: f64, lon: f64) -> Self {
        Self { x: lon, y: lat }
    }

    /// The first planar coordinate.
    pub const fn x(self) -> f64 {
        self.x
    }

    /// The second planar coordinate.
    pub const fn y(self) -> f64 {
        self.y
    }

    /// The latitude in degrees: the same number as `y`.
    pub const fn lat(self) -> f64 {
        self.y
    }

    /// The longitude in degrees: the same number as `x`.
    pub const fn lon(self) -> f64 {
        self.x
    }
}

/// `x` and `y`, or longitude and latitude.
impl From<[f64; 2]> for Point {
    fn from([x, y]: [f64; 2]) -> Self {
        Self { x, y }
    }
}

/// `x` and `y`, or longitude and latitude.
impl From<(f64, f64)> for Point {
    fn from((x, y): (f64, f64)) -> Self {
        Self { x, y }
    }
}

impl From<Point> for [f64; 2] {
    fn from(point: Point) -> Self {
        [point.x, point.y]
    }
}

impl From<Point> for (f64, f64) {
    fn from(point: Point) -> Self {
        (point.x, point.y)
    }
}

/// Why two numbers are not a point of a [`Space`].
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum PointError {
    /// A coordinate is infinite or not a number.
    #[error("a coordinate is not a finite number")]
    NotFinite,
    /// The latitude is beyond a pole.
    #[error("latitude {0} is outside -90 to 90")]
    Latitude(f64),
    /// The longitude is beyond the antimeridian.
    #[error("longitude {0} is outside -180 to 180")]
    Longitude(f64),
    /// A planar coordinate is too large to measure with.
    #[error("coordinate {0:e} is outside -1e15 to 1e15; use a larger unit")]
    TooLarge(f64),
}

/// What a point's numbers mean, and so how far apart two points are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "lowercase")
)]
pub enum Space {
    /// Euclidean distance, in the coordinates' own unit.
    Plane,
    /// Great-circle distance in metres, between longitudes and latitudes.
    Sphere,
}

impl Space {
    /// Returns `point` if it lies in this space.
    ///
    /// # Errors
    /// When a coordinate is not finite or is out of range.
    #[inline]
    pub fn check(self, point: Point) -> Result<Point, PointError> {
        let largest = point.x.abs().max(point.y.abs());
        match self {
            _ if !point.x.is_finite() || !point.y.is_finite() => Err(PointError::NotFinite),
            Self::Sphere if point.y.abs() > 90.0 => Err(PointError::Latitude(point.y)),
            Self::Sphere if point.x.abs() > 180.0 => Err(PointError::Longitude(point.x)),
            Self::Plane if largest > PLANE_EXTENT => Err(PointError::TooLarge(largest)),
            _ => Ok(point),
        }
    }

    /// The length of the straightest way from `a` to `b`.
    #[inline]
    pub fn distance(self, a: Point, b: Point) -> f64 {
        self.embedded_distance(self.embed(a), self.embed(b))
    }

    /// The point as a vector. A chord between two vectors never exceeds the points' distance, and
    /// vectors have no seam at the antimeridian and no crowding at the poles.
    #[doc(hidden)]
    #[inline]
    pub fn embed(self, point: Point) -> [f64; 3] {
        match self {
            Self::Plane => [point.x, point.y, 0.0],
            Self::Sphere => on_sphere(sines(point)),
        }
    }

    /// [`Space::distance`] for points that are already embedded: the same value to the bit.
    #[doc(hidden)]
    #[inline]
    pub fn embedded_distance(self, a: [f64; 3], b: [f64; 3]) -> f64 {
        let [x, y, z] = sub(a, b);
        match self {
            Self::Plane => (x * x + y * y).sqrt(),
            Self::Sphere => {
                let squared = x * x + y * y + z * z;
                let u = squared * (0.25 / (EARTH_RADIUS * EARTH_RADIUS));
                if u < 4e-5 {
                    // Up to 80 km, the arcsine's series is exact to the last bit after four terms.
                    squared.sqrt() * (1.0 + u * (1.0 / 6.0 + u * (0.075 + u * (15.0 / 336.0))))
                } else {
                    long_arc(a, b)
                }
            }
        }
    }
}

/// The sine and the cosine of a latitude, and those of a longitude.
pub(crate) type Sines = [(f64, f64); 2];

#[inline]
pub(crate) fn sines(point: Point) -> Sines {
    [point.y.to_radians().sin_cos(), point.x.to_radians().sin_cos()]
}

#[inline]
pub(crate) fn on_sphere([(sin_lat, cos_lat), (sin_lon, cos_lon)]: Sines) -> Vector {
    [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat].map(|c| c * EARTH_RADIUS)
}

/// Unlike the haversine formula, this stays accurate between near-antipodes.
#[cold]
fn long_arc(a: Vector, b: Vector) -> f64 {
    2.0 * EARTH_RADIUS * norm(sub(a, b)).atan2(norm(add(a, b)))
}

/// A shorter vector has no direction, since its square is about to underflow.
pub(crate) const NO_LENGTH: f64 = 1e-150;

pub(crate) type Vector = [f64; 3];

#[inline]
pub(crate) fn add(a: Vector, b: Vector) -> Vector {
    [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
}

#[inline]
pub(crate) fn sub(a: Vector, b: Vector) -> Vector {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

#[inline]
pub(crate) fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

#[inline]
pub(crate) fn norm(a: Vector) -> f64 {
    dot(a, a).sqrt()
}

/// `a` at length 1, unless it is too short to have a direction.
pub(crate) fn unit(a: Vector) -> Option<Vector> {
    let length = norm(a);
    (length > NO_LENGTH).then(|| a.map(|c| c / length))
}

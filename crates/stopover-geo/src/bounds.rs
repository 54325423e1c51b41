//! Boxes of coordinates, and an order within one that keeps neighbours together.

use crate::{EARTH_RADIUS, Point, Space};

/// A box of coordinates, edges included. It never wraps: a box around points on both sides of the
/// antimeridian spans all the longitudes between them.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Bounds {
    min: Point,
    max: Point,
}

impl Bounds {
    /// The box with these two opposite corners.
    pub fn new(a: Point, b: Point) -> Self {
        Self { min: a, max: a }.including(b)
    }

    /// The smallest box around `points`, or `None` if there are none.
    pub fn around(points: impl IntoIterator<Item = Point>) -> Option<Self> {
        let mut points = points.into_iter();
        let first = points.next()?;
        Some(points.fold(Self { min: first, max: first }, Self::including))
    }

    /// This box, grown to hold `point`.
    #[must_use]
    pub fn including(self, point: Point) -> Self {
        Self {
            min: Point::new(self.min.x().min(point.x()), self.min.y().min(point.y())),
            max: Point::new(self.max.x().max(point.x()), self.max.y().max(point.y())),
        }
    }

    /// The south-west corner.
    pub fn min(self) -> Point {
        self.min
    }

    /// The north-east corner.
    pub fn max(self) -> Point {
        self.max
    }

    /// The middle of the box.
    pub fn centre(self) -> Point {
        Point::new(self.min.x().midpoint(self.max.x()), self.min.y().midpoint(self.max.y()))
    }

    /// Whether `point` lies in the box.
    pub fn contains(self, point: Point) -> bool {
        self.intersects(Self { min: point, max: point })
    }

    /// Whether the two boxes share a point.
    pub fn intersects(self, other: Self) -> bool {
        self.min.x() <= other.max.x()
            && other.min.x() <= self.max.x()
            && self.min.y() <= other.max.y()
            && other.min.y() <= self.max.y()
    }

    /// The middle of the box, and a distance from it that no point of the box exceeds.
    #[doc(hidden)]
    pub fn ball(self, space: Space) -> (Point, f64) {
        let diagonal = (self.max.x() - self.min.x()).hypot(self.max.y() - self.min.y());
        // No degree is longer than one of a great circle.
        let diagonal =
            if space == Space::Sphere { diagonal.to_radians() * EARTH_RADIUS } else { diagonal };
        (self.centre(), diagonal / 2.0)
    }

    /// Where `point` lies in the square on the box's longer side, from 0 to 1 on each axis.
    pub(crate) fn fraction(self, point: Point) -> [f64; 2] {
        let side = (self.max.x() - self.min.x()).max(self.max.y() - self.min.y());
        let side = side.max(f64::MIN_POSITIVE);
        [(point.x() - self.min.x()) / side, (point.y() - self.min.y()) / side]
    }
}

/// The position of `point` along a Hilbert curve that fills `bounds`.
pub fn hilbert_key(bounds: Bounds, point: Point) -> u64 {
    let [x, y] = bounds.fraction(point).map(|c| (c * f64::from(u32::MAX)) as u32);
    fast_hilbert::xy2h(x, y, 32)
}

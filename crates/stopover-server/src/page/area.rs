//! The part of the world that the page asks for, and the grid that its shapes are sent on.

use serde::Deserialize;
use stopover::{Bounds, Point, Space};
use stopover_geo::EARTH_RADIUS;

use crate::reply::failure::Failure;

/// Coordinates are sent as whole steps, so many to a pixel.
pub(super) const STEPS: i64 = 4;

const MAX_PIXELS: u32 = 8192;
const MAX_DEGREES: f64 = 720.0;

/// On the Earth, `west` and `east` may lie beyond the antimeridian.
#[derive(Clone, Copy, Deserialize)]
pub(super) struct Area {
    west: f64,
    south: f64,
    east: f64,
    north: f64,
    /// In pixels.
    width: u32,
    height: u32,
}

impl Area {
    pub(super) fn check(self, space: Space) -> Result<Self, Failure> {
        let is_side = |side: f64| side.is_finite() && side > 0.0;
        let fault = if !is_side(self.east - self.west) || !is_side(self.north - self.south) {
            "west and south must be less than east and north".to_owned()
        } else if [self.width, self.height].iter().any(|side| !(1..=MAX_PIXELS).contains(side)) {
            format!("a map's width and height must be from 1 to {MAX_PIXELS} pixels")
        } else if space == Space::Sphere
            && (self.east - self.west > MAX_DEGREES || self.south < -90.0 || self.north > 90.0)
        {
            format!("a map may span {MAX_DEGREES} degrees of longitude, and must end at the poles")
        } else {
            return Ok(self);
        };
        Err(Failure::invalid(None, fault))
    }

    pub(super) fn bounds(self) -> Bounds {
        self.turned(0.0)
    }

    fn turned(self, by: f64) -> Bounds {
        Bounds::new(Point::new(self.west + by, self.south), Point::new(self.east + by, self.north))
    }

    /// The area and, on the Earth, its copies one turn to the west and east.
    pub(super) fn copies(self, space: Space) -> impl Iterator<Item = Bounds> {
        let turns: &[f64] = if space == Space::Sphere { &[0.0, -360.0, 360.0] } else { &[0.0] };
        turns.iter().map(move |&turn| self.turned(turn))
    }

    /// The degrees of latitude to a pixel.
    pub(super) fn pixel(self) -> f64 {
        (self.north - self.south) / f64::from(self.height)
    }

    /// The metres to a pixel. A plane has no known scale, and counts as seen from close up.
    pub(super) fn resolution(self, space: Space) -> f64 {
        if space == Space::Sphere { self.pixel().to_radians() * EARTH_RADIUS } else { 0.0 }
    }

    /// The steps from the south-west corner of `copy` to `point`.
    pub(super) fn cell(self, copy: Bounds, point: Point) -> [i64; 2] {
        let x = (point.x() - copy.min().x()) / (self.east - self.west) * f64::from(self.width);
        let y = (point.y() - self.south) / self.pixel();
        // Far outside, only the direction matters.
        [x, y].map(|pixels| (pixels * STEPS as f64).clamp(-1e15, 1e15).round() as i64)
    }

    /// The cell of a point, if that lies in the area.
    pub(super) fn find(self, space: Space, point: Point) -> Option<[i64; 2]> {
        self.copies(space).find(|copy| copy.contains(point)).map(|copy| self.cell(copy, point))
    }
}

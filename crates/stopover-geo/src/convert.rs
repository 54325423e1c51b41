//! Conversions to and from the types of `geo-types`.

use geo_types::{Coord, Rect};

use crate::{Bounds, Point};

impl From<Coord> for Point {
    fn from(coord: Coord) -> Self {
        Self::new(coord.x, coord.y)
    }
}

impl From<geo_types::Point> for Point {
    fn from(point: geo_types::Point) -> Self {
        point.0.into()
    }
}

impl From<Point> for Coord {
    fn from(point: Point) -> Self {
        Self { x: point.x(), y: point.y() }
    }
}

impl From<Point> for geo_types::Point {
    fn from(point: Point) -> Self {
        Self(point.into())
    }
}

impl From<Rect> for Bounds {
    fn from(rect: Rect) -> Self {
        Self::new(rect.min().into(), rect.max().into())
    }
}

impl From<Bounds> for Rect {
    fn from(bounds: Bounds) -> Self {
        Self::new(bounds.min(), bounds.max())
    }
}

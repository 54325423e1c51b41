//! Any geometry, reduced to the one point that stands for it.

use stopover_geo::{Centroid, Point, Space};

/// The end of every message about coordinates that can be read in two ways.
pub(crate) const DEGREES_OR_PLANAR: &str =
    "give --coordinates degrees (x is the longitude) or --coordinates planar";

#[derive(Debug, Default)]
pub(crate) struct Shape {
    pub(crate) points: Vec<Point>,
    pub(crate) lines: Vec<Vec<Point>>,
    /// Each is an outer ring followed by its holes.
    pub(crate) polygons: Vec<Vec<Vec<Point>>>,
}

impl Shape {
    pub(crate) fn vertices(&self) -> impl Iterator<Item = Point> {
        let rings = self.polygons.iter().flatten();
        self.points.iter().chain(self.lines.iter().chain(rings).flatten()).copied()
    }

    /// The centre of mass. The error is a reason to skip the shape.
    pub(crate) fn centre(&self, space: Space) -> Result<Point, &'static str> {
        if self.vertices().any(|point| space.check(point).is_err()) {
            return Err("location out of range");
        }
        let mut centroid = Centroid::new(space);
        self.points.iter().for_each(|&point| centroid.add_point(point));
        self.lines.iter().for_each(|line| centroid.add_line(line));
        for (outer, holes) in self.polygons.iter().filter_map(|rings| rings.split_first()) {
            centroid.add_ring(outer);
            holes.iter().for_each(|hole| centroid.add_hole(hole));
        }
        centroid.point().ok_or("no location")
    }
}

pub(crate) fn fits_degrees(point: Point) -> bool {
    Space::Sphere.check(point).is_ok()
}

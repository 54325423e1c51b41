//! Any geometry, reduced to the one point that stands for it.

use geo_traits::{
    CoordTrait, GeometryCollectionTrait, GeometryTrait, GeometryType, LineStringTrait,
    MultiLineStringTrait, MultiPointTrait, MultiPolygonTrait, PointTrait, PolygonTrait,
};
use stopover_geo::{Centroid, Point, Space};

#[derive(Debug, Default)]
pub(crate) struct Shape {
    pub(crate) points: Vec<Point>,
    pub(crate) lines: Vec<Vec<Point>>,
    /// Each is an outer ring followed by its holes.
    pub(crate) polygons: Vec<Vec<Vec<Point>>>,
}

impl From<Point> for Shape {
    fn from(point: Point) -> Self {
        Self { points: vec![point], ..Self::default() }
    }
}

impl Shape {
    /// From parsed WKT or WKB.
    pub(crate) fn of(geometry: &impl GeometryTrait<T = f64>) -> Self {
        let mut shape = Self::default();
        shape.add(geometry);
        shape
    }

    fn add(&mut self, geometry: &impl GeometryTrait<T = f64>) {
        match geometry.as_type() {
            GeometryType::Point(one) => self.points.extend(one.coord().map(point)),
            GeometryType::MultiPoint(many) => {
                self.points.extend(many.points().filter_map(|one| one.coord().map(point)));
            }
            GeometryType::LineString(one) => self.lines.push(line(one)),
            GeometryType::MultiLineString(many) => {
                self.lines.extend(many.line_strings().map(|one| line(&one)));
            }
            GeometryType::Polygon(one) => self.polygons.push(rings(one)),
            GeometryType::MultiPolygon(many) => {
                self.polygons.extend(many.polygons().map(|one| rings(&one)))
            }
            GeometryType::GeometryCollection(all) => {
                all.geometries().for_each(|one| self.add(&one))
            }
            // Neither format has these.
            GeometryType::Rect(_) | GeometryType::Triangle(_) | GeometryType::Line(_) => {}
        }
    }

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

fn point(coord: impl CoordTrait<T = f64>) -> Point {
    Point::new(coord.x(), coord.y())
}

fn line(line: &impl LineStringTrait<T = f64>) -> Vec<Point> {
    line.coords().map(point).collect()
}

fn rings(polygon: &impl PolygonTrait<T = f64>) -> Vec<Vec<Point>> {
    polygon.exterior().into_iter().chain(polygon.interiors()).map(|ring| line(&ring)).collect()
}

pub(crate) fn swapped(point: Point) -> Point {
    Point::new(point.y(), point.x())
}

pub(crate) fn fits_degrees(point: Point) -> bool {
    Space::Sphere.check(point).is_ok()
}

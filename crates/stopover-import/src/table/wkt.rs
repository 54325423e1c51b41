//! Shapes in well-known text.

use std::str::FromStr;

use stopover_geo::Point;
use wkt::Wkt;
use wkt::types::{Coord, LineString, Polygon};

use crate::MAX_NESTING;
use crate::shape::Shape;

/// Parses WKT, with or without PostGIS's `SRID=4326;` before it. The error is a reason to skip.
pub(super) fn parse(cell: &str) -> Result<Shape, &'static str> {
    let text = cell.split_once(';').map_or(cell, |(_, text)| text);
    // The parser recurses into collections.
    let mut depth = 0_usize;
    for byte in text.bytes() {
        depth = (depth + usize::from(byte == b'(')).saturating_sub(usize::from(byte == b')'));
        if depth > MAX_NESTING {
            return Err("WKT nested deeper than the limit of 64");
        }
    }
    let mut shape = Shape::default();
    add(&Wkt::from_str(text).map_err(|_| "location is not valid WKT")?, &mut shape);
    Ok(shape)
}

fn add(geometry: &Wkt<f64>, shape: &mut Shape) {
    let point = |coord: &Coord<f64>| Point::new(coord.x, coord.y);
    let line = |line: &LineString<f64>| line.coords().iter().map(point).collect::<Vec<_>>();
    let polygon = |polygon: &Polygon<f64>| polygon.rings().iter().map(line).collect::<Vec<_>>();
    match geometry {
        Wkt::Point(one) => shape.points.extend(one.coord().map(point)),
        Wkt::MultiPoint(many) => {
            shape.points.extend(many.points().iter().filter_map(|one| one.coord()).map(point));
        }
        Wkt::LineString(one) => shape.lines.push(line(one)),
        Wkt::MultiLineString(many) => shape.lines.extend(many.line_strings().iter().map(line)),
        Wkt::Polygon(one) => shape.polygons.push(polygon(one)),
        Wkt::MultiPolygon(many) => shape.polygons.extend(many.polygons().iter().map(polygon)),
        Wkt::GeometryCollection(all) => all.geometries().iter().for_each(|one| add(one, shape)),
    }
}

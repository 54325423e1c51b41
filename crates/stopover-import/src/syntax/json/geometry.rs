//! GeoJSON's geometries.

use stopover_geo::Point;

use super::value::Json;
use crate::gather::shape::Shape;

/// Whether the value is meant as a geometry, sound or not.
pub(crate) fn is_geometry(value: &Json) -> bool {
    let kinds =
        "point multipoint linestring multilinestring polygon multipolygon geometrycollection";
    (value.has("coordinates") || value.has("geometries"))
        && kind(value).is_some_and(|own| kinds.split(' ').any(|known| known == own))
}

/// Takes the coordinates out of a geometry. The error is a reason to skip it.
pub(crate) fn take_shape(geometry: &mut Json) -> Result<Shape, &'static str> {
    if geometry.is_null() {
        return Err("no location");
    }
    let mut shape = Shape::default();
    add(geometry, &mut shape).ok_or("geometry is not valid GeoJSON")?;
    Ok(shape)
}

fn kind(geometry: &Json) -> Option<String> {
    Some(geometry.get("type").text()?.trim().to_ascii_lowercase())
}

fn add(geometry: &mut Json, shape: &mut Shape) -> Option<()> {
    let coordinates = geometry.take("coordinates");
    match kind(geometry)?.as_str() {
        "point" => shape.points.push(coordinates.point()?),
        "multipoint" if shape.points.is_empty() => shape.points = line(coordinates)?,
        "multipoint" => shape.points.extend(line(coordinates)?),
        "linestring" => shape.lines.push(line(coordinates)?),
        "multilinestring" => shape.lines.extend(lines(coordinates)?),
        "polygon" => shape.polygons.push(lines(coordinates)?),
        "multipolygon" => shape.polygons.extend(each(coordinates, lines)?),
        "geometrycollection" => {
            each(geometry.take("geometries"), |mut part| add(&mut part, shape))?;
        }
        _ => return None,
    }
    Some(())
}

fn line(positions: Json) -> Option<Vec<Point>> {
    match positions {
        Json::Line(points) => Some(points),
        list => each(list, |position| position.point()),
    }
}

fn lines(lines: Json) -> Option<Vec<Vec<Point>>> {
    each(lines, line)
}

fn each<T>(list: Json, read: impl FnMut(Json) -> Option<T>) -> Option<Vec<T>> {
    let Json::List(items) = list else { return None };
    items.into_iter().map(read).collect()
}

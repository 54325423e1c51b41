//! The geometry and the properties of one feature.

use serde_json::Value;
use stopover_geo::Point;

use crate::shape::Shape;
use crate::{aliases, text};

/// The shape of a feature or a bare geometry. The error is a reason to skip it.
pub(super) fn shape(feature: &Value) -> Result<Shape, &'static str> {
    let is_bare = feature.get("coordinates").or(feature.get("geometries")).is_some();
    let geometry = if is_bare { feature } else { &feature["geometry"] };
    if geometry.is_null() {
        return Err("no location");
    }
    let mut shape = Shape::default();
    add(geometry, &mut shape).ok_or("geometry is not valid GeoJSON")?;
    Ok(shape)
}

fn add(geometry: &Value, shape: &mut Shape) -> Option<()> {
    let coordinates = &geometry["coordinates"];
    match geometry["type"].as_str()?.trim().to_ascii_lowercase().as_str() {
        "point" => shape.points.push(point(coordinates)?),
        "multipoint" => shape.points.extend(line(coordinates)?),
        "linestring" => shape.lines.push(line(coordinates)?),
        "multilinestring" => shape.lines.extend(lines(coordinates)?),
        "polygon" => shape.polygons.push(lines(coordinates)?),
        "multipolygon" => shape.polygons.extend(each(coordinates, lines)?),
        "geometrycollection" => {
            geometry["geometries"].as_array()?.iter().try_for_each(|part| add(part, shape))?;
        }
        _ => return None,
    }
    Some(())
}

fn point(position: &Value) -> Option<Point> {
    let number = |value: &Value| value.as_f64().or_else(|| value.as_str()?.trim().parse().ok());
    Some(Point::new(number(&position[0])?, number(&position[1])?))
}

fn line(positions: &Value) -> Option<Vec<Point>> {
    each(positions, point)
}

fn lines(lines: &Value) -> Option<Vec<Vec<Point>>> {
    each(lines, line)
}

fn each<T>(array: &Value, read: fn(&Value) -> Option<T>) -> Option<Vec<T>> {
    array.as_array()?.iter().map(read).collect()
}

/// A feature's own id, or else its `id` or `@id` property, and its other properties.
pub(super) fn id_and_attributes(feature: &Value) -> (Option<String>, Vec<(String, String)>) {
    let mut attributes = Vec::new();
    if feature["properties"].is_object() {
        flatten("", &feature["properties"], &mut attributes);
    }
    let id = scalar(&feature["id"]).or_else(|| {
        let at = attributes.iter().position(|(key, _)| key == "id" || key == "@id")?;
        Some(attributes.remove(at).1)
    });
    let copies: Vec<_> = aliases::stand_ins(attributes.iter().map(|(key, _)| key.as_str()))
        .map(|(key, at)| (key.to_owned(), attributes[at].1.clone()))
        .filter(|(_, value)| value.parse::<f64>().is_err())
        .collect();
    attributes.extend(copies);
    (id, attributes)
}

/// Writes nested values as OpenStreetMap would: `addr:street` for objects, `a;b` for lists.
fn flatten(key: &str, value: &Value, attributes: &mut Vec<(String, String)>) {
    let text = match value {
        Value::Object(members) => {
            for (name, member) in members {
                let name = text::tidy(name).to_lowercase();
                // Converters from OpenStreetMap keep the tags in an object of their own.
                let is_top = key.is_empty() || key == "tags";
                flatten(&if is_top { name } else { format!("{key}:{name}") }, member, attributes);
            }
            return;
        }
        Value::Array(items) => {
            let items: Vec<_> = items.iter().filter_map(scalar).collect();
            (!items.is_empty()).then(|| items.join(";"))
        }
        value => scalar(value),
    };
    attributes.extend(text.map(|text| (key.to_owned(), text)));
}

fn scalar(value: &Value) -> Option<String> {
    match value {
        Value::Null => None,
        Value::String(text) => Some(text::tidy(text).into_owned()).filter(|text| !text.is_empty()),
        value => Some(value.to_string()),
    }
}

//! GeoJSON, as in RFC 7946. Features have the keys of the JSON answer as their properties, and the
//! collection has the rest as foreign members.

use serde::Serialize;
use serde_json::{Map, Value, json};
use stopover_geo::{Point, Space};

use super::course;
use crate::{Answer, Error, Leg, Position, SearchAnswer};

pub(super) fn route(answer: &Answer) -> Result<String, Error> {
    let mut features = Vec::new();
    if answer.has_route() {
        // Lines come first, so that viewers draw the points over them.
        for (number, leg) in (1..).zip(&answer.legs) {
            let (line, has_heights) = line(leg);
            let mut feature = feature(line, json!({"role": "leg", "number": number}), leg)?;
            feature.properties.retain(|key, _| !has_heights || key != "heights");
            features.push(feature);
        }
        features.push(feature(point(answer.from.position), json!({"role": "from"}), &answer.from)?);
        if let Some(parking) = &answer.parking {
            features.push(feature(
                point(parking.place.position),
                json!({"role": "parking"}),
                parking,
            )?);
        }
        for (number, stop) in (1..).zip(&answer.stops) {
            let role = json!({"role": "stop", "number": number});
            features.push(feature(point(stop.place.position), role, stop)?);
        }
        if !answer.open_end {
            features.push(feature(point(answer.to.position), json!({"role": "to"}), &answer.to)?);
        }
    }
    collection(features, without(answer, &["from", "to", "parking", "stops", "legs", "timing"])?)
}

pub(super) fn search(answer: &SearchAnswer) -> Result<String, Error> {
    let features = (1..).zip(&answer.places).map(|(number, found)| {
        feature(point(found.place.position), json!({"role": "place", "number": number}), found)
    });
    collection(features.collect::<Result<_, _>>()?, without(answer, &["places"])?)
}

type Object = Map<String, Value>;

fn collection(features: Vec<Feature>, members: Object) -> Result<String, Error> {
    #[derive(Serialize)]
    #[serde(tag = "type")]
    struct FeatureCollection {
        #[serde(flatten)]
        members: Object,
        features: Vec<Feature>,
    }
    super::json::line(&FeatureCollection { members, features })
}

#[derive(Serialize)]
#[serde(tag = "type")]
struct Feature {
    properties: Object,
    geometry: Value,
}

fn feature(geometry: Value, role: Value, figures: &impl Serialize) -> Result<Feature, Error> {
    let mut properties = without(figures, &["lat", "lon", "geometry"])?;
    properties.extend(without(&role, &[])?);
    Ok(Feature { properties, geometry })
}

fn without(value: &impl Serialize, keys: &[&str]) -> Result<Object, Error> {
    let object = serde_json::to_value(value).and_then(serde_json::from_value);
    let mut object: Object = object.map_err(Error::data)?;
    object.retain(|key, _| !keys.contains(&key.as_str()));
    Ok(object)
}

fn point(position: Position) -> Value {
    json!({"type": "Point", "coordinates": coordinates(position.point())})
}

/// A leg's geometry, and whether its heights are in it. They are if each position has one.
fn line(leg: &Leg) -> (Value, bool) {
    let parts = course::cut(&course::points(Space::Sphere, leg));
    let parts: Vec<Vec<_>> =
        parts.into_iter().map(|part| part.into_iter().map(coordinates).collect()).collect();
    let heights =
        leg.heights.as_ref().and_then(|all| all.iter().copied().collect::<Option<Vec<_>>>());
    match (parts.as_slice(), heights) {
        ([only], Some(heights)) if heights.len() == only.len() => {
            let positions: Vec<_> =
                only.iter().zip(heights).map(|(&[x, y], z)| [x, y, z]).collect();
            (json!({"type": "LineString", "coordinates": positions}), true)
        }
        ([only], _) => (json!({"type": "LineString", "coordinates": only}), false),
        _ => (json!({"type": "MultiLineString", "coordinates": parts}), false),
    }
}

/// Seven decimals are a centimetre, and all that OpenStreetMap has.
fn coordinates(point: Point) -> [f64; 2] {
    [point.lon(), point.lat()].map(|degrees| (degrees * 1e7).round() / 1e7)
}

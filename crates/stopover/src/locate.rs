//! From what was typed for an end to a point.

use stopover_geo::{PlaceId, Point, Space};
use stopover_search::Located;

use crate::data::Data;
use crate::request::{parse_compass, parse_point};
use crate::units::Units;
use crate::{End, Error, ErrorCode, Position, Where};

/// Finds the point that `field` of a request stands for, with a note if it is far from the data.
pub(crate) fn locate(
    data: &Data,
    place: &Where,
    field: &str,
    notes: &mut Vec<String>,
) -> Result<End, Error> {
    let space = data.space();
    let point = match place {
        Where::Position(Position::Geographic { .. }) if space == Space::Plane => {
            return Err(Error::invalid(field, "the data is planar; give x and y, not lat and lon"));
        }
        Where::Position(position) => position.point(),
        Where::Text(text)
            if space == Space::Sphere
                && let Some(point) = parse_compass(text) =>
        {
            point
        }
        Where::Text(text) => {
            match parse_point(text).map_err(|message| Error::invalid(field, message))? {
                Some([x, y]) if space == Space::Plane => Point::new(x, y),
                Some([lat, lon]) => Point::lat_lon(lat, lon),
                None => return named(data, text).map_err(|error| error.in_field(field)),
            }
        }
    };
    space
        .check(point)
        .map_err(|fault| Error::invalid(field, format!("{fault}{}", swap_hint(data, point))))?;
    if let Some(distance) = far_outside(data, point) {
        let (at, distance) = (coordinates(data, point), Units::of(space).length(distance));
        notes.push(format!("{at} lies {distance} outside the data{}", swap_hint(data, point)));
    }
    Ok(End {
        position: Position::new(space, point),
        id: None,
        name: None,
        kind: None,
        off_network: None,
    })
}

fn named(data: &Data, text: &str) -> Result<End, Error> {
    match data.index.locate(text) {
        Located::Place(place) => Ok(end_at(data, place)),
        Located::Ambiguous(places) => {
            let choice = |&place: &PlaceId| {
                let End { position, id, name, kind, .. } = end_at(data, place);
                let details = [name, kind, data.index.address(place), id];
                let mut details: Vec<_> = details.into_iter().flatten().collect();
                details.dedup();
                format!("\n  {}  {}", coordinates(data, position.point()), details.join(", "))
            };
            let choices: String = places.iter().map(choice).collect();
            let message = format!(
                "{text:?} fits several places; give the address or the point of one:{choices}"
            );
            Err(Error::new(ErrorCode::AmbiguousPlace, message))
        }
        _ => {
            let form = if data.space() == Space::Plane { "x,y" } else { "lat,lon" };
            let words = text.split_whitespace();
            let street = words.filter(|word| !word.starts_with(|c: char| c.is_ascii_digit()));
            let street = street.collect::<Vec<_>>().join(" ");
            let other = if street != text && data.index.locate(&street) != Located::Nowhere {
                format!("{street:?} without the number")
            } else {
                "another".to_owned()
            };
            let message = format!(
                "no place has the name or address {text:?}; try {other}, or give a point as {form}"
            );
            Err(Error::new(ErrorCode::UnknownPlace, message))
        }
    }
}

fn end_at(data: &Data, id: PlaceId) -> End {
    let place = data.places().get(id);
    End {
        position: Position::new(data.space(), place.point()),
        id: Some(place.id().to_owned()),
        name: place.name().map(str::to_owned).or_else(|| data.index.address(id)),
        kind: data.index.kind(id).map(Into::into),
        off_network: None,
    }
}

/// A point as it would be typed.
pub(crate) fn coordinates(data: &Data, point: Point) -> String {
    Units::of(data.space()).point(point)
}

/// The distance from `point` to the data's box, if that is long for a box of its size.
fn far_outside(data: &Data, point: Point) -> Option<f64> {
    let (space, bounds) = (data.space(), data.bounds()?);
    let (low, high) = (bounds.min(), bounds.max());
    let nearest =
        Point::new(point.x().max(low.x()).min(high.x()), point.y().max(low.y()).min(high.y()));
    let least = if space == Space::Sphere { 5000.0 } else { 0.0 };
    Some(space.distance(point, nearest))
        .filter(|&distance| distance > space.distance(low, high).max(least))
}

/// The end of a message about a point that would lie in the data with its numbers swapped.
pub(crate) fn swap_hint(data: &Data, point: Point) -> String {
    let (space, swapped) = (data.space(), Point::new(point.y(), point.x()));
    let is_near = |point| space.check(point).is_ok() && far_outside(data, point).is_none();
    if is_near(point) || !is_near(swapped) {
        return String::new();
    }
    let names = if space == Space::Sphere { "latitude and longitude" } else { "x and y" };
    format!("; if you swap {names}, {} lands inside the data", coordinates(data, swapped))
}

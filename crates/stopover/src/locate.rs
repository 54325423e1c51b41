//! From what was typed for an end or a fixed stop to a point.

use stopover_geo::{PlaceId, Point, Space};
use stopover_search::{Link, Located, Options};

use crate::data::loaded::Data;
use crate::request::{parse_compass, parse_labelled, parse_point};
use crate::terms::units::Units;
use crate::{End, Error, ErrorCode, Notice, Position, Where};

const PLANAR: &str = "the data is planar; give x and y, not lat and lon";
const VIA: &str = "for any place that matches it, use --via";

/// Somewhere that a request names.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Spot {
    /// As answers show it. It lies in the data's space.
    pub(crate) end: End,
    /// `None` for bare coordinates.
    pub(crate) place: Option<PlaceId>,
    /// Whether the place only marks a house that was named by its address.
    pub(crate) is_address: bool,
}

/// Finds the point that `field` of a request stands for, with a note if it is far from the data.
pub(crate) fn locate(
    data: &Data,
    place: &Where,
    field: &str,
    notes: &mut Vec<Notice>,
) -> Result<Spot, Error> {
    let space = data.space();
    let point = match place {
        Where::Position(Position::Geographic { .. }) if space == Space::Plane => {
            return Err(Error::invalid(field, PLANAR));
        }
        Where::Position(position) => position.point(),
        Where::Text(text) => match typed_point(space, text) {
            Ok(Some(point)) => point,
            Err(message) if data.index.with_id(text.trim()).is_empty() => {
                return Err(Error::invalid(field, message));
            }
            _ => return named(data, text, field, notes).map_err(|error| error.in_field(field)),
        },
    };
    space
        .check(point)
        .map_err(|fault| Error::invalid(field, format!("{fault}{}", swap_hint(data, point))))?;
    if let Some(distance) = far_outside(data, point) {
        let (at, distance) = (coordinates(data, point), Units::of(space).length(distance));
        let message = format!("{at} lies {distance} outside the data{}", swap_hint(data, point));
        let notice = Notice::new("outside_data", message).in_field(field);
        notes.push(notice.with("point", at).with("distance", distance));
    }
    let (id, name, kind, address, off_network) = Default::default();
    let end = End { position: Position::new(space, point), id, name, kind, address, off_network };
    Ok(Spot { end, place: None, is_address: false })
}

/// The point that a text gives, or `None` if it may be a name.
fn typed_point(space: Space, text: &str) -> Result<Option<Point>, String> {
    let on_earth = match Link::parse(text) {
        Some(Link::Point(point)) => Some(point),
        Some(Link::Opaque) => {
            return Err(format!(
                "{text:?} holds no coordinates, and links are never fetched; open it, and give \
                 the address that it leads to"
            ));
        }
        _ => spelled_point(space, text),
    };
    match (on_earth, space) {
        (Some(_), Space::Plane) => Err(PLANAR.to_owned()),
        (Some(point), _) => Ok(Some(point)),
        (None, Space::Plane) => Ok(parse_point(text)?.map(|[x, y]| Point::new(x, y))),
        (None, _) => Ok(parse_point(text)?.map(|[lat, lon]| Point::lat_lon(lat, lon))),
    }
}

/// A point on the Earth that says which number is which.
fn spelled_point(space: Space, text: &str) -> Option<Point> {
    parse_labelled(text).or_else(|| parse_compass(text).filter(|_| space == Space::Sphere))
}

/// Whether a stop's text is a point or a link, and so no query.
pub(crate) fn is_point_or_link(data: &Data, text: &str) -> bool {
    // "7 11" is a shop, and a table may have numbers for its kinds.
    let is_kind = |part: &str| data.index.kinds().iter().any(|(kind, _)| *kind == part.trim());
    let is_pair = || text.contains([',', ';', '.']) && !text.split(',').all(is_kind);
    Link::parse(text).is_some()
        || match parse_point(text) {
            Ok(Some(_)) => is_pair(),
            _ => data.space() != Space::Plane && spelled_point(data.space(), text).is_some(),
        }
}

fn named(data: &Data, text: &str, field: &str, notes: &mut Vec<Notice>) -> Result<Spot, Error> {
    let is_stop = field == "query";
    let (located, remarks, is_address) = data.index.locate_house(text);
    match located {
        Located::Place(place) => {
            notes.extend(remarks.iter().map(|note| Notice::of_query(note, field)));
            let is_kind = |&(kind, count): &(&str, _)| count > 1 && kind.eq_ignore_ascii_case(text);
            if is_stop && data.index.kinds().iter().any(is_kind) {
                let message = format!("{text:?} was taken as one place's name; {VIA}");
                notes.push(Notice::new("kind_as_name", message).with("typed", text));
            }
            Ok(Spot { end: end_at(data, place), place: Some(place), is_address })
        }
        Located::Ambiguous(places) if is_stop && is_query(data, text) => {
            Err(choose(data, &format!("{text:?} fits several places; {VIA}, or"), &places))
        }
        Located::Ambiguous(places) => Err(ambiguous(data, text, &places)),
        _ if is_stop && remarks.is_empty() && is_query(data, text) => Err(Error::new(
            ErrorCode::UnknownPlace,
            format!("no place has the name or address {text:?}; {VIA}"),
        )),
        _ => {
            let form = if data.space() == Space::Plane { "x,y" } else { "lat,lon" };
            let elsewhere = |note| format!("{note}; check the town");
            let why = remarks.first().map_or_else(|| unknown(data, text), elsewhere);
            Err(Error::new(ErrorCode::UnknownPlace, format!("{why}, or give a point as {form}")))
        }
    }
}

/// Whether the text finds places as a query.
fn is_query(data: &Data, text: &str) -> bool {
    let matcher = |query| data.index.prepare(&query, &Options::new().certain(true)).ok();
    text.parse().ok().and_then(matcher).is_some_and(|matcher| !matcher.is_empty())
}

fn unknown(data: &Data, text: &str) -> String {
    if let Some(Link::Element(id)) = Link::parse(text) {
        return format!("no place in the data has the id {id}; try its name");
    }
    let words = text.split_whitespace();
    let street = words.filter(|word| !word.starts_with(|c: char| c.is_ascii_digit()));
    let street = street.collect::<Vec<_>>().join(" ");
    let other = if street != text && data.index.locate(&street) != Located::Nowhere {
        format!("{street:?} without the number")
    } else {
        "another".to_owned()
    };
    format!("no place has the name or address {text:?}; try {other}")
}

/// The refusal of a text that fits all of `places`.
pub(crate) fn ambiguous(data: &Data, text: &str, places: &[PlaceId]) -> Error {
    choose(data, &format!("{text:?} fits several places;"), places)
}

/// A refusal that begins with `lead`, and lists the places to choose among.
fn choose(data: &Data, lead: &str, places: &[PlaceId]) -> Error {
    let choices: Vec<_> = places.iter().map(|&place| end_at(data, place)).collect();
    let line = |(choice, &place): (&End, &PlaceId)| {
        let End { position, id, name, kind, address, .. } = choice;
        let place = data.places().get(place);
        let town = place.attribute("addr:city").or_else(|| place.attribute("city"));
        let details = [name.as_deref(), kind.as_deref(), address.as_deref(), town, id.as_deref()];
        let mut details: Vec<_> = details.into_iter().flatten().collect();
        details.dedup();
        format!("\n  {}  {}", coordinates(data, position.point()), details.join(", "))
    };
    let lines: String = choices.iter().zip(places).map(line).collect();
    let has_own_ids = choices.windows(2).any(|pair| pair[0].id != pair[1].id);
    let id = if has_own_ids { "the id, " } else { "" };
    let message = format!("{lead} give {id}the address or the point of one:{lines}");
    Error::ambiguous(message, choices)
}

fn end_at(data: &Data, id: PlaceId) -> End {
    let place = data.places().get(id);
    End {
        position: Position::new(data.space(), place.point()),
        id: Some(place.id().to_owned()),
        name: place.name().map(str::to_owned).or_else(|| data.index.address(id)),
        kind: data.index.kind(id).map(Into::into),
        address: data.index.address(id),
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

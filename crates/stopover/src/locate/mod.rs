//! From what was typed for an end or a fixed stop to a point.

mod corner;
mod plus_code;

use stopover_geo::{Bounds, PlaceId, Point, Space};
use stopover_search::{Finding, Link, Located, Note, Options};

use self::corner::{Corners, corners};
use self::plus_code::PlusCode;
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
    /// If several places will do as well, all of them.
    pub(crate) twins: Vec<PlaceId>,
}

impl Spot {
    /// If it has twins, the one that a route means which meets the streets at `point`.
    pub(crate) fn nearest_twin(&self, data: &Data, point: Point) -> Option<End> {
        let distance =
            |&twin: &PlaceId| data.space().distance(data.places().get(twin).point(), point);
        let nearest = self.twins.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        Some(end_at(data, *nearest))
    }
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
        Where::Place { id, position } => {
            let is_there = |&place: &PlaceId| end_at(data, place).position == *position;
            let Some(place) = data.index.with_id(id).into_iter().find(is_there) else {
                return locate(data, &Where::Position(*position), field, notes);
            };
            let (end, twins) = (end_at(data, place), Vec::new());
            return Ok(Spot { end, place: Some(place), is_address: false, twins });
        }
        Where::Text(text) => match typed_point(space, text) {
            Ok(Some(point)) => point,
            Ok(None)
                if let Some(code) = PlusCode::find(text).filter(|_| space == Space::Sphere) =>
            {
                cell(data, code, field, notes)?
            }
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
    Ok(bare(data, point, None))
}

/// A spot that is no place.
fn bare(data: &Data, point: Point, name: Option<String>) -> Spot {
    let (id, kind, address, off_network) = Default::default();
    let end =
        End { position: Position::new(data.space(), point), id, name, kind, address, off_network };
    Spot { end, place: None, is_address: false, twins: Vec::new() }
}

/// The cell of a plus code. A short one needs a town, unless the data has room for only one.
fn cell(
    data: &Data,
    (code, town): (PlusCode, &str),
    field: &str,
    notes: &mut Vec<Notice>,
) -> Result<Point, Error> {
    let Some(period) = code.period() else { return Ok(code.point(Point::new(0.0, 0.0))) };
    let fits = |bounds: &Bounds| {
        (bounds.max().x() - bounds.min().x()).max(bounds.max().y() - bounds.min().y()) < period
    };
    let near = match (town, data.bounds().filter(fits)) {
        ("", Some(bounds)) => bounds.centre(),
        ("", None) => {
            return Err(Error::invalid(
                field,
                "a short plus code needs its town after it, or its first digits",
            ));
        }
        // Namesakes that lie near each other give the same cell.
        _ if let Located::Ambiguous(places) = data.index.locate(town)
            && let [first, others @ ..] = &Vec::from_iter(
                places.iter().map(|&at| code.point(data.places().get(at).point())),
            )[..]
            && others.iter().all(|other| other == first) =>
        {
            *first
        }
        _ => named(data, town, field, notes)
            .map_err(|error| error.in_field(field))?
            .end
            .position
            .point(),
    };
    Ok(code.point(near))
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

/// Whether a stop's text is a point, a link or a corner, and so no query.
pub(crate) fn is_point_or_link(data: &Data, text: &str) -> bool {
    // "7 11" is a shop, and a table may have numbers for its kinds.
    let is_kind = |part: &str| data.index.kinds().iter().any(|(kind, _)| *kind == part.trim());
    let is_pair = || text.contains([',', ';', '.']) && !text.split(',').all(is_kind);
    Link::parse(text).is_some()
        || (data.space() == Space::Sphere && PlusCode::find(text).is_some())
        || corners(data, text).is_some_and(|corners| !corners.points.is_empty())
        || match parse_point(text) {
            Ok(Some(_)) => is_pair(),
            _ => data.space() != Space::Plane && spelled_point(data.space(), text).is_some(),
        }
}

fn named(data: &Data, text: &str, field: &str, notes: &mut Vec<Notice>) -> Result<Spot, Error> {
    let is_stop = field == "query";
    let corners = corners(data, text);
    if let Some(corners) = corners.as_ref().filter(|corners| !corners.points.is_empty()) {
        return at_corner(data, corners);
    }
    let Finding { located, notes: remarks, is_house: is_address, twins } = data.index.find(text);
    match located {
        Located::Place(place) => {
            notes.extend(remarks.iter().map(|note| Notice::of_query(note, field)));
            let is_kind = |&(kind, count): &(&str, _)| count > 1 && kind.eq_ignore_ascii_case(text);
            if is_stop && data.index.kinds().iter().any(is_kind) {
                let message = format!("{text:?} was taken as one place's name; {VIA}");
                notes.push(Notice::new("kind_as_name", message).with("typed", text));
            }
            let found = data.places().get(place);
            if !is_address && found.attribute("disused") == Some("yes") {
                let message = format!("the data marks {text:?} as closed for good");
                notes.push(Notice::new("disused", message).in_field(field).with("id", found.id()));
            }
            Ok(Spot { end: end_at(data, place), place: Some(place), is_address, twins })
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
            let why = match (remarks.first(), corners) {
                (_, Some(Corners { name, .. })) => {
                    format!("the streets of {name:?} do not meet; try one of them")
                }
                (Some(note @ Note::Elsewhere { .. }), _) => format!("{note}; check the town"),
                (Some(note), _) => note.to_string(),
                _ => unknown(text),
            };
            Err(Error::new(ErrorCode::UnknownPlace, format!("{why}, or give a point as {form}")))
        }
    }
}

/// Whether the text finds places as a query.
fn is_query(data: &Data, text: &str) -> bool {
    let matcher = |query| data.index.prepare(&query, &Options::new().certain(true)).ok();
    text.parse().ok().and_then(matcher).is_some_and(|matcher| !matcher.is_empty())
}

fn unknown(text: &str) -> String {
    match Link::parse(text) {
        Some(Link::Element(id)) => format!("no place in the data has the id {id}; try its name"),
        _ => format!("no place has the name or address {text:?}; try another"),
    }
}

fn at_corner(data: &Data, Corners { name, points }: &Corners) -> Result<Spot, Error> {
    let spot = |&point: &Point| bare(data, point, Some(name.clone()));
    if let [only] = &points[..] {
        return Ok(spot(only));
    }
    let lines: String = points.iter().map(|&at| format!("\n  {}", coordinates(data, at))).collect();
    let message =
        format!("{name:?} fits several corners; give the town, or the point of one:{lines}");
    Err(Error::ambiguous(message, points.iter().map(|point| spot(point).end).collect()))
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

pub(crate) fn end_at(data: &Data, id: PlaceId) -> End {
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

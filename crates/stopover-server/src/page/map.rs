//! The streets and places of an area, in an amount that does not grow with the data.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::sync::Arc;

use axum::extract::State;
use axum::http::Uri;
use axum::response::Response;
use serde::{Deserialize, Serialize};
use stopover::{Cancel, Engine, Point, Space};
use stopover_geo::{Bounds, Ellipse, PlaceId};
use stopover_roads::{Class, Streets};

use crate::app::App;
use crate::failure::Failure;
use crate::{api, json};

/// Coordinates are sent as whole steps, so many to each side of the area.
const GRID: f64 = 16384.0;

const MAX_POINTS_SENT: usize = 80_000;
const MAX_POINTS_READ: usize = 1_000_000;
const MAX_PLACES_SENT: usize = 2000;
const MAX_PLACES_READ: usize = 20_000;

/// On the Earth, `west` and `east` may lie beyond the antimeridian.
#[derive(Clone, Copy, Deserialize)]
struct Area {
    west: f64,
    south: f64,
    east: f64,
    north: f64,
}

#[derive(Serialize)]
struct Contents<'a> {
    grid: f64,
    streets: Vec<Street<'a>>,
    /// Whether a smaller area would show more classes of streets.
    partial: bool,
    /// The best described first.
    places: Vec<Place<'a>>,
}

/// A class, a name and points.
type Street<'a> = (&'static str, Option<&'a str>, Vec<[i64; 2]>);

/// A point, a name and a kind.
type Place<'a> = ([i64; 2], Option<&'a str>, Option<Cow<'a, str>>);

pub(super) async fn area(State(app): State<Arc<App>>, uri: Uri) -> Result<Response, Failure> {
    let area: Area = api::parameters(&uri)?;
    let is_side = |side: f64| side.is_finite() && side > 0.0;
    if !is_side(area.east - area.west) || !is_side(area.north - area.south) {
        return Err(Failure::invalid(None, "west and south must be less than east and north"));
    }
    app.work(move |app, cancel| {
        let engine = &app.engine;
        let lines = engine.streets().map(|lines| streets(lines, area, &cancel));
        let (streets, partial) = lines.unwrap_or_default();
        Ok(json::response(&Contents { grid: GRID, streets, partial, places: places(engine, area) }))
    })
    .await
}

impl Area {
    /// The area and, on the Earth, its copies one turn to the west and east.
    fn copies(self, space: Space) -> impl Iterator<Item = Bounds> {
        let turns: &[f64] = if space == Space::Sphere { &[0.0, -360.0, 360.0] } else { &[0.0] };
        let Self { west, south, east, north } = self;
        let copy =
            move |turn| Bounds::new(Point::new(west + turn, south), Point::new(east + turn, north));
        turns.iter().copied().map(copy)
    }
}

fn cell(bounds: Bounds, point: Point) -> [i64; 2] {
    let (low, high) = (bounds.min(), bounds.max());
    let x = (point.x() - low.x()) / (high.x() - low.x());
    let y = (point.y() - low.y()) / (high.y() - low.y());
    [x, y].map(|share| (share * GRID).round() as i64)
}

/// The most prominent classes that fit whole, and whether any were left out.
fn streets<'a>(streets: &'a Streets, area: Area, cancel: &Cancel) -> (Vec<Street<'a>>, bool) {
    let source = |bounds| (bounds, streets.major_within(bounds, Class::Path).peekable());
    let mut sources: Vec<_> = area.copies(streets.space()).map(source).collect();
    let (mut found, mut read, mut sent) = (Vec::new(), 0, 0);
    while let Some(class) =
        sources.iter_mut().filter_map(|(_, lines)| Some(lines.peek()?.class())).min()
    {
        let whole = found.len();
        for (bounds, lines) in &mut sources {
            while let Some(line) = lines.next_if(|line| line.class() == class) {
                let mut cells: Vec<_> = line.points().iter().map(|&p| cell(*bounds, p)).collect();
                // Points closer than about a pixel add nothing.
                cells.dedup_by_key(|cell| cell.map(|c| c >> 2));
                read += line.points().len();
                if cells.len() > 1 {
                    sent += cells.len();
                    found.push((class.name(), line.name(), cells));
                }
                if sent > MAX_POINTS_SENT || read > MAX_POINTS_READ || cancel.is_cancelled() {
                    found.truncate(whole);
                    return (found, true);
                }
            }
        }
    }
    (found, false)
}

fn places(engine: &Engine, area: Area) -> Vec<Place<'_>> {
    let (places, space) = (engine.places(), engine.space());
    let centre = Point::new(area.west.midpoint(area.east), area.south.midpoint(area.north));
    let reach = |y| space.distance(centre, Point::new(area.east, y));
    let is_vast = space == Space::Sphere && area.east - area.west > 180.0;
    let radius = if is_vast { f64::INFINITY } else { reach(area.south).max(reach(area.north)) };
    let ranges = places.ranges(&Ellipse::new(space, centre, centre, 2.0 * radius));

    // Multiples of a power of two, so that the sample stays put while the map moves.
    let count: usize = ranges.iter().map(ExactSizeIterator::len).sum();
    let stride = count.div_ceil(MAX_PLACES_READ).next_power_of_two();
    let ids = ranges.iter().flat_map(|range| {
        ((range.start as usize).next_multiple_of(stride)..range.end as usize).step_by(stride)
    });
    let mut found: Vec<_> = ids
        .map(|id| places.get(PlaceId::new(id as u32)))
        // Beside streets, the unnamed would be clutter, and streets' own names are drawn already.
        .filter(|place| {
            engine.streets().is_none()
                || (place.name().is_some() && place.attribute("highway").is_none())
        })
        .filter_map(|place| Some((area.copies(space).find(|b| b.contains(place.point()))?, place)))
        .collect();
    // Ties are shuffled, or else the places that are kept would all lie in one corner.
    found.sort_by_cached_key(|(_, place)| {
        (Reverse(place.attributes().count()), place.place_id().index().reverse_bits())
    });
    let describe = |(bounds, place): (Bounds, stopover_geo::Place<'_>)| {
        let id = place.place_id();
        (cell(bounds, place.point()), places.get(id).name(), engine.search_index().kind(id))
    };
    found.into_iter().take(MAX_PLACES_SENT).map(describe).collect()
}

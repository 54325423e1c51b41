//! A short trip that works on whatever data is loaded, for the page to open on.

use serde::Serialize;
use stopover::{By, Engine, Point, Request, SearchRequest, Space};
use stopover_geo::{Place, PlaceId};

use super::naming;
use crate::Config;

/// Tried first, since they say more to a visitor than the commonest kinds, such as benches.
const ERRANDS: [&str; 8] = [
    "pharmacy",
    "coffee shop",
    "supermarket",
    "bakery",
    "bookshop",
    "bank",
    "restaurant",
    "museum",
];
const STOPS: usize = 3;

/// The start is sought among a run of so many neighbouring places, and the end among so many.
const NEIGHBOURHOODS: [usize; 2] = [150, 3000];
const TRIES: usize = 16;

/// On the Earth, the metres between the ends, and from the start to a stop.
const NEAR: std::ops::Range<f64> = 400.0..800.0;
/// A walk of at most so many metres is short.
const SHORT: f64 = 2000.0;

#[derive(Serialize)]
pub(crate) struct Example {
    request: Request,
    /// Where the map looks until it has a route.
    ends: [[f64; 2]; 2],
    names: [Option<String>; 2],
}

/// A point, and the place that is there if there is one.
type End<'a> = (Point, Option<Place<'a>>);

pub(crate) fn find(engine: &Engine, config: &Config) -> Example {
    let (queries, space) = (queries(engine, config), engine.space());
    let trip = |ends: [End<'_>; 2]| {
        let mut queries = queries.clone();
        queries.sort_by_cached_key(|query| {
            space == Space::Sphere && !is_near(engine, query, ends[0].0)
        });
        queries.truncate(STOPS.min(config.max_stops));
        let [from, to] = ends.map(|(point, place)| {
            place.map_or_else(|| naming::point(space, point), |place| naming::at(engine, place))
        });
        Example {
            request: queries.iter().fold(Request::new(from).to(to), Request::via),
            ends: ends.map(|(point, _)| [point.x(), point.y()]),
            names: ends.map(|(_, place)| place.and_then(Place::name).map(str::to_owned)),
        }
    };
    let (ends, mut long) = (ends(engine), Vec::new());
    for trip in ends.iter().copied().map(trip) {
        let answer = engine.route(&trip.request.clone().time_limit("100ms"));
        let Ok(answer) = answer else { continue };
        // A stop at one of the ends would look like a mistake.
        let is_odd = answer.legs.iter().any(|leg| leg.length == 0.0);
        match answer.length {
            Some(length) if length <= SHORT && !is_odd || space == Space::Plane => return trip,
            length => long.extend(length.map(|length| (length, trip))),
        }
    }
    long.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, trip)| trip).unwrap_or_else(|| {
        let trip = trip(ends.first().copied().unwrap_or_default());
        Example { request: trip.request.by(By::Straight), ..trip }
    })
}

fn is_near(engine: &Engine, query: &str, point: Point) -> bool {
    let found = engine.search(&SearchRequest::new(query).near(point).top(1));
    let nearest = found.ok().and_then(|mut found| found.places.pop());
    nearest.is_some_and(|it| engine.space().distance(it.place.position.point(), point) < NEAR.end)
}

/// Queries that match something: errands, else the data's own kinds, else its places' own words.
fn queries(engine: &Engine, config: &Config) -> Vec<String> {
    let kinds = engine.search_index().suggest("", TRIES).into_iter().map(|kind| kind.text);
    let values = engine.places().iter().take(TRIES).flat_map(|place| place.attributes());
    let words = values.map(|(_, value)| format!("\"{}\"", value.replace('"', "")));
    let (mut queries, mut best_matches) = (Vec::new(), Vec::new());
    for (at, query) in ERRANDS.map(str::to_owned).into_iter().chain(kinds).chain(words).enumerate()
    {
        if at >= ERRANDS.len() && queries.len() >= STOPS {
            break;
        }
        let found = engine.search(&SearchRequest::new(&query).top(1)).ok();
        let best = found.and_then(|mut found| found.places.pop()).map(|found| found.place.id);
        if best.is_some() && !best_matches.contains(&best) && query.len() <= config.max_query_length
        {
            queries.push(query);
            best_matches.push(best);
        }
    }
    queries
}

/// Pairs of ends: landmarks in runs of neighbouring places, the busiest first, and then the ends of
/// streets.
fn ends(engine: &Engine) -> Vec<[End<'_>; 2]> {
    let (places, space) = (engine.places(), engine.space());
    let pair = |step: usize| {
        let [inner, mut outer] = NEIGHBOURHOODS.map(|size| {
            let size = size.min(places.len());
            let middle = places.len() * (2 * step + 1) / (2 * TRIES);
            let first = middle.saturating_sub(size / 2).min(places.len() - size);
            Vec::from_iter((first..first + size).map(|at| places.get(PlaceId::new(at as u32))))
        });
        let from = inner.into_iter().max_by_key(|&place| fame(place))?;
        let away = |place: &Place<'_>| space.distance(from.point(), place.point());
        outer.sort_by(|a, b| away(a).total_cmp(&away(b)));
        let within = |metres| outer.partition_point(|place| away(place) < metres);
        let [near, far] = match space {
            Space::Sphere => [NEAR.start, NEAR.end].map(within),
            Space::Plane => [outer.len() / 3, outer.len() / 2],
        };
        let to = outer[near..far].iter().copied().max_by_key(|&place| fame(place));
        let to = to.unwrap_or(outer[near.min(outer.len() - 1)]);
        Some((near, [from, to].map(|place| (place.point(), Some(place)))))
    };
    let mut pairs: Vec<_> = (0..TRIES).filter_map(pair).collect();
    pairs.dedup_by_key(|(_, [from, _])| from.0);
    pairs.sort_by_key(|&(neighbours, _)| std::cmp::Reverse(neighbours));
    let lines = engine.streets().into_iter().flat_map(|streets| streets.lines().take(TRIES));
    let lines = lines.filter_map(|line| {
        Some([line.points().first()?, line.points().last()?].map(|&point| (point, None)))
    });
    pairs.into_iter().map(|(_, ends)| ends).chain(lines).collect()
}

/// How likely a place is to be a landmark. A town or a street is no door to start from.
fn fame(place: Place<'_>) -> (bool, usize, usize) {
    let count = |keys: &[&str]| keys.iter().filter(|key| place.attribute(key).is_some()).count();
    let is_spot =
        place.name().is_some() && count(&["place", "highway", "boundary", "natural"]) == 0;
    (is_spot, count(&["wikidata", "wikipedia", "tourism", "railway"]), place.attributes().count())
}

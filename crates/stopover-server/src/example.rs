//! A trip that works on whatever data is loaded, for the page to open on.

use serde::Serialize;
use stopover::{By, Engine, Point, Request, SearchRequest, Space};
use stopover_geo::{Place, PlaceId};

use crate::Config;

/// Tried first, since they say more to a visitor than the commonest kinds, such as benches.
const ERRANDS: [&str; 6] = ["pharmacy", "coffee shop", "bookshop", "supermarket", "bank", "museum"];
const STOPS: usize = 3;

/// The trip crosses about this many places, which makes a walk in a town.
const NEIGHBOURHOOD: usize = 2000;
const TRIES: usize = 16;

#[derive(Serialize)]
pub(crate) struct Example {
    request: Request,
    /// Where the map looks until it has a route.
    ends: [[f64; 2]; 2],
}

/// A point, and the place that is there if there is one.
type End<'a> = (Point, Option<Place<'a>>);

pub(crate) fn find(engine: &Engine, config: &Config) -> Example {
    let queries = queries(engine, config);
    let trip = |ends: [End<'_>; 2]| {
        let [from, to] = ends.map(|end| typed(engine, end));
        let request = queries.iter().fold(Request::new(from).to(to), Request::via);
        Example { request, ends: ends.map(|(point, _)| [point.x(), point.y()]) }
    };
    let works = |trip: &Example| {
        engine
            .route(&trip.request.clone().time_limit("100ms"))
            .is_ok_and(|answer| answer.has_route())
    };
    let ends = ends(engine);
    ends.iter().copied().map(trip).find(works).unwrap_or_else(|| {
        let trip = trip(ends.first().copied().unwrap_or_default());
        Example { request: trip.request.by(By::Straight), ..trip }
    })
}

/// An end by its name where that leads back to it, and else by its coordinates.
fn typed(engine: &Engine, (point, place): End<'_>) -> String {
    let leads_back = |name: &&str| {
        let answer = engine.route(&Request::new(*name).by(By::Straight));
        answer.is_ok_and(|answer| answer.from.position.point() == point)
    };
    match (place.and_then(Place::name).filter(leads_back), engine.space()) {
        (Some(name), _) => name.to_owned(),
        (None, Space::Sphere) => format!("{:.5},{:.5}", point.lat(), point.lon()),
        (None, Space::Plane) => format!("{},{}", point.x(), point.y()),
    }
}

/// Queries that match something: errands, else the data's own kinds, else its places' own words.
fn queries(engine: &Engine, config: &Config) -> Vec<String> {
    let kinds = engine.search_index().suggest("", TRIES).into_iter().map(|kind| kind.text);
    let values = engine.places().iter().take(TRIES).flat_map(|place| place.attributes());
    let words = values.map(|(_, value)| format!("\"{}\"", value.replace('"', "")));
    let (mut queries, mut best_matches) = (Vec::new(), Vec::new());
    for query in ERRANDS.map(str::to_owned).into_iter().chain(kinds).chain(words) {
        if queries.len() == STOPS.min(config.max_stops) {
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

/// Pairs of ends: across runs of neighbouring places, the densest first, and then along streets.
fn ends(engine: &Engine) -> Vec<[End<'_>; 2]> {
    let places = engine.places();
    let size = places.len().min(NEIGHBOURHOOD);
    let across = |step: usize| {
        let first = (places.len() - size) * step / (TRIES - 1);
        let mut run: Vec<_> =
            (first..first + size).map(|at| places.get(PlaceId::new(at as u32))).collect();
        let diagonal = |place: &Place<'_>| place.point().x() - place.point().y();
        run.sort_by(|a, b| diagonal(a).total_cmp(&diagonal(b)));
        // In each of two opposite corners, the place with most to say is likely to be a landmark.
        let corner = size.div_ceil(8);
        let [from, to] = [&run[..corner], &run[size - corner..]]
            .map(|corner| corner.iter().copied().max_by_key(|place| place.attributes().count()));
        Some([from?, to?].map(|place| (place.point(), Some(place))))
    };
    let mut ends: Vec<_> = (0..TRIES).filter_map(across).collect();
    let spread = |[from, to]: &[End<'_>; 2]| engine.space().distance(from.0, to.0);
    ends.sort_by(|a, b| spread(a).total_cmp(&spread(b)));
    let lines = engine.streets().into_iter().flat_map(|streets| streets.lines().take(TRIES));
    ends.extend(lines.filter_map(|line| {
        Some([line.points().first()?, line.points().last()?].map(|&point| (point, None)))
    }));
    ends
}

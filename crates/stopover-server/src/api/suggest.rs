//! `GET /v1/suggest`

use std::sync::Arc;

use axum::extract::State;
use axum::http::Uri;
use axum::response::Response;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use stopover::stopover_search::{self as search, Located, Options};
use stopover::{By, Engine, Point, Position, Request, Space};
use stopover_geo::{Place, PlaceId};

use crate::api;
use crate::app::{App, Loaded, naming};
use crate::reply::failure::Failure;
use crate::reply::json;

const DEFAULT_TOP: usize = 8;
pub(crate) const MAX_TOP: usize = 50;

/// How many places of one name are listed while other names wait.
const NAMESAKES: usize = 3;

/// Two of one name and kind within this many metres, such as a stop's two platforms, count as one.
const SAME_SPOT: f64 = 150.0;

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Parameters {
    /// What has been typed so far; nothing gives the commonest kinds. `q` is another name for it.
    #[serde(default, alias = "q", alias = "text")]
    query: String,
    /// How many suggestions to list: 8 by default.
    #[schemars(range(min = 1, max = MAX_TOP))]
    top: Option<usize>,
    /// List only single places, as the start or the end of a route needs.
    #[serde(default)]
    places_only: bool,
    /// Of places that share a name, list the nearest to this first. It takes what `from` takes.
    near: Option<String>,
}

/// Ways to finish a text.
#[derive(Serialize, JsonSchema)]
pub(crate) struct Suggestions {
    /// Kinds first, and then names and addresses.
    suggestions: Vec<Suggestion>,
}

/// One certain place if it has `at`, and otherwise a query for a stop.
#[derive(Serialize, JsonSchema)]
struct Suggestion {
    /// The place's name or address, or the query.
    text: String,
    /// How many places it stands for.
    count: usize,
    /// What to send as `from`, `to` or a stop's `at` to mean this very place.
    #[serde(skip_serializing_if = "Option::is_none")]
    at: Option<String>,
    /// What kind of place it is.
    #[serde(skip_serializing_if = "Option::is_none")]
    kind: Option<String>,
    /// Its street and house number, as far as it states them.
    #[serde(skip_serializing_if = "Option::is_none")]
    address: Option<String>,
    /// Its town, if it states one.
    #[serde(skip_serializing_if = "Option::is_none")]
    town: Option<String>,
    #[serde(flatten)]
    position: Option<Position>,
}

pub(crate) async fn suggest(State(app): State<Arc<App>>, uri: Uri) -> Result<Response, Failure> {
    let given: Parameters = api::parameters(&uri)?;
    api::check_length(&given.query, "query", &app.config)?;
    api::check_length(given.near.as_deref().unwrap_or_default(), "near", &app.config)?;
    let top = given.top.unwrap_or(DEFAULT_TOP);
    if !(1..=MAX_TOP).contains(&top) {
        let message = format!("this service lists from 1 to {MAX_TOP} suggestions");
        return Err(Failure::invalid(Some("top"), message));
    }
    app.work(move |_, Loaded { engine, .. }, _| {
        let start = |text| engine.route(&Request::new(text).by(By::Straight));
        let near =
            given.near.map(start).transpose().map_err(|e| Failure::from(e).in_field("near"))?;
        let near = near.map(|answer| answer.from.position.point());
        let suggestions = list(engine, &given.query, given.places_only, near, top);
        Ok(json::response(&Suggestions { suggestions }))
    })
    .await
}

fn list(
    engine: &Engine,
    typed: &str,
    places_only: bool,
    near: Option<Point>,
    top: usize,
) -> Vec<Suggestion> {
    let index = engine.search_index();
    let mut found = index.suggest(typed, usize::MAX);
    found.retain(|found| !places_only || found.place.is_some());
    let each = NAMESAKES.max(top / found.len().max(1));
    let expand = |search::Suggestion { text, count, place, .. }| {
        let name = text.trim_matches('"').to_owned();
        let places = place.map(|place| namesakes(engine, place, near, each)).unwrap_or_default();
        let is_query = !places_only && (place.is_none() || count > 1);
        let (at, kind, address, town, position) = Default::default();
        let query =
            is_query.then_some(Suggestion { text, count, at, kind, address, town, position });
        query.into_iter().chain(places.into_iter().map(move |it| single(engine, it, Some(&name))))
    };
    let mut list: Vec<_> = found.into_iter().flat_map(expand).take(top).collect();

    // An address, a name with its town or a misspelt one begins no name.
    if list.is_empty() && typed.contains(char::is_alphabetic) {
        let places = match index.locate(typed) {
            Located::Place(place) => vec![place],
            Located::Ambiguous(places) => places,
            _ => Vec::new(),
        };
        let places = places.into_iter().take(top).map(|place| engine.places().get(place));
        list.extend(places.map(|place| single(engine, place, place.name())));
    }
    list
}

/// Up to `most` places with the name of `first`: towns, and then the nearest or the best described.
fn namesakes(engine: &Engine, first: PlaceId, near: Option<Point>, most: usize) -> Vec<Place<'_>> {
    let (index, space, first) = (engine.search_index(), engine.space(), engine.places().get(first));
    let query = first.name().and_then(|name| format!("name = \"{name}\"").parse().ok());
    let matcher = query.and_then(|query| index.prepare(&query, &Options::new()).ok());
    let hits = matcher.map(|matcher| matcher.all()).unwrap_or_default();
    let others = hits.iter().map(|hit| engine.places().get(hit.place));
    let others = others.filter(|place| place.place_id() != first.place_id());
    let rank = |place: Place<'_>| {
        let away = near.map(|near| space.distance(near, place.point()));
        (place.attribute("place").is_none(), away.unwrap_or(-(place.attributes().count() as f64)))
    };
    let mut all: Vec<_> = [first].into_iter().chain(others).map(|it| (rank(it), it)).collect();
    all.sort_by(|(a, _), (b, _)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));

    let mut kept: Vec<Place<'_>> = Vec::new();
    for (_, place) in all {
        let is_twin = |other: &Place<'_>| {
            let about = |it: Place<'_>| (index.kind(it.place_id()), index.address(it.place_id()));
            space == Space::Sphere
                && space.distance(other.point(), place.point()) < SAME_SPOT
                && about(*other) == about(place)
        };
        if kept.len() == most {
            break;
        } else if !kept.iter().any(is_twin) {
            kept.push(place);
        }
    }
    kept
}

fn single(engine: &Engine, place: Place<'_>, name: Option<&str>) -> Suggestion {
    let (index, point) = (engine.search_index(), place.point());
    let address = index.address(place.place_id());
    Suggestion {
        text: name.or(address.as_deref()).unwrap_or(place.id()).to_owned(),
        count: 1,
        at: Some(naming::at(engine, place)),
        kind: index.kind(place.place_id()).map(Into::into),
        address,
        town: naming::town(place).map(Into::into),
        position: Some(match engine.space() {
            Space::Sphere => Position::Geographic { lat: point.lat(), lon: point.lon() },
            Space::Plane => Position::Planar { x: point.x(), y: point.y() },
        }),
    }
}

//! The promised routes: from HTTP to the engine's requests, within the service's limits.

pub(crate) mod info;
pub(crate) mod openapi;
mod plain;
pub(crate) mod suggest;

use std::sync::Arc;

use axum::body::{Body, Bytes};
use axum::extract::State;
use axum::http::{HeaderMap, Uri, header};
use axum::response::{IntoResponse, Response};
use http_body_util::{BodyExt, LengthLimitError, Limited};
use schemars::JsonSchema;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use stopover::{Control, Format, Geometry, Notice, Request, SearchRequest};

use crate::Config;
use crate::app::{App, Loaded};
use crate::reply::failure::{Failure, HttpCode};
use crate::reply::json::JSON;

pub(crate) const MEDIA_TYPES: [(Format, &str); 6] = [
    (Format::Json, JSON),
    (Format::GeoJson, "application/geo+json"),
    (Format::Gpx, "application/gpx+xml"),
    (Format::Svg, "image/svg+xml"),
    (Format::Text, "text/plain; charset=utf-8"),
    (Format::Csv, "text/csv; charset=utf-8"),
];

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct RouteParameters {
    /// The form of the answer; by default as the Accept header asks, or else JSON.
    format: Option<Format>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct SearchParameters {
    /// Keywords and constraints, such as `hotel, stars >= 3`. `q` is another name for it.
    #[serde(alias = "q")]
    query: String,
    /// How many places to list: 10 by default, and 0 for as many as the service allows.
    top: Option<usize>,
    /// List the nearest first: `lat,lon`, `x,y` on planar data, a name, an address, an id or a link.
    near: Option<String>,
    /// A numeric attribute to score by.
    score_by: Option<String>,
    /// Any one keyword is enough, and places that only mention it are taken too.
    #[serde(default)]
    loose: bool,
    /// A local time or `now`: leave out places known to be closed then.
    open_at: Option<String>,
    /// Leave out places whose opening hours are unknown.
    #[serde(default)]
    known_hours: bool,
    /// The form of the answer; by default as the Accept header asks, or else JSON.
    format: Option<Format>,
}

pub(crate) async fn route(
    State(app): State<Arc<App>>,
    uri: Uri,
    headers: HeaderMap,
    body: Body,
) -> Result<Response, Failure> {
    let config = &app.config;
    let body = read(body, config.max_body_bytes, config).await?;
    let format = parameters::<RouteParameters>(&uri)?.format.unwrap_or_else(|| accepted(&headers));
    let mut request = Request::from_json(body)?;
    check_stops(&request, config)?;
    request = cap_extras(request, config)?;
    if format != Format::Json {
        request = request.geometry(Geometry::Points);
    }
    if format == Format::Gpx {
        request = request.steps(true);
    }
    let mut note = None;
    if request.parsed_time_limit()? > config.max_time_limit {
        let most = format!("{}s", config.max_time_limit.as_secs_f64());
        let message = format!(
            "the time limit was lowered to {most}, the most that this service allows; it bounds \
             the search, and `limit` (--limit) bounds the trip"
        );
        note = Some(
            Notice::new("time_limit_lowered", message).in_field("time_limit").with("most", &most),
        );
        request = request.time_limit(most);
    }
    app.work(move |app, Loaded { engine, .. }, cancel| {
        // One thread to a request, so that the number of workers bounds the load.
        let control = Control::new().cancel(cancel).parallel(false);
        let mut answer = engine.route_with(&request, &control)?;
        app.metrics.answer(answer.status);
        note.into_iter().for_each(|note| answer.tell(note));
        Ok(respond(format, engine.render(&answer, format)?))
    })
    .await
}

fn check_stops(request: &Request, config: &Config) -> Result<(), Failure> {
    for (field, what, count, most, flag) in [
        ("via", "stops", request.stop_count(), config.max_stops, "--max-stops"),
        ("among", "listed places", request.listed_count(), config.max_listed, "--max-listed"),
    ] {
        if count > most {
            let message = format!(
                "there are {count} {what}, but this service takes at most {most}; start it with a higher {flag}"
            );
            return Err(Failure::invalid(Some(field), message));
        }
    }
    for (via, query) in (1..).zip(request.queries()) {
        check_length(query, "via", config).map_err(|failure| failure.in_via(Some(via)))?;
    }
    check_length(&request.parking_query().unwrap_or_default(), "park", config)
}

fn cap_extras(request: Request, config: &Config) -> Result<Request, Failure> {
    let (choices, frontier) = request.extras();
    let frontier = if frontier == usize::MAX { config.max_frontier.max(1) } else { frontier };
    let asked = [
        ("choices", "choices for each stop", choices, config.max_choices),
        ("frontier", "routes of a frontier", frontier, config.max_frontier),
    ];
    match asked.into_iter().find(|&(.., count, most)| count > most) {
        Some((field, what, _, most)) => {
            Err(Failure::invalid(Some(field), format!("this service lists at most {most} {what}")))
        }
        None => Ok(request.frontier(frontier)),
    }
}

pub(crate) async fn search(
    State(app): State<Arc<App>>,
    uri: Uri,
    headers: HeaderMap,
) -> Result<Response, Failure> {
    let given: SearchParameters = parameters(&uri)?;
    check_length(&given.query, "query", &app.config)?;
    let format = given.format.unwrap_or_else(|| accepted(&headers));
    let wanted = Some(given.top.unwrap_or(10)).filter(|&top| top > 0).unwrap_or(usize::MAX);
    let top = wanted.min(app.config.max_results);
    let mut request = SearchRequest::new(given.query).top(top).loose(given.loose);
    request = request.known_hours(given.known_hours);
    request = given.near.into_iter().fold(request, SearchRequest::near);
    request = given.score_by.into_iter().fold(request, SearchRequest::score_by);
    request = given.open_at.into_iter().fold(request, SearchRequest::open_at);
    app.work(move |_, Loaded { engine, .. }, _| {
        let mut answer = engine.search(&request)?;
        if top < wanted.min(answer.total) {
            let notice =
                Notice::new("results_cut", format!("this service lists at most {top} places"));
            answer.tell(notice.in_field("top").with("most", top));
        }
        Ok(respond(format, engine.render_search(&answer, format)?))
    })
    .await
}

/// A body of at `most` so many bytes.
pub(crate) async fn read(body: Body, most: usize, config: &Config) -> Result<Bytes, Failure> {
    let patience = config.client_timeout;
    match tokio::time::timeout(patience, Limited::new(body, most).collect()).await {
        Ok(Ok(body)) => Ok(body.to_bytes()),
        Ok(Err(error)) if error.is::<LengthLimitError>() => Err(Failure::new(
            HttpCode::TooLarge,
            format!(
                "a body may have at most {most} bytes; start the service with a higher --max-body-bytes"
            ),
        )),
        Ok(Err(error)) => Err(Failure::invalid(None, format!("the body cannot be read: {error}"))),
        Err(_) => Err(Failure::new(
            HttpCode::Timeout,
            format!("the body must arrive within {patience:?}"),
        )),
    }
}

pub(crate) fn parameters<T: DeserializeOwned>(uri: &Uri) -> Result<T, Failure> {
    let pairs = form_urlencoded::parse(uri.query().unwrap_or_default().as_bytes());
    serde_path_to_error::deserialize(serde_urlencoded::Deserializer::new(pairs)).map_err(|error| {
        let field = error.path().iter().next().map(ToString::to_string);
        Failure::invalid(field.as_deref(), format!("in the query string, {error}"))
    })
}

pub(crate) fn check_length(query: &str, field: &str, config: &Config) -> Result<(), Failure> {
    let (length, most) = (query.chars().count(), config.max_query_length);
    if length <= most {
        return Ok(());
    }
    let message =
        format!("the query has {length} characters, but this service takes at most {most}");
    Err(Failure::invalid(Some(field), message))
}

/// The format that the Accept header likes best. A wildcard stands for JSON, and so does a header
/// that names nothing known. Of formats that are liked equally, the first named wins.
fn accepted(headers: &HeaderMap) -> Format {
    let values = headers.get_all(header::ACCEPT).iter().filter_map(|value| value.to_str().ok());
    let choices = values.flat_map(|value| value.split(',')).filter_map(|choice| {
        let mut parts = choice.split(';').map(str::trim);
        let name = parts.next()?.to_ascii_lowercase();
        let is_named = |(_, media): &&(_, &str)| media.split(';').next() == Some(&name);
        let format = MEDIA_TYPES.iter().find(is_named).map(|&(format, _)| format);
        let quality = parts.find_map(|part| part.strip_prefix("q=")?.parse().ok());
        Some((format.or((name == "*/*").then_some(Format::Json))?, quality.unwrap_or(1.0)))
    });
    choices.fold((Format::Json, 0.0), |best, next| if next.1 > best.1 { next } else { best }).0
}

pub(crate) fn respond(format: Format, body: String) -> Response {
    let media = MEDIA_TYPES.iter().find(|(known, _)| *known == format);
    let media = media.map_or("application/octet-stream", |(_, media)| media);
    ([(header::CONTENT_TYPE, media), (header::VARY, "accept")], body).into_response()
}

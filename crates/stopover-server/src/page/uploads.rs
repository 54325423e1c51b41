//! What the page sends whole: a sheet of stops to read, and an answer to write as a file.

use std::sync::Arc;

use axum::body::{Body, Bytes};
use axum::extract::State;
use axum::http::Uri;
use axum::response::Response;
use serde::Deserialize;
use serde_json::json;
use stopover::{Answer, Engine, ErrorCode, Format, MAX_STOPS, Point, Request, Sheet, Space};

use crate::api;
use crate::app::{App, Loaded};
use crate::reply::failure::Failure;
use crate::reply::json;

/// How many times as large as a request's body each may be. A workbook unpacks to far more.
const SHEET_BODIES: usize = 4;
const ANSWER_BODIES: usize = 32;

/// Long lines get a point every few kilometres, so this bounds the work: 25 times round the Earth.
const MAX_METRES: f64 = 1e9;

#[derive(Deserialize)]
struct Named {
    name: String,
}

#[derive(Deserialize)]
struct Formatted {
    format: Format,
}

/// The stops of a sheet as a request has them, the names of those that are ids, and the notices on how it was read.
pub(super) async fn stops(
    State(app): State<Arc<App>>,
    uri: Uri,
    body: Body,
) -> Result<Response, Failure> {
    let Named { name } = api::parameters(&uri)?;
    with_body(&app, body, SHEET_BODIES, move |engine, bytes| {
        let stops =
            engine.read_stops(&Sheet::bytes(&name, bytes)).map_err(|error| match error.code() {
                // The data at fault is the client's own.
                ErrorCode::Data if error.field() == Some("stops") => {
                    Failure::invalid(error.field(), &error)
                }
                _ => error.into(),
            })?;
        let (notices, request) = (stops.notices().to_vec(), Request::new("").stops(stops));
        let name = |text: &String| match engine.search_index().with_id(text)[..] {
            [only] => engine.places().get(only).name(),
            _ => None,
        };
        let names = Vec::from_iter(request.queries().iter().map(name));
        Ok(json::response(&json!({"request": request, "names": names, "notices": notices})))
    })
    .await
}

/// An answer in another format. To solve its request again could give another route.
pub(super) async fn render(
    State(app): State<Arc<App>>,
    uri: Uri,
    body: Body,
) -> Result<Response, Failure> {
    let Formatted { format } = api::parameters(&uri)?;
    with_body(&app, body, ANSWER_BODIES, move |engine, bytes| {
        let answer = serde_json::from_slice(&bytes).ok().filter(|it| is_sound(it, engine.space()));
        let answer =
            answer.ok_or_else(|| Failure::invalid(None, "this is no answer of this service"))?;
        Ok(api::respond(format, engine.render(&answer, format)?))
    })
    .await
}

async fn with_body(
    app: &Arc<App>,
    body: Body,
    bodies: usize,
    work: impl FnOnce(&Engine, Bytes) -> Result<Response, Failure> + Send + 'static,
) -> Result<Response, Failure> {
    let _permit = app.uploads.try_acquire().map_err(|_| Failure::overloaded())?;
    let most = app.config.max_body_bytes.saturating_mul(bodies);
    let bytes = api::read(body, most, &app.config).await?;
    app.work(move |_, Loaded { engine, .. }, _| work(engine, bytes)).await
}

/// Whether an answer is within what a real one could be, and so within a bounded amount of drawing.
fn is_sound(answer: &Answer, space: Space) -> bool {
    let Answer { from, to, parking, stops, legs, .. } = answer;
    let ends = [from, to].into_iter().chain(parking.as_ref().map(|parking| &parking.place));
    let mut positions =
        ends.map(|end| end.position).chain(stops.iter().map(|it| it.place.position));
    let mut points = legs.iter().flat_map(|leg| &leg.geometry).map(|&point| Point::from(point));
    let segments = legs.iter().flat_map(|leg| leg.geometry.array_windows());
    let length: f64 = segments.map(|&[a, b]| space.distance(a.into(), b.into())).sum();
    stops.len() <= MAX_STOPS
        && legs.iter().all(|leg| !leg.geometry.is_empty())
        && positions.all(|at| at.space() == space && space.check(at.point()).is_ok())
        && points.all(|point| space.check(point).is_ok())
        && (space == Space::Plane || length <= MAX_METRES)
}

//! The map page's files, and the routes that only it needs. None of `/page/` is promised.

mod area;
mod labels;
mod lines;
mod map;
mod uploads;

use std::sync::Arc;

use axum::Router;
use axum::extract::{OriginalUri, State};
use axum::http::{Uri, header};
use axum::response::{Html, IntoResponse, Response};
use axum::routing::{get, post};
use serde_json::json;
use stopover::Space;

use crate::app::{App, Loaded, example};
use crate::reply::failure::{Failure, HttpCode};
use crate::reply::json;

macro_rules! files {
    ($($media:literal: $($name:literal)*;)*) => {
        [$($(($name, $media, include_str!(concat!("../../web/", $name))),)*)*]
    };
}

/// Each file's name, media type and content.
const FILES: &[(&str, &str, &str)] = &files! {
    "text/css; charset=utf-8": "form.css" "map.css" "result.css" "style.css";
    "image/svg+xml": "icon.svg";
    "text/javascript; charset=utf-8": "algorithms.js" "api.js" "background.js" "climb.js"
        "course.js" "dom.js" "downloads.js" "edits.js" "faults.js" "form.js" "gestures.js"
        "history.js" "itinerary.js" "main.js" "map.js" "markers.js" "matches.js" "names.js"
        "navigation.js" "offers.js" "overlay.js" "paint.js" "planner.js" "popup.js" "progress.js"
        "request.js" "result.js" "sheet.js" "stop-list.js" "stop-row.js" "suggest.js" "tiles.js"
        "timetable.js" "tradeoff.js" "trip.js" "units.js" "view.js" "warnings.js" "words.js";
};

pub(crate) fn routes() -> Router<Arc<App>> {
    Router::new()
        .route("/", get(index))
        .route("/page/setup", get(setup))
        .route("/page/map", get(map::area))
        .route("/page/stops", post(uploads::stops))
        .route("/page/render", post(uploads::render))
        .route("/page/{file}", get(file))
}

async fn file(uri: Uri) -> Result<impl IntoResponse, Failure> {
    let name = uri.path().rsplit('/').next();
    let found = FILES.iter().find(|file| Some(file.0) == name);
    let &(_, media, content) =
        found.ok_or_else(|| Failure::new(HttpCode::NotFound, "the page has no such file"))?;
    Ok(([(header::CONTENT_TYPE, media)], content))
}

/// The page's addresses are relative, so that it works under any prefix. At `/trips`, with no
/// closing slash, they need `trips/` as their base.
async fn index(OriginalUri(uri): OriginalUri) -> Html<String> {
    let last = uri.path().rsplit('/').next().unwrap_or_default();
    let folder = last.replace('&', "&amp;").replace('"', "%22");
    let base = format!("<base href=\"./{folder}{}\">", if last.is_empty() { "" } else { "/" });
    Html(include_str!("../../web/index.html").replacen("<base href=\"./\">", &base, 1))
}

/// What the page needs beyond `/v1/info`.
async fn setup(State(app): State<Arc<App>>) -> Result<Response, Failure> {
    app.work(|App { config, .. }, Loaded { engine, example, .. }, _| {
        let tiles = config.tiles.as_ref().filter(|_| engine.space() == Space::Sphere);
        Ok(json::response(&json!({
            "example": example.get_or_init(|| example::find(engine, config)),
            "tiles": tiles.map(|tiles| json!({"template": tiles.template, "credit": tiles.credit})),
        })))
    })
    .await
}

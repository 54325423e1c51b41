//! The map page's files, and the routes that only it needs. None of `/page/` is promised.

mod area;
mod labels;
mod lines;
mod map;

use std::sync::Arc;

use axum::Router;
use axum::extract::{OriginalUri, State};
use axum::http::header;
use axum::response::{Html, Response};
use axum::routing::get;
use serde_json::json;
use stopover::Space;

use crate::app::App;
use crate::app::example;
use crate::reply::failure::Failure;
use crate::reply::json;

macro_rules! files {
    ($($media:literal: $($name:literal)*;)*) => {
        [$($((concat!("/page/", $name), $media, include_str!(concat!("../../web/", $name))),)*)*]
    };
}

/// Each file's path, media type and content.
const FILES: &[(&str, &str, &str)] = &files! {
    "text/css; charset=utf-8": "form.css" "map.css" "result.css" "style.css";
    "image/svg+xml": "icon.svg";
    "text/javascript; charset=utf-8": "algorithms.js" "api.js" "background.js" "course.js"
        "dom.js" "edits.js" "faults.js" "form.js" "gestures.js" "history.js" "itinerary.js"
        "main.js" "map.js" "names.js" "navigation.js" "offers.js" "overlay.js" "paint.js"
        "planner.js" "popup.js" "result.js" "stop-row.js" "suggest.js" "tiles.js" "tradeoff.js"
        "trip.js" "units.js" "view.js" "words.js";
};

pub(crate) fn routes() -> Router<Arc<App>> {
    let routes = Router::new()
        .route("/", get(index))
        .route("/page/setup", get(setup))
        .route("/page/map", get(map::area));
    FILES.iter().fold(routes, |routes, &(path, media, content)| {
        routes.route(path, get(async move || ([(header::CONTENT_TYPE, media)], content)))
    })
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
    app.work(|App { engine, config, example, .. }, _| {
        let tiles = config.tiles.as_ref().filter(|_| engine.space() == Space::Sphere);
        Ok(json::response(&json!({
            "example": example.get_or_init(|| example::find(engine, config)),
            "tiles": tiles.map(|tiles| json!({"template": tiles.template, "credit": tiles.credit})),
        })))
    })
    .await
}

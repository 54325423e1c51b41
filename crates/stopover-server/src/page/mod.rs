//! The map page's files, and the routes that only it needs. None of `/page/` is promised.

mod map;

use std::sync::Arc;

use axum::Router;
use axum::extract::{OriginalUri, State};
use axum::http::{Uri, header};
use axum::response::{Html, Response};
use axum::routing::get;
use serde::Deserialize;
use serde_json::json;
use stopover::Space;

use crate::app::App;
use crate::failure::Failure;
use crate::{api, example, json};

const SUGGESTIONS: usize = 8;
const ATTRIBUTES: usize = 200;

macro_rules! files {
    ($($media:literal: $($name:literal)*;)*) => {
        [$($((concat!("/page/", $name), $media, include_str!(concat!("../../web/", $name))),)*)*]
    };
}

/// Each file's path, media type and content.
const FILES: &[(&str, &str, &str)] = &files! {
    "text/css; charset=utf-8": "style.css";
    "image/svg+xml": "icon.svg";
    "text/javascript; charset=utf-8": "api.js" "background.js" "dom.js" "form.js" "gestures.js"
        "main.js" "map.js" "overlay.js" "result.js" "suggest.js" "tradeoff.js" "trip.js" "units.js"
        "view.js";
};

pub(crate) fn routes() -> Router<Arc<App>> {
    let routes = Router::new()
        .route("/", get(index))
        .route("/page/setup", get(setup))
        .route("/page/map", get(map::area))
        .route("/page/suggest", get(suggest));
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

async fn setup(State(app): State<Arc<App>>) -> Result<Response, Failure> {
    app.work(|app, _| {
        let (engine, config) = (&app.engine, &app.config);
        let attributes = engine.search_index().attributes().into_iter().take(ATTRIBUTES);
        Ok(json::response(&json!({
            "planar": engine.space() == Space::Plane,
            "streets": engine.streets().is_some(),
            "credits": engine.credits(),
            "attributes": attributes.map(|(name, _)| name).collect::<Vec<_>>(),
            "max_stops": config.max_stops,
            "example": app.example.get_or_init(|| example::find(engine, config)),
        })))
    })
    .await
}

#[derive(Deserialize)]
struct Typed {
    #[serde(default)]
    text: String,
    /// Whether an end is being typed, for which a kind would not do.
    #[serde(default)]
    names: bool,
}

async fn suggest(State(app): State<Arc<App>>, uri: Uri) -> Result<Response, Failure> {
    let Typed { text, names } = api::parameters(&uri)?;
    api::check_length(&text, "text", &app.config)?;
    app.work(move |app, _| {
        let index = app.engine.search_index();
        let all = index.suggest(&text, if names { usize::MAX } else { SUGGESTIONS }).into_iter();
        let fitting = all.filter(|found| !names || found.place.is_some()).take(SUGGESTIONS);
        let listed = fitting.map(|found| {
            let point = found.place.map(|place| index.places().get(place).point());
            json!({
                "text": found.text,
                "count": found.count,
                "kind": found.place.and_then(|place| index.kind(place)),
                "at": point.map(|point| [point.x(), point.y()]),
            })
        });
        Ok(json::response(&listed.collect::<Vec<_>>()))
    })
    .await
}

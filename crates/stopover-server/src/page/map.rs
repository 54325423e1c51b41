//! All that the page draws of an area, in an amount that does not grow with the data.

use std::sync::Arc;

use axum::extract::State;
use axum::http::Uri;
use axum::response::Response;
use serde::Serialize;

use super::area::{Area, STEPS};
use super::{labels, lines};
use crate::api;
use crate::app::App;
use crate::reply::failure::Failure;
use crate::reply::json;

#[derive(Serialize)]
struct Contents<'a> {
    /// The steps to a pixel.
    steps: i64,
    ground: Vec<(&'static str, Vec<lines::Path>)>,
    streets: Vec<lines::Street<'a>>,
    /// Whether a smaller area would show more classes of streets.
    partial: bool,
    towns: Vec<labels::Town<'a>>,
    places: Vec<labels::Place<'a>>,
}

pub(super) async fn area(State(app): State<Arc<App>>, uri: Uri) -> Result<Response, Failure> {
    let area = api::parameters::<Area>(&uri)?.check(app.engine.space())?;
    app.work(move |App { engine, .. }, cancel| {
        let streets = engine.streets().map(|streets| lines::streets(streets, area, &cancel));
        let (streets, partial) = streets.unwrap_or_default();
        let (towns, places) = (labels::towns(engine, area), labels::places(engine, area));
        let ground = lines::ground(engine, area);
        Ok(json::response(&Contents { steps: STEPS, ground, streets, partial, towns, places }))
    })
    .await
}

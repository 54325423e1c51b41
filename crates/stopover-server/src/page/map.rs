//! All that the page draws of an area, in an amount that does not grow with the data.

use std::sync::Arc;

use axum::extract::State;
use axum::http::Uri;
use axum::response::Response;
use serde::Serialize;

use super::area::{Area, STEPS};
use super::{labels, lines};
use crate::api;
use crate::app::{App, Loaded, towns};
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
    /// The town to name if none is in view.
    near: Option<&'a str>,
    places: Vec<labels::Place<'a>>,
}

pub(super) async fn area(State(app): State<Arc<App>>, uri: Uri) -> Result<Response, Failure> {
    let area = api::parameters::<Area>(&uri)?;
    app.work(move |_, Loaded { engine, towns, .. }, cancel| {
        let (space, all) = (engine.space(), towns.get_or_init(|| towns::all(engine)));
        let area = area.check(space)?;
        let streets = engine.streets().map(|streets| lines::streets(streets, area, &cancel));
        let (streets, partial) = streets.unwrap_or_default();
        Ok(json::response(&Contents {
            steps: STEPS,
            ground: lines::ground(engine, area),
            streets,
            partial,
            towns: labels::towns(all, space, area),
            near: labels::nearest(all, space, area),
            places: labels::places(engine, area),
        }))
    })
    .await
}

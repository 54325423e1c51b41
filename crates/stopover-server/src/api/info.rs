//! `GET /v1/info`

use std::sync::Arc;

use axum::extract::State;
use axum::response::Response;
use schemars::JsonSchema;
use serde::Serialize;
use stopover::{Info, Space};

use crate::app::{App, Loaded};
use crate::reply::failure::Failure;
use crate::reply::json;

/// What the service holds, and how much it lets a request ask for.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Info")]
pub(crate) struct Description {
    /// The release of Stopover that answers.
    version: &'static str,
    /// Whether coordinates are `x` and `y` on a plane, and not `lat` and `lon`.
    planar: bool,
    #[serde(flatten)]
    data: Info,
    /// The most that a request may ask for.
    limits: Limits,
}

#[derive(Serialize, JsonSchema)]
#[schemars(inline)]
struct Limits {
    /// The most bytes in a request's body.
    max_body_bytes: usize,
    /// The most stops in a route.
    max_stops: usize,
    /// The most places in all the stops' `among`.
    max_listed: usize,
    /// The most choices for each stop.
    max_choices: usize,
    /// The most routes of a frontier.
    max_frontier: usize,
    /// The most characters in a query.
    max_query_length: usize,
    /// The most places that a search lists.
    max_results: usize,
    /// The longest time limit that a request gets, in seconds.
    max_time_limit: f64,
}

pub(crate) async fn info(State(app): State<Arc<App>>) -> Result<Response, Failure> {
    app.work(|App { config, .. }, Loaded { engine, .. }, _| {
        Ok(json::response(&Description {
            version: env!("CARGO_PKG_VERSION"),
            planar: engine.space() == Space::Plane,
            data: engine.info()?,
            limits: Limits {
                max_body_bytes: config.max_body_bytes,
                max_stops: config.max_stops,
                max_listed: config.max_listed,
                max_choices: config.max_choices,
                max_frontier: config.max_frontier,
                max_query_length: config.max_query_length,
                max_results: config.max_results,
                max_time_limit: config.max_time_limit.as_secs_f64(),
            },
        }))
    })
    .await
}

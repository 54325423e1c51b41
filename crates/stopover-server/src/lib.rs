//! Stopover over HTTP: a JSON API and a map page, with no state and no other service.
//!
//! A [`Config`] states the limits. [`serve`] runs a server of its own, and [`router`] gives the same
//! routes to mount in an [axum] 0.8 application, under any prefix. A [`Service`] does either, and takes
//! new data while it runs.
//!
//! | route | answer |
//! |---|---|
//! | `POST /v1/route` | the [`Answer`](stopover::Answer) to a [`Request`](stopover::Request) |
//! | `GET /v1/search` | a [`SearchAnswer`](stopover::SearchAnswer) |
//! | `GET /v1/suggest` | kinds and places that complete a text |
//! | `GET /v1/info` | the data's [`Info`](stopover::Info), and the service's limits |
//! | `GET /healthz` | 200, however busy the workers are |
//! | `GET /metrics` | counts and durations, for Prometheus |
//! | `GET /openapi.json` | the API's description |
//! | `GET /` | the map page, whose own routes under `/page/` may change in any release |
//!
//! ```
//! use stopover::Engine;
//! use stopover_server::{Config, router};
//!
//! let config = Config::new().max_stops(8).allow_origin("https://example.org".parse()?);
//! let app = axum::Router::new().nest("/trips", router(Engine::sample()?, config));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Each request is logged through `tracing` with its method, route, status and time, and nothing of
//! what it asked.

mod api;
mod app;
mod config;
mod page;
mod reply;
mod routes;
mod server;
mod service;

pub use config::tiles::{ParseTilesError, Tiles};
pub use config::{Config, Origin, ParseOriginError};
pub use service::{Service, router, serve};
#[doc(no_inline)]
pub use {axum, stopover, stopover::Engine};

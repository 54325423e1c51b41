//! A route-search engine: from here to there, by way of a pharmacy, a coffee shop and a department
//! store. It picks the places and their order, and proves the route best.
//!
//! An [`Engine`] holds places and streets, from map files, tables or an index folder. It turns a
//! [`Request`] into an [`Answer`], and renders that in any [`Format`]. Requests and answers are
//! the ones of the command line and the HTTP service, and have the same JSON.
//!
//! ```
//! use stopover::{Engine, Request, Status};
//!
//! let engine = Engine::sample()?; // central Helsinki; or Engine::open("city.osm.pbf")
//! let request = Request::new("60.1713,24.9415").to("60.1651,24.9510");
//! let answer = engine.route(&request.via("pharmacy").via("coffee shop"))?;
//!
//! assert_eq!(answer.status, Status::Optimal);
//! for stop in &answer.stops {
//!     println!("{}: {}", stop.query, stop.place.label());
//! }
//! # Ok::<(), stopover::Error>(())
//! ```
//!
//! The parts also work alone: `stopover-route` solves over your own candidates and costs,
//! `stopover-search` finds places, `stopover-roads` finds paths and `stopover-import` reads files.
//! They are re-exported here, so that every type in this API can be named with one dependency.

mod answer;
mod batch;
mod engine;
mod error;
mod folder;
mod info;
mod locate;
mod names;
mod open;
mod output;
mod plan;
mod request;
mod search;

pub use answer::{Answer, End, Leg, Place, Position, Stop, Timing};
pub use batch::BatchSummary;
pub use engine::{Control, Engine};
pub use error::{Error, ErrorCode};
#[doc(hidden)]
pub use folder::catches_panics;
pub use info::{Count, IndexInfo, Info};
pub use names::{Algorithm, By, Format, Goal, Hours, Minimize, Status};
pub use open::EngineBuilder;
#[doc(hidden)]
pub use output::printable;
pub use request::{Request, Where};
pub use search::{Found, SearchAnswer, SearchRequest};
pub use stopover_geo::{Bounds, Places, PlacesBuilder, Point, Space};
pub use stopover_import::{Coordinates, DecimalMark, Report};
pub use stopover_roads::{Streets, StreetsBuilder};
pub use stopover_route::{Cancel, MAX_STOPS};
#[doc(no_inline)]
pub use {stopover_geo, stopover_import, stopover_roads, stopover_route, stopover_search};

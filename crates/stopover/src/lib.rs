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
mod control;
mod data;
mod engine;
mod folder;
mod guard;
mod locate;
mod output;
mod plan;
mod request;
mod search;
mod sheet;
mod terms;
mod trip;

pub use answer::info::{Count, Info};
#[doc(hidden)]
pub use answer::route::Work;
pub use answer::route::{Alternative, Answer, Choice, Figures, Leg, Parking, Place, Stop, Timing};
pub use answer::step::Step;
pub use control::Control;
#[doc(hidden)]
pub use data::joined::doors;
#[doc(hidden)]
pub use data::towns::Town;
pub use engine::batch::BatchSummary;
pub use engine::builder::EngineBuilder;
pub use engine::questions::Engine;
pub use folder::IndexInfo;
#[doc(hidden)]
pub use guard::hush_caught_panics;
pub use request::{Request, Via, Where};
pub use search::{Found, SearchAnswer, SearchRequest};
pub use sheet::{Sheet, Stops};
pub use stopover_geo::{Bounds, Places, PlacesBuilder, Point, Space};
pub use stopover_import::{Coordinates, DecimalMark, Report};
pub use stopover_roads::{Streets, StreetsBuilder};
pub use stopover_route::{Cancel, MAX_STOPS};
pub use stopover_search::{Index, LocalTime};
pub use terms::end::{End, Position};
pub use terms::error::{Error, ErrorCode};
pub use terms::names::{
    Algorithm, Avoid, By, Format, Geometry, Goal, Hours, Maneuver, Minimize, Mode, Most,
    ReasonCode, Side, Status, Turn,
};
pub use terms::notice::Notice;
#[doc(hidden)]
pub use terms::terminal::printable;
#[doc(no_inline)]
pub use {stopover_geo, stopover_import, stopover_roads, stopover_route, stopover_search};

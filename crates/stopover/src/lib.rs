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
mod builder;
mod control;
mod data;
mod end;
mod engine;
mod error;
mod folder;
mod guard;
mod info;
mod joined;
mod locate;
mod names;
mod output;
mod plan;
mod progress;
mod request;
mod search;
mod step;
mod terminal;
mod towns;
mod trip;
mod units;

#[doc(hidden)]
pub use answer::Work;
pub use answer::{Alternative, Answer, Choice, Figures, Leg, Place, Stop, Timing};
pub use batch::BatchSummary;
pub use builder::EngineBuilder;
pub use control::Control;
pub use end::{End, Position};
pub use engine::Engine;
pub use error::{Error, ErrorCode};
pub use folder::IndexInfo;
#[doc(hidden)]
pub use guard::hush_caught_panics;
pub use info::{Count, Info};
#[doc(hidden)]
pub use joined::doors;
pub use names::{
    Algorithm, Avoid, By, Format, Goal, Hours, Minimize, Mode, ReasonCode, Status, Turn,
};
pub use request::{Request, Where};
pub use search::{Found, SearchAnswer, SearchRequest};
pub use step::Step;
pub use stopover_geo::{Bounds, Places, PlacesBuilder, Point, Space};
pub use stopover_import::{Coordinates, DecimalMark, Report};
pub use stopover_roads::{Streets, StreetsBuilder};
pub use stopover_route::{Cancel, MAX_STOPS};
pub use stopover_search::{Index, LocalTime};
#[doc(hidden)]
pub use terminal::printable;
#[doc(hidden)]
pub use towns::Town;
#[doc(no_inline)]
pub use {stopover_geo, stopover_import, stopover_roads, stopover_route, stopover_search};

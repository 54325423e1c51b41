//! Street networks: snapping, shortest paths and cost tables.
//!
//! A [`StreetsBuilder`] joins lines into [`Streets`], the source data for every way of travelling.
//! A [`Network`] is the graph that one [`Profile`] can use. It joins a point to its nearest street
//! as a [`Snap`], and finds the [`Path`] between two of them.
//!
//! ```
//! use stopover_geo::{Point, Space};
//! use stopover_roads::{Network, Profile, StreetsBuilder, Weight};
//!
//! let corner = Point::new(400.0, 0.0);
//! let mut builder = StreetsBuilder::new(Space::Plane);
//! builder.add_line(&[Point::new(0.0, 0.0), corner])?;
//! builder.add_line(&[corner, Point::new(400.0, 300.0)])?;
//! let network = Network::new(&builder.finish(), Profile::FOOT);
//!
//! let home = network.snap(Point::new(100.0, 20.0)).expect("a street is near");
//! let shop = network.snap(Point::new(410.0, 200.0)).expect("a street is near");
//! assert_eq!(home.offset(), 20.0);
//! let path = network.path(&home, &shop, Weight::Distance).expect("the streets are joined");
//! assert_eq!(path.length(), 500.0);
//! # Ok::<(), stopover_roads::Error>(())
//! ```
//!
//! A [`Street`] can also say who has [`Access`] to it, how unpleasant it is and on which floor it
//! lies. A [`Spot`] that is a door is walked to, and a path can list its [`Step`]s.
//!
//! Choosing among thousands of stops takes many costs between few neighbours. A [`Corridor`] is
//! the part of the network that a trip can use without exceeding a given cost, and its [`Table`]
//! gives the costs between the stops in it. Both read a customizable contraction hierarchy, so a long
//! trip takes little more time than a short one. With the feature `route`, `StreetStops` hands such a
//! table to the solver of `stopover-route`.

// Only the solver asks for detours, and whether bounds are loose.
#![cfg_attr(not(feature = "route"), allow(dead_code))]

mod components;
mod costing;
mod derive;
mod geometry;
mod graph;
mod hierarchy;
mod ids;
mod lock;
mod network;
mod path;
mod profile;
mod query;
mod snap;
mod streets;
mod topology;
mod units;
mod weight;

pub use costing::Holds;
pub use costing::plain::Plain;
pub use graph::Anchor;
pub use network::Network;
pub use path::{Maneuver, Mode, Passing, Path, Side, Step, Turn};
pub use profile::Profile;
#[cfg(feature = "route")]
pub use query::StreetStops;
pub use query::{Corridor, Table, Tiles};
pub use snap::{Snap, Spot};
pub use stopover_geo::{Bounds, Point, PointError, Space};
#[cfg(feature = "route")]
#[doc(no_inline)]
pub use stopover_route;
pub use streets::{
    Access, Class, Error, Feature, Line, LineId, Obstacle, Signpost, Street, Streets,
    StreetsBuilder, Vertex,
};
pub use topology::Topology;
pub use units::MAX_SNAP_DISTANCE;
pub use weight::{Avoid, Weight};

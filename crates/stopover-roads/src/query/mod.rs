//! Questions to a hierarchy: one leg, the area of a trip, and the costs among its stops.

#[cfg(feature = "route")]
mod adapter;
mod area;
mod astar;
mod corridor;
mod detours;
mod memory;
mod reachable;
mod router;
mod sites;
mod table;
mod tailoring;

#[cfg(feature = "route")]
pub use self::adapter::StreetStops;
pub use self::area::Tiles;
pub use self::corridor::Corridor;
pub(crate) use self::router::Router;
pub use self::table::Table;

//! The source data of all networks, and its stored format.

mod assemble;
mod builder;
mod class;
mod draft;
mod heights;
mod obstacles;
pub(crate) mod records;
mod rules;
mod signpost;
mod smoothing;
mod store;
mod street;

pub use self::builder::{Error, LineId, StreetsBuilder};
pub use self::class::{Access, Class, Feature};
pub use self::obstacles::Obstacle;
pub use self::signpost::Signpost;
pub(crate) use self::store::Uses;
pub use self::store::{Line, Streets};
pub use self::street::{Street, Vertex};

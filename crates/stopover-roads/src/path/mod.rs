//! A route along the streets: its geometry, its figures and its directions.

mod beside;
mod directions;
mod route;
mod stretch;
pub(crate) mod trace;

pub use self::directions::{Step, Turn};
pub use self::route::Path;
pub use self::stretch::Mode;
pub(crate) use self::stretch::Stretch;

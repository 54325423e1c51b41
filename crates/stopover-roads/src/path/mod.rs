//! A route along the streets: its geometry, its figures and its directions.

mod beside;
mod choice;
mod climb;
mod course;
mod directions;
mod passing;
mod route;
mod step;
mod stretch;
pub(crate) mod trace;

pub use self::passing::Passing;
pub use self::route::Path;
pub use self::step::{Maneuver, Side, Step, Turn};
pub use self::stretch::Mode;
pub(crate) use self::stretch::Stretch;

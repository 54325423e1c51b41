//! What the engine gives back for a trip, and says of its data.

pub(crate) mod geometry;
pub(crate) mod info;
mod instruction;
pub(crate) mod route;
pub(crate) mod step;

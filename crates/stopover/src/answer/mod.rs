//! What the engine gives back for a trip, and says of its data.

pub(crate) mod info;
pub(crate) mod route;
pub(crate) mod step;

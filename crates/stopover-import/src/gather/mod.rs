//! Takes what the readers find: checks its coordinates, counts what is skipped, and merges twins.

mod astray;
pub(crate) mod intake;
pub(crate) mod shape;
pub(crate) mod sink;
pub(crate) mod survey;
mod twins;

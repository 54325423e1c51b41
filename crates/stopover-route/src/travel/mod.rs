//! Places, and the costs of getting from one to another.

pub(crate) mod bases;
pub(crate) mod candidates;
mod closure;
pub(crate) mod costs;
pub(crate) mod matrix;
pub(crate) mod measured;
pub(crate) mod straight;

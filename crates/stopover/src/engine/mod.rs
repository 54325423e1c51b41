//! The engine: opening data, and asking it one request or many.

pub(crate) mod batch;
pub(crate) mod builder;
pub(crate) mod questions;

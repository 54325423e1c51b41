//! What the readers of GeoJSON, records and Overpass JSON share.

pub(crate) mod geometry;
pub(crate) mod stream;
mod value;

pub(crate) use value::Json;

//! Tells a file's format, and reads each one but OpenStreetMap's.

mod aliases;
pub(crate) mod detect;
pub(crate) mod geojson;
pub(crate) mod gpx;
pub(crate) mod kml;
mod mark;
mod open_data;
#[cfg(feature = "parquet")]
pub(crate) mod parquet;
mod properties;
mod records;
pub(crate) mod table;
#[cfg(feature = "workbooks")]
pub(crate) mod workbook;

//! Reads places and streets from the files that people have: OpenStreetMap PBF, XML and JSON,
//! GeoJSON and JSON records, KML, GPX, and CSV or TSV as spreadsheets save them, plain or compressed
//! with gzip, bzip2 or zip. The cargo feature `workbooks` adds Excel and OpenDocument, and `parquet`
//! adds Parquet and GeoParquet. The streets' heights come from SRTM tiles or GeoTIFF.
//!
//! An [`Importer`] reads any number of files and ends in an [`Imported`], which holds the places,
//! the street network and a [`Report`]. Nothing is guessed or dropped in silence: a file that can
//! be read in two ways is an [`Error`] that names the option to set, and each unusable row is
//! counted in the report.
//!
//! ```
//! use stopover_import::Importer;
//!
//! let sheet = "Our shops\n\nName;Latitude;Longitude\nKamppi;60,169;24,932\nWeb shop;;\n";
//! let imported = Importer::new().read_bytes("shops.csv", sheet.as_bytes())?.finish()?;
//!
//! assert_eq!(imported.places.len(), 1);
//! assert_eq!(imported.report.to_string(), "shops.csv: 1 place\n  skipped 1: no location (line 5)");
//! # Ok::<(), stopover_import::Error>(())
//! ```

mod error;
mod formats;
mod gather;
mod heights;
mod imported;
mod importer;
mod input;
mod list;
mod osm;
mod report;
mod settings;
mod syntax;

pub use error::Error;
#[doc(hidden)]
pub use formats::table::number::degrees;
pub use imported::Imported;
pub use importer::Importer;
#[doc(hidden)]
pub use input::guard::catches_panics;
#[doc(hidden)]
pub use list::{List, ListRow, Wanted};
#[doc(hidden)]
pub use osm::ways::street_ways;
pub use report::{FileReport, Report, Skipped};
pub use settings::{Coordinates, DecimalMark};
pub use stopover_geo::Places;
pub use stopover_roads::Streets;

/// The most cells in a row, or properties of a feature: as many as a spreadsheet has columns.
const MAX_COLUMNS: usize = 16_384;

/// The largest feature, record or placemark that is read.
const MAX_FEATURE_BYTES: usize = 128 << 20;

/// The longest table row or property that is read.
const MAX_FIELD_BYTES: usize = 16 << 20;

/// The deepest nesting in WKT, JSON or XML that is read.
const MAX_NESTING: usize = 64;

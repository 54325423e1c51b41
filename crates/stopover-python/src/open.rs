//! From files and frames to an engine.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use serde_json::{Value, json};
use stopover::stopover_import::{FileReport, Skipped};
use stopover::{Cancel, Engine, EngineBuilder, Space};

use crate::fault::Fault;
use crate::worker;

#[derive(FromPyObject)]
enum DataItem {
    /// A name for messages, and the content.
    Content(String, PyBackedBytes),
    Path(PathBuf),
}

/// What to open and how, as a dict.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Opening {
    sample: bool,
    data: Vec<DataItem>,
    streets: Vec<PathBuf>,
    elevation: Vec<PathBuf>,
    coordinates: Option<String>,
    decimal_mark: Option<String>,
    delimiter: Option<String>,
    encoding: Option<String>,
    sheet: Option<String>,
    ground: Option<bool>,
    /// The index folder to write, if any.
    pub(crate) out: Option<PathBuf>,
}

impl Opening {
    pub(crate) fn open(self, cancel: &Cancel) -> Result<Engine, Fault> {
        let mut builder = Engine::builder();
        if self.sample {
            builder = builder.sample();
        }
        builder = self.data.into_iter().fold(builder, |builder, source| match source {
            DataItem::Content(name, bytes) => builder.bytes(name, bytes.to_vec()),
            DataItem::Path(path) => builder.data(path),
        });
        builder = self.streets.into_iter().fold(builder, EngineBuilder::streets);
        builder = self.elevation.into_iter().fold(builder, EngineBuilder::elevation);
        builder = self.delimiter.into_iter().fold(builder, EngineBuilder::delimiter);
        builder = self.encoding.into_iter().fold(builder, EngineBuilder::encoding);
        builder = self.sheet.into_iter().fold(builder, EngineBuilder::sheet);
        builder = self.ground.into_iter().fold(builder, EngineBuilder::ground);
        if let Some(name) = self.coordinates {
            builder = builder.coordinates(name.parse().map_err(stopover::Error::from)?);
        }
        if let Some(name) = self.decimal_mark {
            builder = builder.decimal_mark(name.parse().map_err(stopover::Error::from)?);
        }
        builder = builder.on_progress(worker::brake(cancel));
        Ok(match self.out {
            Some(out) => builder.write_index(out)?,
            None => builder.open()?,
        })
    }
}

/// What was read, and what the user should hear of it.
pub(crate) fn summary(engine: &Engine) -> Value {
    let skipped =
        |it: &Skipped| json!({"reason": it.reason(), "count": it.count(), "lines": it.lines()});
    let file = |file: &FileReport| {
        json!({
            "name": file.name(),
            "places": file.places(),
            "streets": file.streets(),
            "skipped": Vec::from_iter(file.skipped().iter().map(skipped)),
            "notes": file.notes(),
        })
    };
    let is_told = |file: &&FileReport| !(file.skipped().is_empty() && file.notes().is_empty());
    let told = engine.report().files().iter().filter(is_told).map(ToString::to_string);
    json!({
        "planar": engine.space() == Space::Plane,
        "places": engine.places().len(),
        "streets": engine.streets().map_or(0, |streets| streets.len()),
        "files": Vec::from_iter(engine.report().files().iter().map(file)),
        "warnings": Vec::from_iter(told.chain(engine.notes().iter().cloned())),
    })
}

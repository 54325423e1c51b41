//! From files to an engine.

use std::path::{Path, PathBuf};

use stopover_import::{Coordinates, DecimalMark, Importer};

use crate::{Engine, Error};

/// Map data © OpenStreetMap contributors, under the Open Database License 1.0.
const SAMPLE: &[u8] = include_bytes!("../data/helsinki.osm.pbf");

/// Opens several files as one [`Engine`], with options for those that are ambiguous.
#[derive(Debug, Default)]
#[must_use]
pub struct EngineBuilder {
    sample: bool,
    data: Vec<PathBuf>,
    streets: Vec<PathBuf>,
    coordinates: Option<Coordinates>,
    decimal_mark: Option<DecimalMark>,
    encoding: Option<String>,
    delimiter: Option<String>,
}

impl EngineBuilder {
    /// Adds the built-in sample of central Helsinki.
    pub fn sample(self) -> Self {
        Self { sample: true, ..self }
    }

    /// Adds a map or a table: OpenStreetMap PBF or XML, GeoJSON, CSV or TSV.
    pub fn data(mut self, path: impl AsRef<Path>) -> Self {
        self.data.push(path.as_ref().to_owned());
        self
    }

    /// Adds the lines of a GeoJSON file as two-way streets.
    pub fn streets(mut self, path: impl AsRef<Path>) -> Self {
        self.streets.push(path.as_ref().to_owned());
        self
    }

    /// Says whether `x,y` columns, WKT and GeoJSON are in degrees or planar.
    pub fn coordinates(self, coordinates: Coordinates) -> Self {
        Self { coordinates: Some(coordinates), ..self }
    }

    /// Says whether `1,234` in a table is about one or over a thousand.
    pub fn decimal_mark(self, mark: DecimalMark) -> Self {
        Self { decimal_mark: Some(mark), ..self }
    }

    /// Names the encoding of text files that do not mark it, such as `windows-1252`.
    pub fn encoding(self, name: impl Into<String>) -> Self {
        Self { encoding: Some(name.into()), ..self }
    }

    /// Sets the character between a table's cells. `tab` stands for a tab.
    pub fn delimiter(self, delimiter: impl Into<String>) -> Self {
        Self { delimiter: Some(delimiter.into()), ..self }
    }

    /// Reads and indexes the data.
    ///
    /// # Errors
    /// When a file cannot be read, is damaged or is ambiguous. Single bad rows are not errors: see
    /// [`Engine::report`].
    pub fn open(self) -> Result<Engine, Error> {
        let mut importer = Importer::new();
        importer = self.coordinates.into_iter().fold(importer, Importer::coordinates);
        importer = self.decimal_mark.into_iter().fold(importer, Importer::decimal_mark);
        importer =
            self.encoding.iter().try_fold(importer, |importer, name| importer.encoding(name))?;
        importer =
            self.delimiter.iter().try_fold(importer, |importer, text| importer.delimiter(text))?;
        if self.sample {
            importer = importer.read_bytes("the built-in sample", SAMPLE)?;
        }
        importer = self.data.iter().try_fold(importer, Importer::read_path)?;
        let imported = self.streets.iter().try_fold(importer, Importer::read_streets)?.finish();
        let engine = Engine::new(imported.places, imported.streets)?;
        Ok(Engine { credits: imported.credits, report: imported.report, ..engine })
    }
}

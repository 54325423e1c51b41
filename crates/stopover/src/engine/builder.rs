//! From files to an engine.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use stopover_import::{Coordinates, DecimalMark, Imported, Importer, Report};

use crate::data::loaded::Content;
use crate::data::progress::Progress;
use crate::folder::{self, Target};
use crate::{Engine, Error};

/// Map data © OpenStreetMap contributors, under the Open Database License 1.0.
const SAMPLE: &[u8] = include_bytes!("../../data/helsinki.osm.pbf");

/// Opening data.
impl Engine {
    /// Central Helsinki in April 2019, © OpenStreetMap contributors, which is built in.
    ///
    /// # Errors
    /// Only when the system fails, such as by running out of threads.
    pub fn sample() -> Result<Self, Error> {
        Self::builder().sample().open()
    }

    /// Opens one map file, table or index folder. See [`Engine::builder`] for more.
    ///
    /// # Errors
    /// When it cannot be read, is damaged or is ambiguous.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::builder().data(path).open()
    }

    /// For opening several files as one, or files that need options.
    pub fn builder() -> EngineBuilder {
        EngineBuilder::default()
    }
}

/// Opens several files as one [`Engine`], with options for those that are ambiguous, or writes
/// them as an index folder.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct EngineBuilder {
    sample: bool,
    omits_ground: bool,
    data: Vec<Input>,
    streets: Vec<PathBuf>,
    elevation: Vec<PathBuf>,
    coordinates: Option<Coordinates>,
    decimal_mark: Option<DecimalMark>,
    encoding: Option<String>,
    delimiter: Option<String>,
    sheet: Option<String>,
    progress: Progress,
    late_progress: Progress,
}

#[derive(Clone)]
enum Input {
    Path(PathBuf),
    Bytes { name: String, bytes: Arc<Vec<u8>> },
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Path(path) => path.fmt(f),
            Self::Bytes { name, bytes } => write!(f, "{name:?} ({} bytes)", bytes.len()),
        }
    }
}

impl EngineBuilder {
    /// Adds the built-in sample of central Helsinki.
    pub fn sample(self) -> Self {
        Self { sample: true, ..self }
    }

    /// Adds a map or a table: OpenStreetMap data, GeoJSON, JSON records, KML, GPX, CSV or TSV, and
    /// with the cargo features `workbooks` and `parquet`, those too. An index folder may stand
    /// here as well, but only alone.
    pub fn data(mut self, path: impl AsRef<Path>) -> Self {
        self.data.push(Input::Path(path.as_ref().to_owned()));
        self
    }

    /// Adds a file's content from memory, in its turn among the files of [`EngineBuilder::data`].
    /// `name` stands for it in messages.
    ///
    /// ```
    /// let table = "name,lat,lon\nKiosk,60.17,24.94\n";
    /// let engine = stopover::Engine::builder().bytes("kiosks", table).open()?;
    /// assert_eq!(engine.report().to_string(), "kiosks: 1 place");
    /// # Ok::<(), stopover::Error>(())
    /// ```
    pub fn bytes(mut self, name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        self.data.push(Input::Bytes { name: name.into(), bytes: Arc::new(bytes.into()) });
        self
    }

    /// Adds the lines of a GeoJSON file as two-way streets.
    pub fn streets(mut self, path: impl AsRef<Path>) -> Self {
        self.streets.push(path.as_ref().to_owned());
        self
    }

    /// Adds heights for the streets, from a file or a folder: SRTM tiles, zipped or not, or GeoTIFF in
    /// degrees. Walking and cycling then take longer uphill, and answers have their climb.
    pub fn elevation(mut self, path: impl AsRef<Path>) -> Self {
        self.elevation.push(path.as_ref().to_owned());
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

    /// Chooses the sheet of workbooks, by its name or else its number from 1.
    pub fn sheet(self, sheet: impl Into<String>) -> Self {
        Self { sheet: Some(sheet.into()), ..self }
    }

    /// Whether to keep a map's water, parks, buildings and railways, which only the map page and
    /// SVG pictures use. They are kept by default.
    pub fn ground(self, ground: bool) -> Self {
        Self { omits_ground: !ground, ..self }
    }

    /// Calls `callback` now and then with the step under way, in words for people, and the share
    /// of that step that is done, from 0 to 1, where that is known.
    pub fn on_progress(self, callback: impl Fn(&str, Option<f64>) + Send + Sync + 'static) -> Self {
        Self { progress: Progress(Some(Arc::new(callback))), ..self }
    }

    /// The same for what the engine prepares when a request first needs it, each step of which ends
    /// with a share of 1. The engine keeps this callback.
    #[doc(hidden)]
    pub fn on_late_progress(
        self,
        callback: impl Fn(&str, Option<f64>) + Send + Sync + 'static,
    ) -> Self {
        Self { late_progress: Progress(Some(Arc::new(callback))), ..self }
    }

    /// Maps the index folder, or reads the files and indexes them in memory.
    ///
    /// # Errors
    /// When a file cannot be read, is damaged or is ambiguous. Single bad rows are not errors: see
    /// [`Engine::report`].
    pub fn open(self) -> Result<Engine, Error> {
        let engine = match self.folder()? {
            Some(path) => Engine::mapped(path, Report::default()),
            None => {
                let (content, report) = self.import()?;
                self.progress.tell("indexing places", None);
                Engine::in_memory(content, report)
            }
        };
        Ok(engine?.with_late_progress(self.late_progress))
    }

    /// Reads the data, writes it as an index folder for [`Engine::open`], and opens that.
    ///
    /// `out` must be new, empty or an index. An index is replaced in one step, so that a failure
    /// leaves it whole and engines that have it open go on. A second writer waits for the first.
    /// The data may itself be an index, even `out`: its derived parts are then made afresh.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let out = folder.path().join("helsinki");
    /// use stopover::Engine;
    ///
    /// Engine::builder().sample().write_index(&out)?;
    /// assert!(Engine::open(&out)?.streets().is_some());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for [`EngineBuilder::open`], and when `out` holds something else or cannot be written.
    pub fn write_index(self, out: impl AsRef<Path>) -> Result<Engine, Error> {
        let target = Target::new(out.as_ref())?;
        let (mut content, report) = match self.folder()? {
            Some(path) => (folder::content(path)?, Report::default()),
            None => self.import()?,
        };
        if self.omits_ground {
            content.ground = Default::default();
        }
        target.write(content, &self.progress)?;
        Engine::mapped(out.as_ref(), report)
    }

    /// The index folder, if that is what the data is.
    fn folder(&self) -> Result<Option<&Path>, Error> {
        let folder = self.data.iter().find_map(|input| match input {
            Input::Path(path) if path.is_dir() => Some(path),
            _ => None,
        });
        let Some(path) = folder else { return Ok(None) };
        if !self.elevation.is_empty() {
            return Err(Error::data(format!(
                "{} is a folder, and an index has the heights that it was made with; give them to \
                 `stopover index FILE... --elevation PATH --out FOLDER`",
                path.display()
            )));
        }
        if self.data.len() + self.streets.len() + usize::from(self.sample) == 1 {
            return Ok(Some(path));
        }
        Err(Error::data(format!(
            "{} is a folder, and an index does not merge with other data; \
             give all the files to one `stopover index FILE... --out FOLDER`",
            path.display()
        )))
    }

    fn import(&self) -> Result<(Content, Report), Error> {
        let progress = self.progress.clone();
        let mut importer = Importer::new().on_progress(move |file, done| {
            progress.tell(&format!("reading {file}"), Some(done));
            if done >= 1.0 {
                progress.tell("sorting", None);
            }
        });
        importer = self.coordinates.into_iter().fold(importer, Importer::coordinates);
        importer = self.sheet.iter().fold(importer, Importer::sheet);
        importer = self.decimal_mark.into_iter().fold(importer, Importer::decimal_mark);
        importer =
            self.encoding.iter().try_fold(importer, |importer, name| importer.encoding(name))?;
        importer =
            self.delimiter.iter().try_fold(importer, |importer, text| importer.delimiter(text))?;
        importer = importer.ground(!self.omits_ground);
        importer = self.elevation.iter().try_fold(importer, Importer::read_elevation)?;
        if self.sample {
            importer = importer.read_bytes("the built-in sample", SAMPLE)?;
        }
        importer = self.data.iter().try_fold(importer, |importer, input| match input {
            Input::Path(path) => importer.read_path(path),
            Input::Bytes { name, bytes } => importer.read_bytes(name, bytes),
        })?;
        importer = self.streets.iter().try_fold(importer, Importer::read_streets)?;
        let Imported { places, streets, ground, credits, report, .. } = importer.finish()?;
        Ok((Content { places, streets, ground, credits }, report))
    }
}

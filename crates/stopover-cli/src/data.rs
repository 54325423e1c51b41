//! The flags that say which data to open, and how to read it.

use std::path::{Path, PathBuf};
use std::sync::Once;
use std::time::{Duration, Instant};

use stopover::{Coordinates, DecimalMark, Engine, EngineBuilder, ErrorCode, Sheet, Stops};

use crate::meter::Meter;
use crate::output::tell;

/// Files that take longer than this to get ready are worth indexing.
const SLOW: Duration = Duration::from_secs(2);

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Data")]
pub(crate) struct Data {
    /// A map, a table or an index folder; several files merge [default: a sample of Helsinki]
    #[arg(long, value_name = "PATH")]
    data: Vec<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Debug, clap::Args)]
pub(crate) struct Reading {
    /// GeoJSON lines to use as two-way streets
    #[arg(long, value_name = "FILE")]
    streets: Vec<PathBuf>,
    /// Heights for the streets: an SRTM tile (.hgt, .hgt.zip), a GeoTIFF, or a folder of them
    #[arg(long, value_name = "PATH")]
    elevation: Vec<PathBuf>,
    /// What x,y columns, WKT and GeoJSON positions are: degrees or planar
    #[arg(long, value_name = "KIND")]
    coordinates: Option<Coordinates>,
    /// The encoding of text files that do not mark it, such as windows-1252
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The character between a table's cells, or tab
    #[arg(long, value_name = "CHARACTER")]
    delimiter: Option<String>,
    /// A table's decimal mark: point or comma
    #[arg(long, value_name = "MARK")]
    decimal_mark: Option<DecimalMark>,
    /// The sheet of a workbook, by name or number [default: the one with locations]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
}

impl Reading {
    pub(crate) fn builder(&self, paths: &[PathBuf]) -> EngineBuilder {
        let builder = paths.iter().fold(Engine::builder(), EngineBuilder::data);
        let builder = self.streets.iter().fold(builder, EngineBuilder::streets);
        let builder = self.elevation.iter().fold(builder, EngineBuilder::elevation);
        let builder = self.coordinates.into_iter().fold(builder, EngineBuilder::coordinates);
        let builder = self.encoding.iter().fold(builder, EngineBuilder::encoding);
        let builder = self.delimiter.iter().fold(builder, EngineBuilder::delimiter);
        let builder = self.sheet.iter().fold(builder, EngineBuilder::sheet);
        self.decimal_mark.into_iter().fold(builder, EngineBuilder::decimal_mark)
    }
}

impl Data {
    /// Takes each of `paths` as one more `--data`.
    pub(crate) fn with(mut self, paths: Vec<PathBuf>) -> Self {
        self.data.extend(paths);
        self
    }

    pub(crate) fn paths(&self) -> &[PathBuf] {
        &self.data
    }

    /// All that it reads.
    pub(crate) fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.data.iter().chain(&self.reading.streets).chain(&self.reading.elevation)
    }

    /// Reads a sheet of stops. The flags for reading may be meant for it, or only for the data.
    pub(crate) fn stops(&self, engine: &Engine, path: &Path) -> Result<Stops, stopover::Error> {
        let Reading { encoding, delimiter, decimal_mark, sheet, .. } = &self.reading;
        let mut flagged = sheet.iter().fold(Sheet::path(path), Sheet::named);
        flagged = encoding.iter().fold(flagged, Sheet::encoding);
        flagged = delimiter.iter().fold(flagged, Sheet::delimiter);
        flagged = decimal_mark.iter().copied().fold(flagged, Sheet::decimal_mark);
        engine.read_stops(&flagged).or_else(|error| {
            let may_be_for_data =
                error.code() == ErrorCode::Data && self.data.iter().any(|path| !path.is_dir());
            let plain = may_be_for_data.then(|| engine.read_stops(&Sheet::path(path)));
            plain
                .filter(|plain| plain.as_ref().err().is_none_or(|it| it.code() != ErrorCode::Data))
                .unwrap_or(Err(error))
        })
    }

    /// Suggests an index, once, if files `took` long to get ready.
    pub(crate) fn advise(&self, took: Duration) {
        static SAID: Once = Once::new();
        if took > SLOW && self.data.iter().any(|path| !path.is_dir()) {
            SAID.call_once(|| {
                tell(
                    "note: the data takes a while to get ready on each run; \
                     `stopover index FILE... --out FOLDER` does that once, for `--data FOLDER`",
                );
            });
        }
    }

    fn is_sample(&self) -> bool {
        self.data.is_empty() && self.reading.streets.is_empty()
    }

    fn builder(&self, draws: bool) -> EngineBuilder {
        let builder = self.reading.builder(&self.data).ground(draws);
        if self.is_sample() { builder.sample() } else { builder }
    }

    /// Opens the data, and says what was left out of it. Only what `draws` maps needs the ground.
    pub(crate) fn open(&self, draws: bool) -> anyhow::Result<Engine> {
        if self.is_sample() {
            tell(
                "note: using the built-in sample of central Helsinki; give --data for your own map",
            );
            if self.reading.elevation.is_empty() {
                return Ok(self.builder(draws).open()?);
            }
        }
        let began = Instant::now();
        let engine = Meter::watch(self.builder(draws), EngineBuilder::open)?;
        self.advise(began.elapsed());
        remarks(&engine).for_each(|note| tell(format_args!("note: {note}")));
        Ok(engine)
    }

    /// Opens it again, in silence. An index is checked in full, since it is to replace one that works.
    pub(crate) fn reopen(&self) -> anyhow::Result<Engine> {
        if let Some(pipe) = self.files().find(|it| it.exists() && !it.is_file() && !it.is_dir()) {
            anyhow::bail!("{} can be read only once; give a file or an index", pipe.display());
        }
        let engine = self.builder(true).open()?;
        self.data.iter().filter(|path| path.is_dir()).try_for_each(Engine::verify_index)?;
        Ok(engine)
    }
}

/// What the user should hear of an engine's data.
pub(crate) fn remarks(engine: &Engine) -> impl Iterator<Item = String> {
    let files = engine.report().files().iter();
    let files = files.filter(|file| !file.skipped().is_empty() || !file.notes().is_empty());
    engine.notes().iter().cloned().chain(files.map(ToString::to_string))
}

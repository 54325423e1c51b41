//! Reads files one after another into one set of places and streets.

use std::path::Path;

use crate::formats::detect::{Format, detect};
#[cfg(feature = "parquet")]
use crate::formats::parquet::read as read_parquet;
#[cfg(feature = "workbooks")]
use crate::formats::workbook::read as read_workbook;
use crate::formats::{geojson, gpx, kml, table};
use crate::gather::intake::{Intake, Target};
use crate::gather::sink::Sink;
use crate::heights::Heights;
use crate::input::archive::{self, Book, Content};
use crate::input::guard::guarded;
use crate::input::source::SourceFile;
use crate::osm::Maps;
use crate::settings::{self, Coordinates, DecimalMark, Settings};
use crate::{Error, Imported, List, Wanted};

/// Reads any number of files into one set of places and streets.
///
/// An option holds for the files read after it is set. Reading consumes the importer, so that a
/// file that fails half-way can never leave part of itself in the result. OpenStreetMap extracts
/// may overlap: they are read as one map. A place that stands in several files counts once.
#[derive(Debug, Default)]
#[must_use]
pub struct Importer {
    settings: Settings,
    sink: Sink,
    maps: Maps,
    heights: Heights,
}

impl Importer {
    /// An importer that detects all that it can, and refuses what is ambiguous.
    pub fn new() -> Self {
        Self::default()
    }

    /// Says what `x,y` columns, WKT and GeoJSON positions mean (`--coordinates`).
    /// OpenStreetMap data and `lat,lon` columns are always in degrees.
    pub fn coordinates(mut self, coordinates: Coordinates) -> Self {
        self.settings.space = Some(coordinates.space());
        self
    }

    /// Names the encoding of tables and GeoJSON without a byte-order mark (`--encoding`), such as
    /// `windows-1252` or `shift_jis`.
    ///
    /// # Errors
    /// If no encoding has that name.
    pub fn encoding(mut self, name: &str) -> Result<Self, Error> {
        self.settings.encoding = Some(settings::parse_encoding(name)?);
        Ok(self)
    }

    /// Sets the character between a table's cells (`--delimiter`). `tab` stands for a tab.
    ///
    /// # Errors
    /// If it is not one ASCII character, or is a quote or a line end.
    pub fn delimiter(mut self, delimiter: &str) -> Result<Self, Error> {
        self.settings.delimiter = Some(settings::parse_delimiter(delimiter)?);
        Ok(self)
    }

    /// Says whether `1,234` in a table is about one or over a thousand (`--decimal-mark`).
    pub fn decimal_mark(mut self, mark: DecimalMark) -> Self {
        self.settings.decimal_mark = Some(mark);
        self
    }

    /// Chooses the sheet of a workbook (`--sheet`), by its name or else its number from 1. Without
    /// this, the one sheet that has location columns is read.
    pub fn sheet(mut self, sheet: impl Into<String>) -> Self {
        self.settings.sheet = Some(sheet.into());
        self
    }

    /// Whether to keep the water, parks, buildings and railways of OpenStreetMap files.
    #[doc(hidden)]
    pub fn ground(mut self, ground: bool) -> Self {
        self.sink.ground = ground.then(Default::default);
        self
    }

    /// Calls `callback` now and then with a file's name and the share of it done, from 0 to 1.
    pub fn on_progress(mut self, callback: impl FnMut(&str, f64) + Send + 'static) -> Self {
        self.sink.on_progress = Some(Box::new(callback));
        self
    }

    /// Reads a map or a table, in whichever format its content shows.
    ///
    /// # Errors
    /// If the file is unreadable, damaged or ambiguous, is no map and has nothing usable in it, needs
    /// a cargo feature that is off, or is planar where an earlier one is in degrees. Single bad rows are not errors: see
    /// [`Report`](crate::Report).
    pub fn read_path(self, path: impl AsRef<Path>) -> Result<Self, Error> {
        self.read(&SourceFile::from_path(path.as_ref())?, Target::Places)
    }

    /// Reads a file's content from memory. `name` stands for it in messages.
    ///
    /// # Errors
    /// As for [`Importer::read_path`].
    pub fn read_bytes(self, name: &str, bytes: &[u8]) -> Result<Self, Error> {
        self.read(&SourceFile::from_bytes(name, bytes), Target::Places)
    }

    /// Reads the lines of a GeoJSON file as two-way streets, which join where they share a point.
    ///
    /// # Errors
    /// As for [`Importer::read_path`], and if the file is not GeoJSON.
    pub fn read_streets(self, path: impl AsRef<Path>) -> Result<Self, Error> {
        self.read(&SourceFile::from_path(path.as_ref())?, Target::Streets)
    }

    /// Adds the heights in a file or a folder (`--elevation`): SRTM tiles, zipped or not, or GeoTIFF in
    /// degrees. They are for the streets of all files. Where two overlap, the first counts.
    ///
    /// # Errors
    /// If it is unreadable or cut short, or holds no heights. Some faults show only in [`Importer::finish`].
    pub fn read_elevation(mut self, path: impl AsRef<Path>) -> Result<Self, Error> {
        self.heights.add(path.as_ref())?;
        Ok(self)
    }

    /// Reads the rows of a table or a workbook as they stand, from `bytes` if there are any.
    #[doc(hidden)]
    pub fn read_list(
        mut self,
        path: &Path,
        bytes: Option<&[u8]>,
        wanted: Wanted,
    ) -> Result<List, Error> {
        let source = match bytes {
            Some(bytes) => SourceFile::from_bytes(&path.to_string_lossy(), bytes),
            None => SourceFile::from_path(path)?,
        };
        self.settings.list = Some(wanted);
        let mut sink = self.read(&source, Target::Places)?.sink;
        Ok(List { notes: sink.suspend_file().notes, ..sink.list })
    }

    /// Sorts the places and builds the street network.
    ///
    /// # Errors
    /// If an OpenStreetMap file has nothing usable in it, or more streets than can be held. If heights
    /// cannot be read, or there are no streets in degrees for them.
    pub fn finish(mut self) -> Result<Imported, Error> {
        self.maps.convert(&mut self.sink)?;
        let mut progress = self.sink.on_progress.take().unwrap_or_else(|| Box::new(|_, _| ()));
        let mut imported = self.sink.finish();
        self.heights.apply(&mut imported, &mut progress)?;
        Ok(imported)
    }

    fn read(mut self, source: &SourceFile, target: Target) -> Result<Self, Error> {
        self.sink.begin_file(source);
        self.read_content(source, target, false)?;
        Ok(self)
    }

    fn read_content(
        &mut self,
        source: &SourceFile,
        target: Target,
        is_zipped: bool,
    ) -> Result<(), Error> {
        let format = detect(source)?;
        if matches!(format, Format::Zip | Format::Xls | Format::Parquet)
            && let Some(plain) = source.decompressed()?
        {
            return self.read_content(&plain, target, is_zipped);
        }
        let mut intake = Intake::new(source, &self.settings, target, &mut self.sink);
        let content = (format == Format::Zip).then(|| archive::content(source)).transpose()?;
        match (format, content) {
            (_, Some(Content::File(_))) if is_zipped => {
                return Err(source.invalid(None, "this is an archive in an archive: unpack it"));
            }
            (_, Some(Content::File(file))) => return self.read_content(&file, target, true),
            (Format::Json | Format::Osm | Format::Kml | Format::Gpx | Format::Parquet, _)
                if self.settings.list.is_some() =>
            {
                return Err(
                    source.invalid(None, "this is no table or workbook; save its rows as CSV")
                );
            }
            (Format::Json, _) => geojson::read(&mut intake)?,
            _ if target == Target::Streets => {
                let problem = "--streets takes GeoJSON lines; give a map or a table with --data";
                return Err(source.invalid(None, problem));
            }
            (Format::Osm, _) => return self.maps.read(source, &mut self.sink),
            (Format::Table, _) => table::read(&mut intake)?,
            (Format::Kml, _) => kml::read(&mut intake)?,
            (Format::Gpx, _) => gpx::read(&mut intake)?,
            (Format::Parquet, _) => guarded(source, || read_parquet(&mut intake))?,
            (_, Some(Content::Workbook(book))) => {
                guarded(source, || read_workbook(book, &mut intake))?
            }
            (Format::Xls | Format::Zip, None) => {
                guarded(source, || read_workbook(Book::Xls, &mut intake))?
            }
        }
        if self.settings.list.is_some() { Ok(()) } else { intake.finish() }
    }
}

#[cfg(not(feature = "parquet"))]
fn read_parquet(intake: &mut Intake) -> Result<(), Error> {
    Err(left_out(intake.source, "a Parquet file", "parquet"))
}

#[cfg(not(feature = "workbooks"))]
fn read_workbook(_: Book, intake: &mut Intake) -> Result<(), Error> {
    Err(left_out(intake.source, "a workbook", "workbooks"))
}

#[cfg(not(all(feature = "parquet", feature = "workbooks")))]
fn left_out(source: &SourceFile, what: &str, feature: &str) -> Error {
    let mend = format!("build with the cargo feature `{feature}`, or save it as CSV");
    source.invalid(None, format!("this is {what}, which this build does not read: {mend}"))
}

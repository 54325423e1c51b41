//! A table or a workbook with a row for each stop.

mod columns;
mod row;

use std::path::PathBuf;

use stopover_geo::Space;
use stopover_import::{Coordinates, DecimalMark, Importer, List, Wanted};

use self::columns::Columns;
use self::row::Reader;
use crate::data::loaded::Data;
use crate::{Error, MAX_STOPS, Notice, Request, Via, trip};

/// The ends and the place to park, which an itinerary lists beside its visits and skipped stops.
const OTHER_ROWS: usize = 4;

const WANTED: Wanted = Wanted {
    heading: columns::locates,
    lack: "no header row says where the stops are: it needs a column address, at or query, or lat and lon",
    rows: 2 * MAX_STOPS + OTHER_ROWS,
};

/// A file of stops, for [`Engine::read_stops`](crate::Engine::read_stops). Its options are those of
/// an [`EngineBuilder`](crate::EngineBuilder), and are seldom needed.
///
/// ```
/// use stopover::{Engine, Request, Sheet};
///
/// let table = "label;address;query;stay\norder 1041;Aleksanterinkatu 52;;5\n;;pharmacy;10";
/// let engine = Engine::sample()?;
/// let stops = engine.read_stops(&Sheet::bytes("round.csv", table))?;
/// let answer = engine.route(&Request::new("Ateneum").depart("2025-10-14 10:00").stops(stops))?;
/// assert!(answer.stops.iter().any(|stop| stop.label.as_deref() == Some("order 1041")));
/// # Ok::<(), stopover::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Sheet {
    path: PathBuf,
    bytes: Option<Vec<u8>>,
    name: Option<String>,
    encoding: Option<String>,
    delimiter: Option<String>,
    decimal_mark: Option<DecimalMark>,
}

/// The stops of a [`Sheet`], for [`Request::stops`].
#[derive(Clone, Debug)]
pub struct Stops {
    vias: Vec<Via>,
    notices: Vec<Notice>,
}

impl Stops {
    /// How the sheet was read. An answer to a request with these stops says so too.
    pub fn notices(&self) -> &[Notice] {
        &self.notices
    }
}

impl Sheet {
    /// The table or workbook at `path`.
    pub fn path(path: impl Into<PathBuf>) -> Self {
        let (bytes, name, encoding, delimiter, decimal_mark) = Default::default();
        Self { path: path.into(), bytes, name, encoding, delimiter, decimal_mark }
    }

    /// A file's content. `name` stands for it in messages.
    pub fn bytes(name: &str, bytes: impl Into<Vec<u8>>) -> Self {
        Self { bytes: Some(bytes.into()), ..Self::path(name) }
    }

    /// Chooses the sheet of a workbook, by its name or else its number from 1.
    pub fn named(self, sheet: impl Into<String>) -> Self {
        Self { name: Some(sheet.into()), ..self }
    }

    /// Names the encoding of a table that does not mark it.
    pub fn encoding(self, name: impl Into<String>) -> Self {
        Self { encoding: Some(name.into()), ..self }
    }

    /// Sets the character between a table's cells.
    pub fn delimiter(self, delimiter: impl Into<String>) -> Self {
        Self { delimiter: Some(delimiter.into()), ..self }
    }

    /// Says whether `1,234` is about one or over a thousand.
    pub fn decimal_mark(self, mark: DecimalMark) -> Self {
        Self { decimal_mark: Some(mark), ..self }
    }

    fn list(&self, space: Space) -> Result<List, stopover_import::Error> {
        let coordinates =
            if space == Space::Plane { Coordinates::Planar } else { Coordinates::Degrees };
        let mut importer =
            self.name.iter().fold(Importer::new().coordinates(coordinates), Importer::sheet);
        importer = self.decimal_mark.into_iter().fold(importer, Importer::decimal_mark);
        importer =
            self.encoding.iter().try_fold(importer, |importer, name| importer.encoding(name))?;
        importer =
            self.delimiter.iter().try_fold(importer, |importer, text| importer.delimiter(text))?;
        importer.read_list(&self.path, self.bytes.as_deref(), WANTED)
    }

    pub(crate) fn read(&self, data: &Data) -> Result<Stops, Error> {
        let list = self.list(data.space()).map_err(|error| Error::data(error).in_field("stops"))?;
        let file = self.path.display();
        let mut reader = Reader::new(&list, Columns::of(&list));
        let (ends, rows): (Vec<_>, Vec<_>) = list.rows.iter().partition(|row| reader.is_end(row));
        if rows.len() > MAX_STOPS || list.rows.len() > WANTED.rows {
            let message = format!(
                "{file} has more rows than a route has stops, which is {MAX_STOPS}; split it into rounds"
            );
            return Err(Error::invalid("stops", message));
        } else if list.rows.is_empty() {
            return Err(Error::invalid("stops", format!("{file} has no row below its header")));
        }
        let (mut vias, mut faults) = (Vec::new(), Vec::new());
        for row in rows {
            let (via, mut own) = reader.via(row);
            own.extend(via.iter().flat_map(|via| trip::faults(data, via)));
            let own = own
                .iter()
                .map(|fault| format!("\n  row {}: {}", row.line, fault.replace('\n', "\n  ")));
            faults.extend(Some(own.collect::<String>()).filter(|own| !own.is_empty()));
            vias.extend(via);
        }
        if !faults.is_empty() {
            let rows = if faults.len() == 1 {
                "a bad row".into()
            } else {
                format!("{} bad rows", faults.len())
            };
            return Err(Error::invalid("stops", format!("{file} has {rows}:{}", faults.concat())));
        }
        let notice =
            |code, words: String| Notice::new(code, format!("{file}: {words}")).in_field("stops");
        let mut notices: Vec<_> =
            list.notes.iter().map(|note| notice("sheet_read", note.clone())).collect();
        if !ends.is_empty() {
            let rows = ends.iter().map(|row| row.line.to_string()).collect::<Vec<_>>().join(", ");
            let words = format!(
                "these rows are ends, places to park or stops that were left out, and were passed over: {rows}"
            );
            notices.push(notice("rows_passed_over", words).with("rows", rows));
        }
        if let columns @ [_, ..] = &reader.unused()[..] {
            let columns = columns.join(", ");
            let words = format!("these columns were not used: {columns}");
            notices.push(notice("columns_unused", words).with("columns", columns));
        }
        Ok(Stops { vias, notices })
    }
}

impl Request {
    /// Adds the stops of a sheet, after those that it has. The answer's notes say how it was read.
    pub fn stops(mut self, stops: Stops) -> Self {
        self.notices.extend(stops.notices);
        stops.vias.into_iter().fold(self, Self::stop)
    }
}

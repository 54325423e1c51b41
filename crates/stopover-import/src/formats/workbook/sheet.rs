//! The cells of one sheet, as rows of text.

use std::fmt::Display;

use calamine::{Data, ExcelDateTime, Reader, Sheets};

use crate::formats::table::Row;
use crate::input::source::{Allowance, Seekable, SourceFile};
use crate::syntax::text;
use crate::{Error, MAX_COLUMNS, MAX_FIELD_BYTES};

/// What a cell takes in memory, even an empty one, in a format that is not streamed.
pub(super) const CELL_BYTES: u64 = size_of::<Data>() as u64;

/// A row and a column, both from 0, and the value.
type Cell = ((u32, u32), Data);

pub(super) fn unreadable(source: &SourceFile, error: impl Display) -> Error {
    let cause = text::excerpt(&error.to_string());
    source.invalid(
        None,
        format!("cannot read it as a workbook ({cause}); save it again, without a password"),
    )
}

pub(super) struct Sheet<'a> {
    source: &'a SourceFile<'a>,
    cells: Box<dyn Iterator<Item = Result<Cell, calamine::Error>> + 'a>,
    /// The first cell of the next row.
    ahead: Option<Cell>,
    allowance: &'a mut Allowance,
}

impl<'a> Sheet<'a> {
    pub(super) fn open<'b: 'a>(
        source: &'a SourceFile,
        book: &'a mut Sheets<Seekable<'b>>,
        name: &str,
        allowance: &'a mut Allowance,
    ) -> Result<Self, Error> {
        // The two readers have the same methods, but no trait in common.
        macro_rules! streamed {
            ($book:expr) => {{
                let mut cells =
                    $book.worksheet_cells_reader(name).map_err(|e| unreadable(source, e))?;
                Box::new(
                    std::iter::from_fn(move || {
                        let cell = cells.next_cell().map_err(calamine::Error::from).transpose()?;
                        Some(
                            cell.map(|cell| (cell.get_position(), cell.get_value().clone().into())),
                        )
                    })
                    .fuse(),
                )
            }};
        }
        let cells: Box<dyn Iterator<Item = _>> = match book {
            Sheets::Xlsx(book) => streamed!(book),
            Sheets::Xlsb(book) => streamed!(book),
            book => {
                let range = book.worksheet_range(name).map_err(|e| unreadable(source, e))?;
                let ((top, left), width) = (range.start().unwrap_or_default(), range.width());
                Box::new((0..width * range.height()).map(move |at| {
                    let (row, column) = (at / width, at % width);
                    Ok(((top + row as u32, left + column as u32), range[(row, column)].clone()))
                }))
            }
        };
        Ok(Self { source, cells, ahead: None, allowance })
    }

    /// Reads the next row that has any content. Returns false at the end.
    pub(super) fn read(&mut self, row: &mut Row) -> Result<bool, Error> {
        *row = Row::default();
        let mut bytes = 0;
        while let Some(cell) = self.next_cell()? {
            let (line, column) = (u64::from(cell.0.0) + 1, cell.0.1 as usize);
            if row.len() > 0 && line != row.line {
                self.ahead = Some(cell);
                break;
            }
            let invalid = |problem: String| self.source.invalid(Some(line), problem);
            let is_number = matches!(cell.1, Data::Int(_) | Data::Float(_));
            let text = shown(cell.1);
            bytes += text.len();
            if !(row.len()..MAX_COLUMNS).contains(&column) {
                return Err(invalid(
                    "a cell is out of its place; save the workbook again".to_owned(),
                ));
            } else if bytes > MAX_FIELD_BYTES {
                let limit = MAX_FIELD_BYTES >> 20;
                return Err(invalid(format!("the row is longer than the limit of {limit} MiB")));
            }
            let size = text.len() + size_of::<usize>() * (column + 1 - row.len());
            self.allowance.spend(size as u64).map_err(invalid)?;
            if !text.trim().is_empty() {
                row.line = line;
                (row.len()..column).for_each(|_| row.push(""));
                row.push(&text);
                row.numbers.extend(is_number.then_some(column));
            }
        }
        Ok(row.len() > 0)
    }

    fn next_cell(&mut self) -> Result<Option<Cell>, Error> {
        let is_blank =
            |cell: &Result<Cell, _>| matches!(cell, Ok((_, Data::Empty | Data::Error(_))));
        let next = self.ahead.take().map(Ok).or_else(|| self.cells.find(|cell| !is_blank(cell)));
        next.transpose().map_err(|error| unreadable(self.source, error))
    }
}

fn shown(value: Data) -> String {
    match value {
        Data::String(text) => text,
        // A sheet shows 15 digits, and the rest is the noise of its arithmetic.
        Data::Float(number) if number.fract() != 0.0 => {
            format!("{number:.14e}").parse().unwrap_or(number).to_string()
        }
        Data::DateTime(moment) => date_and_time(moment),
        Data::DurationIso(span) => iso_clock(&span).unwrap_or(span),
        value => value.to_string(),
    }
}

/// As `2024-05-01 09:30`, `2024-05-01` or `09:30`. A sheet counts in days.
fn date_and_time(moment: ExcelDateTime) -> String {
    let days = moment.as_f64();
    // Day 2,958,465 is the last of the year 9999.
    if moment.is_duration() || !(1.0..2_958_466.0).contains(&days) {
        return clock(days * 86_400.0);
    }
    let (year, month, day, ..) = moment.to_ymd_hms_milli();
    let date = format!("{year}-{month:02}-{day:02}");
    if days.fract() == 0.0 { date } else { format!("{date} {}", clock(days.fract() * 86_400.0)) }
}

/// For OpenDocument's `PT09H30M00S`.
fn iso_clock(span: &str) -> Option<String> {
    let (hours, rest) = span.strip_prefix("PT")?.split_once('H')?;
    let (minutes, seconds) = rest.strip_suffix('S')?.split_once('M')?;
    let [hours, minutes, seconds] = [hours, minutes, seconds].map(|it| it.parse::<f64>().ok());
    Some(clock(3600.0 * hours? + 60.0 * minutes? + seconds?))
}

/// Degrees typed as `60:10:12.5` become a span of time too, so nothing is rounded away.
fn clock(seconds: f64) -> String {
    let millis = (seconds.abs() * 1000.0).round() as u64;
    let sign = if seconds < 0.0 { "-" } else { "" };
    let start = format!("{sign}{:02}:{:02}", millis / 3_600_000, millis / 60_000 % 60);
    match millis % 60_000 {
        0 => start,
        rest => format!("{start}:{:02}", rest as f64 / 1000.0),
    }
}

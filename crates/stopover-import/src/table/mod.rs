//! CSV and TSV, as spreadsheets save them.

mod header;
mod layout;
pub(crate) mod number;
mod rows;
mod wkt;

use std::io::{BufRead, Read};

use stopover_geo::Point;

use header::{Header, Location};
use layout::Layout;
use rows::{Fault, Row, Rows};

use crate::settings::Settings;
use crate::shape::{DEGREES_OR_PLANAR, fits_degrees};
use crate::sink::Sink;
use crate::source::Source;
use crate::{Error, text};

/// How much of the file is searched for the header.
const HEAD_BYTES: u64 = 1 << 20;

/// How many rows decide the form of the numbers.
const SAMPLE_ROWS: usize = 1000;

/// In the id column, these mark a spreadsheet's last row, whose sums would pass for a location.
const TOTALS: [&str; 4] = ["total", "totals", "grand total", "sum"];

const ROWS_BETWEEN_REPORTS: u64 = 1 << 14;

pub(crate) fn read(source: &Source, settings: &Settings, sink: &mut Sink) -> Result<(), Error> {
    let mut input = text::open(source, settings.encoding, sink)?;
    let mut head = Vec::new();
    (&mut input).take(HEAD_BYTES).read_to_end(&mut head).map_err(|e| source.io_error(e))?;
    let header = Header::find(source, &head, settings.delimiter)?;

    let mut rows = Rows::new(head.chain(input), header.delimiter);
    let mut row = Row::default();
    let mut sample = Vec::new();
    while sample.len() < SAMPLE_ROWS && next(source, &mut rows, &mut row)? {
        if row.line > header.line {
            sample.push(row.clone());
        }
    }
    let layout = Layout::new(source, &header, &sample, settings)?;

    // `x,y` counts as planar until the end shows that every value would also do as degrees.
    let in_doubt = matches!(header.location, Location::Unstated { .. }) && settings.space.is_none();
    let agreed = sink.set_space(layout.space);
    let (mut located, mut beyond_degrees) = (false, false);
    let mut take = |row: &Row| {
        if let Some(point) = add(row, &header, &layout, source, sink) {
            located = true;
            beyond_degrees |= !fits_degrees(point);
        }
    };
    sample.iter().for_each(&mut take);
    while agreed.is_ok() && next(source, &mut rows, &mut row)? {
        take(&row);
    }
    if in_doubt && located && !beyond_degrees {
        return Err(source.ambiguous(format!(
            "the x and y values all fit longitude and latitude, but may be planar: \
             {DEGREES_OR_PLANAR}"
        )));
    }
    agreed
}

fn next(source: &Source, rows: &mut Rows<impl BufRead>, row: &mut Row) -> Result<bool, Error> {
    rows.read(row).map_err(|fault| match fault {
        Fault::Io(cause) => source.io_error(cause),
        fault => source.invalid(Some(row.line), fault.to_string()),
    })
}

/// Adds the row as a place and returns its point, or counts it as skipped.
fn add(
    row: &Row,
    header: &Header,
    layout: &Layout,
    source: &Source,
    sink: &mut Sink,
) -> Option<Point> {
    let number = sink.next_record();
    if number.is_multiple_of(ROWS_BETWEEN_REPORTS) {
        sink.progress(source.fraction_read());
    }
    // An unquoted delimiter shifts the cells, so that any number might pass for the location.
    let overflows = (header.keys.len()..row.len()).any(|column| !row.cell(column).is_empty());
    let is_total = |id: &str| TOTALS.iter().any(|word| id.eq_ignore_ascii_case(word));
    let point = match header.id {
        _ if overflows => Err("more cells than the header has"),
        Some(column) if is_total(row.cell(column)) => Err("a row of totals"),
        _ => layout.point(row),
    };
    let point = point.inspect_err(|reason| sink.skip(reason, Some(row.line))).ok()?;
    let id = match header.id.map(|column| text::tidy(row.cell(column))) {
        Some(id) if !id.is_empty() => id,
        _ => format!("row/{number}").into(),
    };
    let attributes: Vec<_> = layout.attributes(row).collect();
    sink.place(&id, point, attributes.iter().map(|(key, value)| (*key, &**value)), Some(row.line));
    Some(point)
}

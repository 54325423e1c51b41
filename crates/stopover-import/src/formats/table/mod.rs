//! Tables: CSV and TSV as spreadsheets save them, and the rows of a workbook's sheet.

pub(crate) mod header;
mod layout;
mod list;
mod location;
pub(crate) mod number;
mod pair;
mod rows;
mod wkt;

use std::io::Read;

use header::Header;
use layout::Layout;
pub(crate) use location::Location;
pub(crate) use rows::Row;
use rows::{Fault, Rows};

use crate::Error;
use crate::formats::open_data;
use crate::gather::intake::Intake;
use crate::syntax::text;

/// How much of the file is searched for the header.
const HEAD_BYTES: u64 = 1 << 20;

/// How many rows decide the form of the numbers.
const SAMPLE_ROWS: usize = 1000;

/// In the id column, these mark a spreadsheet's last row, whose sums would pass for a location.
const TOTALS: [&str; 4] = ["total", "totals", "grand total", "sum"];

pub(crate) fn read(intake: &mut Intake) -> Result<(), Error> {
    let source = intake.source;
    let mut input = text::open(source, intake.settings.encoding, intake.sink)?;
    let mut head = Vec::new();
    (&mut input).take(HEAD_BYTES).read_to_end(&mut head).map_err(|e| source.io_error(e))?;
    let header = Header::find(source, &head, intake.settings)?;
    let mut rows = Rows::new(head.chain(input), header.delimiter.unwrap_or(b','));
    let next = |row: &mut Row| {
        rows.read(row).map_err(|fault| match fault {
            Fault::Io(cause) => source.io_error(cause),
            fault => source.invalid(Some(row.line), fault.to_string()),
        })
    };
    read_rows(&header, next, intake)
}

/// Reads the rows below the header. `next` fills in one row after another, from the table's top,
/// and returns false at the end.
pub(crate) fn read_rows(
    header: &Header,
    mut next: impl FnMut(&mut Row) -> Result<bool, Error>,
    intake: &mut Intake,
) -> Result<(), Error> {
    let location = match (intake.settings.list, header.location) {
        (Some(wanted), _) => return list::read(header, wanted, next, intake),
        (None, location) => location.expect("a table of places has one"),
    };
    let mut row = Row::default();
    let mut sample = Vec::new();
    while sample.len() < SAMPLE_ROWS && next(&mut row)? {
        if row.line > header.line {
            sample.push(row.clone());
        }
    }
    let layout = Layout::new(intake.source, header, location, &sample, intake.settings)?;
    layout.note.iter().for_each(|note| intake.sink.note(note));
    sample.into_iter().try_for_each(|row| add(&row, header, &layout, intake))?;
    while next(&mut row)? {
        add(&row, header, &layout, intake)?;
    }
    Ok(())
}

fn add(row: &Row, header: &Header, layout: &Layout, intake: &mut Intake) -> Result<(), Error> {
    let id = header.id.map(|column| text::tidy(row.cell(column))).filter(|id| !id.is_empty());
    let mut attributes: Vec<_> = layout.attributes(row).collect();
    let (mut shape, claim) = layout.shape(row);
    if id.as_ref().is_some_and(|id| TOTALS.iter().any(|word| id.eq_ignore_ascii_case(word))) {
        shape = Err("a row of totals");
    }
    for column in (header.keys.len()..row.len()).filter(|&column| !row.cell(column).is_empty()) {
        // An unquoted delimiter shifts the cells, so that any number might pass for the location.
        if header.delimiter.is_some() {
            shape = Err("more cells than the header has");
            break;
        }
        attributes.push((format!("column_{}", column + 1).into(), text::tidy(row.cell(column))));
    }
    if layout.is_open_data && shape.is_ok() {
        open_data::complete(&mut attributes, intake.sink);
    }
    let claim = claim.as_ref().unwrap_or(&layout.claim);
    intake.add(id.as_deref(), shape, claim, &attributes, Some(row.line))
}

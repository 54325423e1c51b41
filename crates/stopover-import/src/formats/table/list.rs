//! Reads a table into a [`List`].

use super::header::Header;
use super::layout::Layout;
use super::rows::Row;
use crate::gather::intake::Intake;
use crate::syntax::text;
use crate::{Error, List, ListRow, Wanted};

pub(super) fn read(
    header: &Header,
    wanted: Wanted,
    mut next: impl FnMut(&mut Row) -> Result<bool, Error>,
    intake: &mut Intake,
) -> Result<(), Error> {
    let (mut row, mut rows) = (Row::default(), Vec::new());
    while rows.len() <= wanted.rows && next(&mut row)? {
        rows.extend((row.line > header.line).then(|| row.clone()));
    }
    let layout = |location| Layout::new(intake.source, header, location, &rows, intake.settings);
    let layout = header.location.map(layout).transpose()?;
    let location =
        header.location.zip(layout.as_ref()).map(|(at, layout)| (at.columns(), layout.space));
    let listed = |row: &Row| {
        let mut cells: Vec<String> = row.cells().map(|cell| text::tidy(cell).into()).collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        // A list of one column has no delimiter, and a comma is part of an address.
        if let (1, Some(b',')) = (header.keys.len(), header.delimiter) {
            cells = vec![cells.join(", ")];
        }
        let is_given =
            location.is_some_and(|(columns, _)| columns.iter().any(|&at| !row.cell(at).is_empty()));
        let point = layout
            .as_ref()
            .filter(|_| is_given)
            .map(|layout| layout.shape(row).0?.centre(layout.space));
        let is_shifted = header.delimiter.is_some() && cells.len() > header.keys.len();
        ListRow { line: row.line, cells, point, is_shifted }
    };
    let (headings, rows) = (header.keys.clone(), rows.iter().map(listed).collect());
    intake.sink.list = List { headings, location, rows, notes: Vec::new() };
    Ok(())
}

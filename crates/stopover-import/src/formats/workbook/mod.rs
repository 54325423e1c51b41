//! Excel and OpenDocument workbooks, whose sheets are read as tables.

mod extent;
mod sheet;

use calamine::{
    Ods, Reader, SheetType, SheetVisible, Sheets, Xls, XlsError, XlsOptions, Xlsb, Xlsx,
};

use super::table::header::{Header, MAX_TITLE_ROWS};
use super::table::{self, Row};
use crate::Error;
use crate::gather::intake::Intake;
use crate::input::archive::Book;
use crate::input::source::{Allowance, Seekable, SourceFile};
use sheet::{CELL_BYTES, Sheet, unreadable};

/// How many sheets a message names.
const SHEETS_NAMED: usize = 20;

pub(crate) fn read(kind: Book, intake: &mut Intake) -> Result<(), Error> {
    let source = intake.source;
    let mut book = open(kind, source)?;
    let sheets = book.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let (names, shown): (Vec<_>, Vec<_>) =
        sheets.map(|sheet| (sheet.name.clone(), sheet.visible == SheetVisible::Visible)).unzip();
    let candidates = match &intake.settings.sheet {
        Some(wanted) => vec![choose(&names, wanted).ok_or_else(|| {
            let problem =
                format!("there is no sheet {wanted:?}: give --sheet with {}", listed(&names));
            source.invalid(None, problem)
        })?],
        None => (0..names.len()).collect(),
    };
    let (mut tables, mut allowance) = (Vec::new(), source.allowance());
    for &at in &candidates {
        let mut sheet = Sheet::open(source, &mut book, &names[at], &mut allowance)?;
        let (mut top, mut row) = (Vec::new(), Row::default());
        while top.len() <= MAX_TITLE_ROWS && sheet.read(&mut row)? {
            top.push(row.clone());
        }
        tables.extend(Header::among(&top, intake.settings).map(|header| (at, header)));
    }
    if tables.iter().any(|&(at, _)| shown[at]) {
        tables.retain(|&(at, _)| shown[at]);
    }
    let (name, header) = match &tables[..] {
        [(at, header)] => (&names[*at], header),
        [] => {
            let tried = listed(candidates.iter().map(|&at| &names[at]));
            return Err(source.invalid(
                None,
                format!("in the sheet {tried}, {}", Header::lack(intake.settings)),
            ));
        }
        _ => {
            let names = listed(tables.iter().map(|&(at, _)| &names[at]));
            return Err(
                source.ambiguous(format!("several sheets have places: give --sheet with {names}"))
            );
        }
    };
    if candidates.len() > 1 {
        intake.sink.note(format!("read the sheet {name:?}; --sheet chooses another"));
    }
    let mut allowance = source.allowance();
    let mut sheet = Sheet::open(source, &mut book, name, &mut allowance)?;
    table::read_rows(header, |row| sheet.read(row), intake)
}

fn open<'a>(kind: Book, source: &'a SourceFile) -> Result<Sheets<Seekable<'a>>, Error> {
    let file = source.seekable()?;
    Ok(match kind {
        Book::Xlsx => Sheets::Xlsx(Xlsx::new(file).map_err(|e| unreadable(source, e))?),
        Book::Xlsb => Sheets::Xlsb(Xlsb::new(file).map_err(|e| unreadable(source, e))?),
        Book::Ods => {
            extent::check(source)?;
            Sheets::Ods(Ods::new(file).map_err(|e| unreadable(source, e))?)
        }
        Book::Xls => {
            let mut options = XlsOptions::default();
            options.max_cells =
                usize::try_from(source.allowance().0 / CELL_BYTES).unwrap_or(usize::MAX);
            Sheets::Xls(Xls::new_with_options(file, options).map_err(|error| match error {
                XlsError::CellLimitExceeded { .. } => source.invalid(None, Allowance::excess()),
                error => unreadable(source, error),
            })?)
        }
    })
}

/// By its name, in any case if need be, or else by its number.
fn choose(names: &[String], wanted: &str) -> Option<usize> {
    let loose = |name: &str| name.trim().to_lowercase();
    (names.iter().position(|name| name == wanted))
        .or_else(|| names.iter().position(|name| loose(name) == loose(wanted)))
        .or_else(|| wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < names.len()))
}

fn listed<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    let names: Vec<_> =
        names.into_iter().take(SHEETS_NAMED).map(|name| format!("{name:?}")).collect();
    names.join(" or ")
}

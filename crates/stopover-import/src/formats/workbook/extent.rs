//! How large an OpenDocument workbook is once its repeated rows and cells are written out.
//!
//! Its reader fills the whole rectangle around each sheet's cells in memory, and a few bytes can
//! ask for a million rows.

use std::io::BufReader;

use super::sheet::CELL_BYTES;
use crate::Error;
use crate::input::archive;
use crate::input::source::{Allowance, SourceFile};
use crate::syntax::xml::{self, Stop, Tag};

pub(super) fn check(source: &SourceFile) -> Result<(), Error> {
    let mut zip = archive::open(source)?;
    let content = zip.by_name("content.xml").map_err(|error| archive::damaged(source, error))?;
    let mut extent = Extent { allowance: source.allowance(), sheet: Grid::default() };
    xml::walk(source, BufReader::new(content), &mut extent)
}

struct Extent {
    allowance: Allowance,
    sheet: Grid,
}

#[derive(Default)]
struct Grid {
    /// Where the open row and the open cell end.
    row: u64,
    column: u64,
    /// How often each of them is repeated.
    rows: u64,
    columns: u64,
    /// How many empty cells the latest one stood for.
    empty: u64,
    /// The width and the area of the rectangle that has been paid for.
    width: u64,
    area: u64,
}

impl Extent {
    /// Pays for some bytes in each repeat of the open cell.
    fn repeat(&mut self, bytes: u64) -> Result<(), String> {
        let repeats = self.sheet.rows.saturating_mul(self.sheet.columns);
        self.allowance.spend(repeats.saturating_mul(bytes))
    }
}

impl xml::Handler for Extent {
    fn open(&mut self, tag: &Tag, _: u64) -> Result<(), Stop> {
        let count = |key| {
            xml::attribute(tag, key)
                .map(|it| it.and_then(|it| it.parse().ok()).unwrap_or(1_u64).max(1))
        };
        let sheet = &mut self.sheet;
        match xml::name(tag) {
            "table" => *sheet = Grid::default(),
            "table-row" => {
                sheet.rows = count("table:number-rows-repeated")?;
                (sheet.row, sheet.column) = (sheet.row.saturating_add(sheet.rows), 0);
            }
            "table-cell" | "covered-table-cell" => {
                sheet.columns = count("table:number-columns-repeated")?;
                // A run of empty cells is held as soon as any cell follows it in its row.
                let held = if sheet.column > 0 { sheet.empty } else { 0 };
                self.allowance.spend(held.saturating_mul(CELL_BYTES))?;
                sheet.column = sheet.column.saturating_add(sheet.columns);
                let is_value = |key: &str| key.contains("value") || key.contains("formula");
                let mut attributes = tag.attributes();
                let values =
                    attributes.with_checks(false).flatten().filter(|it| is_value(it.key.0));
                let size: usize = values.map(|it| it.value.len() + 1).sum();
                sheet.empty = if size == 0 { sheet.columns } else { 0 };
                if size > 0 {
                    sheet.width = sheet.width.max(sheet.column);
                    let area = sheet.width.saturating_mul(sheet.row);
                    let more = area.saturating_sub(std::mem::replace(&mut sheet.area, area));
                    self.allowance.spend(more.saturating_mul(CELL_BYTES))?;
                    self.repeat(size as u64)?;
                }
            }
            "s" => self.repeat(count("text:c")?)?,
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str, _: &str) -> Result<(), Stop> {
        if name.ends_with("table-cell") {
            self.sheet.columns = 0;
        }
        Ok(())
    }

    fn text(&mut self, text: &str) -> Result<(), Stop> {
        if self.sheet.empty == 0 {
            self.repeat(text.len() as u64)?;
        }
        Ok(())
    }
}

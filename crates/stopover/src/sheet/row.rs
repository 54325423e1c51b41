//! From one row of a sheet to a stop.

use stopover_import::{List, ListRow};

use super::columns::{Column, Columns, RESULTS};
use crate::terms::formula;
use crate::{Position, Via};

/// The roles of an itinerary's rows that are no stops.
const ENDS: [&str; 6] = ["from", "to", "parking", "skipped", "start", "end"];

/// An hour below this, with no zero before it, may be one of the afternoon.
const EARLY: u8 = 6;

const YES: [&str; 9] = ["yes", "y", "true", "1", "x", "optional", "ja", "wahr", "kyllä"];
const NO: [&str; 8] = ["no", "n", "false", "0", "required", "nein", "falsch", "ei"];

pub(super) struct Reader<'a> {
    list: &'a List,
    columns: Columns,
    /// For each column, whether a stop's row has something there, and whether any of that was taken.
    seen: Vec<[bool; 2]>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(list: &'a List, columns: Columns) -> Self {
        let width =
            list.rows.iter().map(|row| row.cells.len()).fold(list.headings.len(), usize::max);
        Self { list, columns, seen: vec![[false; 2]; width] }
    }

    fn cell(&self, row: &'a ListRow, column: Column) -> Option<(usize, &'a str)> {
        let at = self.columns.position(column)?;
        Some((at, formula::unescaped(row.cells.get(at)?))).filter(|cell| !cell.1.is_empty())
    }

    fn take(&mut self, row: &'a ListRow, column: Column) -> Option<&'a str> {
        let (at, cell) = self.cell(row, column)?;
        self.seen[at][1] = true;
        Some(cell)
    }

    pub(super) fn is_end(&self, row: &'a ListRow) -> bool {
        self.cell(row, Column::Role).is_some_and(|(_, role)| is_any(role, &ENDS))
    }

    /// Whether the CSV format wrote it.
    fn is_itinerary(&self) -> bool {
        ["role", "leg_length"].iter().all(|own| self.list.headings.iter().any(|it| it == own))
    }

    /// The headings of the columns from which nothing was taken, though they are not empty.
    pub(super) fn unused(&self) -> Vec<String> {
        let unused = (0..self.seen.len()).filter(|&at| self.seen[at] == [true, false]);
        let headings = &self.list.headings;
        unused
            .map(|at| headings.get(at).cloned().unwrap_or(format!("column_{}", at + 1)))
            .filter(|heading| !self.is_itinerary() || !RESULTS.split(' ').any(|it| it == heading))
            .collect()
    }

    /// The row's stop, if it says where that is, and what is wrong with its cells.
    pub(super) fn via(&mut self, row: &'a ListRow) -> (Option<Via>, Vec<String>) {
        row.cells.iter().zip(&mut self.seen).for_each(|(cell, seen)| seen[0] |= !cell.is_empty());
        if self.cell(row, Column::Role).is_some_and(|(_, role)| is_any(role, &["stop"])) {
            self.take(row, Column::Role);
        }
        let mut via = match self.aim(row) {
            Ok(via) => via,
            Err(fault) => return (None, vec![fault]),
        };
        via.label = self.take(row, Column::Label).map(Into::into);
        via.count = self.take(row, Column::Count).map(Into::into);
        via.stay = self.take(row, Column::Stay).map(|cell| stay(cell, self.columns.unit));
        let mut faults = Vec::new();
        match [Column::Window, Column::Earliest, Column::Latest]
            .map(|column| self.take(row, column))
        {
            [None, None, None] => {}
            [Some(cell), None, None] if self.is_itinerary() => {
                via.window = Some(window(cell).unwrap_or_else(|_| cell.to_owned()))
            }
            [Some(cell), None, None] => {
                via.window = window(cell).map_err(|fault| faults.push(fault)).ok()
            }
            [None, from, to] => {
                let ends = [from, to].map(Option::unwrap_or_default);
                via.window = between(ends).map_err(|fault| faults.push(fault)).ok()
            }
            _ => faults.push(
                "it has a window, and an earliest or a latest time too; keep one of them"
                    .to_owned(),
            ),
        }
        match self.take(row, Column::Optional) {
            Some(word) if is_any(word, &YES) => via.optional = true,
            Some(word) if !is_any(word, &NO) => faults
                .push(format!("{word:?} does not say whether it is optional; write yes or no")),
            _ => {}
        }
        (Some(via), faults)
    }

    /// A place beats coordinates, those an address, and that a query.
    fn aim(&mut self, row: &'a ListRow) -> Result<Via, String> {
        if row.is_shifted {
            return Err("it has more cells than the header; put quotes round a cell that holds the delimiter".to_owned());
        }
        let location = self.list.location.zip(row.point);
        let is_location = |at: usize| {
            location.is_some_and(|((columns, _), point)| columns.contains(&at) && point.is_ok())
        };
        // Beside an address, a "place" or a "location" is rather a remark, such as "back door".
        let has_address =
            [Column::Address, Column::Street].iter().any(|&it| self.cell(row, it).is_some());
        let is_meant = |at: usize| !has_address || self.list.headings[at] == "at";
        if self.cell(row, Column::At).is_some_and(|(at, _)| !is_location(at) && is_meant(at)) {
            return Ok(Via::at(self.take(row, Column::At).unwrap_or_default()));
        } else if let Some(((columns, space), point)) = location {
            columns.iter().for_each(|&at| self.seen[at][1] = true);
            let fault = |why| {
                format!(
                    "its coordinates cannot be read ({why}); mend them, or clear them and give an address"
                )
            };
            return Ok(Via::at(Position::new(space, point.map_err(fault)?)));
        }
        if let Some(street) =
            self.take(row, Column::Address).or_else(|| self.take(row, Column::Street))
        {
            let [number, postcode, town] =
                [Column::Number, Column::Postcode, Column::Town].map(|it| self.take(row, it));
            let joined = |parts: [Option<&str>; 2]| {
                parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
            };
            let lines = [joined([Some(street), number]), joined([postcode, town])];
            return Ok(Via::at(lines.join(", ").trim_end_matches(", ").replace(['\r', '\n'], " ")));
        }
        let query = self.take(row, Column::Query).map(Via::query);
        query.ok_or("it does not say where the stop is; give an address, coordinates or a query, or delete the row".to_owned())
    }
}

fn is_any(word: &str, words: &[&str]) -> bool {
    words.contains(&&*word.to_lowercase())
}

/// A bare number is in the column's `unit`, and `0:15` is hours and minutes.
fn stay(cell: &str, unit: &str) -> String {
    let plain = cell.replace(',', ".");
    let parts: Option<Vec<f64>> = plain.split(':').map(|part| part.trim().parse().ok()).collect();
    match parts.as_deref() {
        Some([_]) => plain + unit,
        Some([hours, minutes]) => format!("{}s", 3600.0 * hours + 60.0 * minutes),
        Some([hours, minutes, seconds]) => {
            format!("{}s", 3600.0 * hours + 60.0 * minutes + seconds)
        }
        _ if cell.contains(',') => plain,
        _ => cell.to_owned(),
    }
}

/// Takes `9 to 12` and `0900–1200` too.
fn window(cell: &str) -> Result<String, String> {
    let dashed = cell.to_lowercase().replace(" to ", "-").replace(['\u{2013}', '\u{2014}'], "-");
    match dashed.split_once('-') {
        _ if cell.contains('/') => Ok(cell.to_owned()),
        // In "1-3pm", the first is no hour of the night.
        Some(_) if dashed.ends_with(['m', '.']) => Ok(dashed),
        Some((from, to)) if !to.contains('-') => between([from, to]),
        _ => Ok(cell.to_owned()),
    }
}

/// The window between two times, either of which may be empty, a bare hour or have a date.
fn between(typed: [&str; 2]) -> Result<String, String> {
    let ends = typed.map(str::trim).map(|end| match end.len() {
        _ if !end.bytes().all(|byte| byte.is_ascii_digit()) => end.to_owned(),
        1 | 2 => format!("{end}:00"),
        3 | 4 => format!("{}:{}", &end[..end.len() - 2], &end[end.len() - 2..]),
        _ => end.to_owned(),
    });
    let hour = |end: &str| {
        let is_plain = end.chars().all(|it| it.is_ascii_digit() || ":.".contains(it));
        end.split([':', '.']).next().filter(|_| is_plain)?.parse::<u8>().ok()
    };
    // Nobody who writes "9 to 5" or "1-3" means the night, and nobody who writes "22-2" the day.
    let first = hour(&ends[0]).unwrap_or(0);
    let is_doubtful = |end: &String| {
        first <= 12 && !end.starts_with('0') && hour(end).is_some_and(|it| it < first.max(EARLY))
    };
    match ends.iter().position(is_doubtful).and_then(|at| Some((at, hour(&ends[at])?))) {
        Some((at, hour)) => Err(format!(
            "{:?} may be before or after noon; write its hour as {hour:02} or as {}",
            typed[at].trim(),
            hour + 12
        )),
        None => Ok(ends.join(if ends.iter().any(|end| end.contains('-')) { "/" } else { "-" })),
    }
}

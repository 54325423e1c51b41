//! Finds a table's delimiter and header row, and what each column holds.

use std::collections::HashSet;

use super::location::Location;
use super::rows::{Row, Rows};
use crate::input::source::SourceFile;
use crate::settings::Settings;
use crate::syntax::text;
use crate::{Error, Wanted};

const DELIMITERS: [u8; 4] = *b",;\t|";

/// How many rows of titles and remarks may stand above the header.
pub(crate) const MAX_TITLE_ROWS: usize = 100;

const NO_HEADER: &str = "no header row names a location: it needs columns lat and lon, x and y, or wkt, since addresses are not looked up";

#[derive(Debug)]
pub(crate) struct Header {
    /// A sheet has none.
    pub(super) delimiter: Option<u8>,
    pub(super) line: u64,
    /// Only a list may lack it.
    pub(super) location: Option<Location>,
    pub(super) id: Option<usize>,
    /// The attribute key of every column: lower case, not empty, and unlike the others.
    pub(super) keys: Vec<String>,
}

impl Header {
    /// The header is the first row that names location columns, under any delimiter.
    pub(super) fn find(
        source: &SourceFile,
        head: &[u8],
        settings: &Settings,
    ) -> Result<Self, Error> {
        let declared = head.strip_prefix(b"sep=").and_then(|rest| rest.first().copied());
        let given = settings.delimiter.or(declared.filter(u8::is_ascii));
        let delimiters = if given.is_some() { given.as_slice() } else { &DELIMITERS };
        let found =
            delimiters.iter().filter_map(|&delimiter| Self::find_with(head, delimiter, settings));
        // A title such as "Location" may pass for a lone WKT column, so pairs come first.
        let rank = |header: &Self| (header.keys.len() == 1, header.line);
        found.min_by_key(rank).ok_or_else(|| {
            let first = String::from_utf8_lossy(&head[..head.len().min(80)]);
            let first = first.trim_start().lines().next().unwrap_or_default().to_owned();
            let mut problem = format!("{}. The file begins {first:?}", Self::lack(settings));
            if !first.bytes().any(|byte| delimiters.contains(&byte)) {
                problem +=
                    "; if another character than , ; | or tab parts its cells, give --delimiter";
            }
            source.invalid(None, problem)
        })
    }

    /// What to say of a table that has none.
    pub(crate) fn lack(settings: &Settings) -> &'static str {
        settings.list.map_or(NO_HEADER, |wanted| wanted.lack)
    }

    fn find_with(head: &[u8], delimiter: u8, settings: &Settings) -> Option<Self> {
        let mut rows = Rows::new(head, delimiter);
        let mut top = Vec::new();
        let mut row = Row::default();
        while top.len() <= MAX_TITLE_ROWS && rows.read(&mut row).unwrap_or(false) {
            top.push(row.clone());
        }
        Some(Self { delimiter: Some(delimiter), ..Self::among(&top, settings)? })
    }

    /// The first of a table's top rows that names location columns.
    pub(crate) fn among(top: &[Row], settings: &Settings) -> Option<Self> {
        if let Some(wanted) = settings.list {
            return Self::of_list(top, wanted);
        }
        let headers = (0..top.len()).filter_map(|at| {
            let location = Location::find(&top[at], &top[at + 1..])?;
            Some((Self::at(top, at, Some(location)), location))
        });
        // A title such as "Store locations" may pass for the heading of the table's first column.
        let named =
            |header: &Self| header.keys.iter().filter(|it| !it.starts_with("column_")).count();
        let mut fullest: Option<Self> = None;
        for (header, location) in headers {
            let [x, y] = location.columns();
            if fullest.as_ref().is_none_or(|fullest| named(&header) > named(fullest)) {
                fullest = Some(header);
                if x != y {
                    break;
                }
            }
        }
        fullest
    }

    /// Of the rows that name a location or what stands in for one, the first that names most.
    fn of_list(top: &[Row], wanted: Wanted) -> Option<Self> {
        let headers = (0..top.len()).filter_map(|at| {
            let header = Self::at(top, at, Location::find(&top[at], &top[at + 1..]));
            let known: Vec<_> = top[at].cells().filter_map(wanted.heading).collect();
            let count = known.len() + 2 * usize::from(header.location.is_some());
            (header.location.is_some() || known.contains(&true)).then_some((count, header))
        });
        headers.min_by_key(|(count, _)| std::cmp::Reverse(*count)).map(|(_, header)| header)
    }

    fn at(top: &[Row], at: usize, location: Option<Location>) -> Self {
        let keys = keys(&top[at], top[..at].last());
        let id = ["id", "@id"].iter().find_map(|id| keys.iter().position(|key| key == id));
        Self { delimiter: None, line: top[at].line, location, id, keys }
    }
}

/// A column with no heading takes the one `above`, as in a header of two rows with merged cells.
fn keys(header: &Row, above: Option<&Row>) -> Vec<String> {
    // A title has one cell.
    let above = above.filter(|row| row.cells().filter(|cell| !cell.is_empty()).count() > 1);
    let heading = |at| match (header.cell(at), above) {
        ("", Some(above)) => above.cell(at),
        (own, _) => own,
    };
    let width = above.map_or(0, Row::len).max(header.len());
    let mut taken = HashSet::new();
    let mut keys = Vec::new();
    for (number, cell) in (1..).zip((0..width).map(heading)) {
        let words: Vec<_> = cell.split_whitespace().collect();
        let mut key = text::tidy(&words.join(" ")).to_lowercase();
        if key.is_empty() {
            key = format!("column_{number}");
        }
        while !taken.insert(key.clone()) {
            key = format!("{key}_{number}");
        }
        keys.push(key);
    }
    keys
}

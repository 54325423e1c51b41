//! A table as it stands, for a caller who knows what its columns mean.

use stopover_geo::{Point, Space};

/// What the caller looks for in a table.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Wanted {
    /// For a heading that it knows, whether that column can stand in for a location.
    pub heading: fn(&str) -> Option<bool>,
    /// What to say of a table with no such column and no location.
    pub lack: &'static str,
    /// The most rows. One more is read, to tell that there are more.
    pub rows: usize,
}

/// A table's rows.
#[doc(hidden)]
#[derive(Debug, Default)]
pub struct List {
    /// Each column's heading, in lower case.
    pub headings: Vec<String>,
    /// The columns of the location, which may be one and the same, and its space.
    pub location: Option<([usize; 2], Space)>,
    /// Those that have any content.
    pub rows: Vec<ListRow>,
    /// What was assumed in reading it.
    pub notes: Vec<String>,
}

/// One of them.
#[doc(hidden)]
#[derive(Debug)]
pub struct ListRow {
    /// Its line or row in the file, counted from 1.
    pub line: u64,
    /// There may be more or fewer than headings.
    pub cells: Vec<String>,
    /// Its location or what is wrong with that, unless those cells are empty.
    pub point: Option<Result<Point, &'static str>>,
    /// Whether a delimiter in its text has shifted its cells.
    pub is_shifted: bool,
}

//! What was read from each file, and what was left out.

use std::fmt;

/// How many line numbers are kept for each reason.
const LINES_KEPT: usize = 5;

/// What was read and skipped, file by file. Its `Display` form is meant for a terminal.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Report {
    pub(crate) files: Vec<FileReport>,
}

impl Report {
    /// The files: first all but OpenStreetMap files, then those, each in the order read.
    pub fn files(&self) -> &[FileReport] {
        &self.files
    }
}

/// What was read from one file, or from several OpenStreetMap extracts that form one map.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FileReport {
    pub(crate) name: String,
    pub(crate) places: u64,
    pub(crate) streets: u64,
    pub(crate) skipped: Vec<Skipped>,
    pub(crate) notes: Vec<String>,
}

impl FileReport {
    /// The file's name, as given. Those of several extracts are joined by ` + `.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of places read.
    pub fn places(&self) -> u64 {
        self.places
    }

    /// The number of ways or lines read as streets.
    pub fn streets(&self) -> u64 {
        self.streets
    }

    /// What was left out, by reason.
    pub fn skipped(&self) -> &[Skipped] {
        &self.skipped
    }

    /// Guesses that the user should hear of, such as the code page taken.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    pub(crate) fn skip(&mut self, reason: &'static str, line: Option<u64>) {
        self.count_skipped(reason, 1, line.as_slice());
    }

    /// Takes in a further extract, before any place or street of either has been counted.
    pub(crate) fn absorb(&mut self, later: Self) {
        self.name = format!("{} + {}", self.name, later.name);
        for Skipped { reason, count, lines } in later.skipped {
            self.count_skipped(reason, count, &lines);
        }
    }

    fn count_skipped(&mut self, reason: &'static str, count: u64, lines: &[u64]) {
        let known = self.skipped.iter().position(|skipped| skipped.reason == reason);
        let at = known.unwrap_or_else(|| {
            self.skipped.push(Skipped { reason, count: 0, lines: Vec::new() });
            self.skipped.len() - 1
        });
        let skipped = &mut self.skipped[at];
        skipped.count += count;
        skipped.lines.extend(lines.iter().take(LINES_KEPT - skipped.lines.len()));
    }
}

/// The records of one file that were left out for one reason.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Skipped {
    reason: &'static str,
    count: u64,
    lines: Vec<u64>,
}

impl Skipped {
    /// Why they were left out, in words for people.
    pub fn reason(&self) -> &str {
        self.reason
    }

    /// How many were left out.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// The line numbers of the first few, where the format has lines or rows.
    pub fn lines(&self) -> &[u64] {
        &self.lines
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let files: Vec<_> = self.files.iter().map(FileReport::to_string).collect();
        f.write_str(&files.join("\n"))
    }
}

impl fmt::Display for FileReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {} place{}", self.name, self.places, plural(self.places))?;
        if self.streets > 0 {
            write!(f, ", {} street{}", self.streets, plural(self.streets))?;
        }
        self.skipped.iter().try_for_each(|skipped| write!(f, "\n  {skipped}"))?;
        self.notes.iter().try_for_each(|note| write!(f, "\n  {note}"))
    }
}

impl fmt::Display for Skipped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "skipped {}: {}", self.count, self.reason)?;
        if self.lines.is_empty() {
            return Ok(());
        }
        let lines: Vec<_> = self.lines.iter().map(u64::to_string).collect();
        let more = if self.count > lines.len() as u64 { ", …" } else { "" };
        write!(f, " (line{} {}{more})", plural(self.count), lines.join(", "))
    }
}

fn plural(count: u64) -> &'static str {
    if count == 1 { "" } else { "s" }
}

//! Splits text into rows of cells, and knows the line on which each row begins.

use std::io::{self, BufRead};

use csv_core::{ReadFieldResult, ReaderBuilder};

use crate::{MAX_COLUMNS, MAX_FIELD_BYTES};

#[derive(Debug, thiserror::Error)]
pub(super) enum Fault {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("a quote that opens in this row is never closed")]
    OpenQuote,
    #[error("the row is longer than the limit of {} MiB; is a quote not closed?", MAX_FIELD_BYTES >> 20)]
    TooLong,
    #[error("the row has more than the limit of {MAX_COLUMNS} cells")]
    TooWide,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    pub(crate) line: u64,
    text: String,
    ends: Vec<usize>,
    /// The columns that a workbook stores as numbers, which have no decimal mark to doubt.
    pub(crate) numbers: Vec<usize>,
}

impl Row {
    pub(crate) fn push(&mut self, cell: &str) {
        self.text.push_str(cell);
        self.ends.push(self.text.len());
    }

    pub(super) fn is_number(&self, column: usize) -> bool {
        self.numbers.binary_search(&column).is_ok()
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    /// A short row has empty cells at its end.
    pub(super) fn cell(&self, column: usize) -> &str {
        let Some(&end) = self.ends.get(column) else { return "" };
        let start = column.checked_sub(1).map_or(0, |before| self.ends[before]);
        self.text.get(start..end).unwrap_or_default().trim()
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|column| self.cell(column))
    }
}

pub(super) struct Rows<R> {
    input: R,
    parser: csv_core::Reader,
    delimiter: u8,
    bytes: Vec<u8>,
    lines: Lines,
}

/// Counts `\n`, `\r\n` and a lone `\r` alike, which the CSV parser does not.
#[derive(Default)]
struct Lines {
    ended: u64,
    after_return: bool,
}

impl Lines {
    fn count(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.ended += u64::from(byte == b'\r' || (byte == b'\n' && !self.after_return));
            self.after_return = byte == b'\r';
        }
    }
}

impl<R: BufRead> Rows<R> {
    pub(super) fn new(input: R, delimiter: u8) -> Self {
        let parser = ReaderBuilder::new().delimiter(delimiter).build();
        Self { input, parser, delimiter, bytes: vec![0; 4096], lines: Lines::default() }
    }

    /// Reads the next row that has any content. Returns false at the end.
    pub(super) fn read(&mut self, row: &mut Row) -> Result<bool, Fault> {
        while self.read_any(row)? {
            if row.cells().any(|cell| !cell.is_empty()) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn read_any(&mut self, row: &mut Row) -> Result<bool, Fault> {
        let delimiter = self.delimiter;
        if self.skip(|byte| b" \r\n".contains(&byte) && byte != delimiter)?.is_none() {
            return Ok(false);
        }
        row.line = self.lines.ended + 1;
        row.ends.clear();
        let mut end = 0;
        loop {
            let last = self.read_cell(&mut end)?;
            row.ends.push(end);
            if last {
                break;
            } else if row.ends.len() >= MAX_COLUMNS {
                return Err(Fault::TooWide);
            }
        }
        row.text.clear();
        row.text.push_str(&String::from_utf8_lossy(&self.bytes[..end]));
        Ok(true)
    }

    /// Appends a cell to `bytes` at `end`. Returns whether it was the row's last.
    fn read_cell(&mut self, end: &mut usize) -> Result<bool, Fault> {
        // Spaces after a delimiter would hide an opening quote from the parser.
        let delimiter = self.delimiter;
        let quoted = self.skip(|byte| byte == b' ' && byte != delimiter)? == Some(b'"');
        let (start, mut quotes, mut last_mark) = (*end, 0, 0);
        loop {
            let input = self.input.fill_buf()?;
            let (result, taken, written) = self.parser.read_field(input, &mut self.bytes[*end..]);
            self.lines.count(&input[..taken]);
            if quoted {
                let is_mark = |byte: &&u8| !byte.is_ascii_whitespace() && **byte != delimiter;
                quotes += input[..taken].iter().filter(|&&byte| byte == b'"').count();
                last_mark = *input[..taken].iter().rfind(is_mark).unwrap_or(&last_mark);
            }
            self.input.consume(taken);
            *end += written;
            match result {
                ReadFieldResult::InputEmpty => {}
                ReadFieldResult::OutputFull if *end >= MAX_FIELD_BYTES => {
                    return Err(Fault::TooLong);
                }
                ReadFieldResult::OutputFull => self.bytes.resize(2 * self.bytes.len(), 0),
                ReadFieldResult::End => return Ok(true),
                ReadFieldResult::Field { record_end } => {
                    // The parser forgives a stray quote, and would swallow the rows after it.
                    let ill_formed = quoted && (quotes % 2 == 1 || last_mark != b'"');
                    if ill_formed && self.bytes[start..*end].iter().any(|b| b"\r\n".contains(b)) {
                        return Err(Fault::OpenQuote);
                    }
                    return Ok(record_end);
                }
            }
        }
    }

    /// Passes over the unwanted bytes, and peeks at the one after them.
    fn skip(&mut self, unwanted: impl Fn(u8) -> bool) -> io::Result<Option<u8>> {
        loop {
            match self.input.fill_buf()?.first().copied() {
                Some(byte) if unwanted(byte) => {
                    self.lines.count(&[byte]);
                    self.input.consume(1);
                }
                next => return Ok(next),
            }
        }
    }
}

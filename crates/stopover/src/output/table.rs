//! Columns for a terminal.

use unicode_width::UnicodeWidthStr;

use crate::terms::terminal::printable;

/// Lines up the columns that have any content. A heading begins with `<` or `>`, for its alignment.
pub(super) fn table(headings: &[&str], mut rows: Vec<Vec<String>>) -> String {
    rows.iter_mut().flatten().for_each(|cell| *cell = printable(cell));
    let used: Vec<usize> =
        (0..headings.len()).filter(|&at| rows.iter().any(|row| !row[at].is_empty())).collect();
    rows.insert(0, headings.iter().map(|heading| heading[1..].to_owned()).collect());
    let widths: Vec<usize> = used
        .iter()
        .map(|&at| rows.iter().map(|row| row[at].width()).fold(0, usize::max).min(60))
        .collect();
    let line = |row: &Vec<String>| {
        let cells = used.iter().zip(&widths).map(|(&at, width)| {
            let padding = " ".repeat(width.saturating_sub(row[at].width()));
            if headings[at].starts_with('>') {
                padding + &row[at]
            } else {
                row[at].clone() + &padding
            }
        });
        cells.collect::<Vec<_>>().join("  ").trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

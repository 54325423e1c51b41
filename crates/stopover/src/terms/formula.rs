//! Users' text in a spreadsheet, which runs a cell that begins like a formula.

/// Whether a cell would be run, or would be mistaken for one that is escaped.
fn is_risky(text: &str) -> bool {
    let text = text.trim_start_matches(|c: char| c == '\'' || c.is_whitespace());
    text.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}

/// `text` with an apostrophe before it, if it needs one.
pub(crate) fn escaped(text: &str) -> String {
    if is_risky(text) { format!("'{text}") } else { text.to_owned() }
}

pub(crate) fn unescaped(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|text| is_risky(text)).unwrap_or(cell)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_formula_becomes_text_and_all_text_comes_back() {
        for (text, cell) in
            [("=1+1", "'=1+1"), (" @a", "' @a"), ("'-1", "''-1"), ("'s", "'s"), ("a=b", "a=b")]
        {
            assert_eq!((&*escaped(text), unescaped(cell)), (cell, text));
        }
    }
}

//! The lines of the table.

/// What was done, and what it took.
pub(super) struct Finding {
    pub(super) work: String,
    pub(super) measured: String,
}

/// `1,000,000`
pub(super) fn grouped(number: usize) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
    }
}

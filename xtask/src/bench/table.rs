//! What all the tables share.

/// Picks between a full run's size and a quick run's.
#[derive(Clone, Copy, Debug)]
pub(super) struct Effort {
    pub(super) quick: bool,
}

impl Effort {
    pub(super) fn of<T>(self, full: T, quick: T) -> T {
        if self.quick { quick } else { full }
    }
}

/// Begins a table whose headings are separated by ` | `.
pub(super) fn heading(headings: &str) {
    println!("\n| {headings} |\n|{}", "---|".repeat(headings.split('|').count()));
}

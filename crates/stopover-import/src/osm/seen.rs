//! The elements that have been met: overlapping extracts and Overpass answers repeat some.

use rustc_hash::FxHashSet;

/// A set of ids that is a plain list for as long as they come in order, as they mostly do.
#[derive(Default)]
pub(super) struct Seen {
    ascending: Vec<i64>,
    others: FxHashSet<i64>,
}

impl Seen {
    pub(super) fn insert(&mut self, id: i64) -> bool {
        if self.ascending.last().is_some_and(|&last| id <= last) {
            return self.ascending.binary_search(&id).is_err() && self.others.insert(id);
        }
        self.ascending.push(id);
        true
    }
}

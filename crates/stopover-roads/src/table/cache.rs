//! Keeping a table's rows within a memory budget.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use crate::lock::lock;

/// Past the budget, this many of the latest rows are still kept, so that asking for one row's
/// values in turn does not search again for each.
const RECENT_ROWS: usize = 64;

#[derive(Debug)]
pub(super) struct Cache {
    rows: Vec<OnceLock<Arc<[f64]>>>,
    /// How many more rows may be kept for good.
    room: AtomicUsize,
    recent: Mutex<VecDeque<(usize, Arc<[f64]>)>>,
}

impl Cache {
    pub(super) fn new(keys: usize, room: usize) -> Self {
        Self { rows: vec![OnceLock::new(); keys], room: room.into(), recent: Mutex::default() }
    }

    #[inline]
    pub(super) fn kept(&self, key: usize) -> Option<&Arc<[f64]>> {
        self.rows[key].get()
    }

    pub(super) fn get(&self, key: usize, compute: impl FnOnce() -> Arc<[f64]>) -> Arc<[f64]> {
        let take_room = || {
            let less = |room: usize| room.checked_sub(1);
            self.room.fetch_update(Ordering::Relaxed, Ordering::Relaxed, less).is_ok()
        };
        if self.kept(key).is_some() || take_room() {
            return self.rows[key].get_or_init(compute).clone();
        }
        let recent = || lock(&self.recent);
        if let Some((_, row)) = recent().iter().find(|entry| entry.0 == key) {
            return row.clone();
        }
        let row = compute();
        let mut recent = recent();
        recent.truncate(RECENT_ROWS - 1);
        recent.push_front((key, row.clone()));
        row
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_past_the_budget_are_right_and_only_the_latest_are_kept() {
        let (cache, mut computed) = (Cache::new(200, 3), 0);
        for key in (0..200).chain([0, 2, 199, 3]) {
            let row = cache.get(key, || {
                computed += 1;
                [key as f64].into()
            });
            assert_eq!(*row, [key as f64]);
        }
        assert_eq!(computed, 201);
        assert_eq!((0..200).filter_map(|key| cache.kept(key)).count(), 3);
    }
}

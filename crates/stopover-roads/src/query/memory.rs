//! The memory of a trip's searches, which the next trip on the same thread takes over. If that has the
//! same metric it keeps the rows too, since trips in one town visit the same places.

use std::cell::RefCell;
use std::sync::{Arc, Mutex, MutexGuard, Weak};
use std::thread;

use rustc_hash::FxHashMap;

use super::astar::{AStar, Found};
use crate::graph::Anchor;
use crate::hierarchy::{Metric, Rows};

/// Beyond so many bytes, a trip forgets what it has found and starts afresh.
const MOST: usize = 96 << 20;

/// Memory that holds more bytes is not handed on, and rows that fill half as many are forgotten.
const WORTH_KEEPING: usize = 16 << 20;

thread_local! {
    static SPARE: RefCell<Vec<Memory>> = const { RefCell::new(Vec::new()) };
}

/// How many a thread keeps. A trip needs one for each of its metrics.
const SPARES: usize = 4;

/// The best route of a leg, or else the limit under which it has none.
pub(super) type Outcome = Result<Arc<Found>, u64>;

#[derive(Debug, Default)]
pub(super) struct Memory {
    metric: Weak<Metric>,
    pub(super) rows: Rows,
    pub(super) astar: AStar,
    /// By the number of the start's doors, and the doors of both sites.
    pub(super) routes: FxHashMap<(usize, Vec<Anchor>), Outcome>,
    pub(super) route_bytes: usize,
    /// Whether it holds more than it uses, having been full.
    is_vast: bool,
}

impl Memory {
    fn forget_routes(&mut self) {
        self.routes.clear();
        self.route_bytes = 0;
    }
}

/// Memory that threads can share, and that is handed on when dropped. No panic leaves anything behind:
/// what it interrupted is cleared before another thread reads it, and is never handed on.
#[derive(Debug)]
pub(super) struct Borrowed(Mutex<Option<Memory>>);

impl Borrowed {
    pub(super) fn new(metric: Weak<Metric>) -> Self {
        let take = |spare: &RefCell<Vec<Memory>>| {
            let mut spare = spare.borrow_mut();
            let same = spare.iter().rposition(|memory| memory.metric.ptr_eq(&metric));
            same.or((spare.len() == SPARES).then_some(0)).map(|at| spare.remove(at))
        };
        let mut memory = SPARE.try_with(take).ok().flatten().unwrap_or_default();
        if !memory.metric.ptr_eq(&metric) || memory.rows.bytes() > WORTH_KEEPING / 2 {
            memory.rows.clear();
        }
        memory.metric = metric;
        Self(Mutex::new(Some(memory)))
    }

    /// Runs `work` on it. Any row may be gone by the next time.
    #[inline]
    pub(super) fn with<T>(&self, work: impl FnOnce(&mut Memory) -> T) -> T {
        let mut guard =
            self.0.lock().unwrap_or_else(|poisoned| self.recover(poisoned.into_inner()));
        let memory = guard.get_or_insert_default();
        if memory.rows.bytes() + memory.route_bytes > MOST {
            memory.is_vast = true;
            memory.rows.clear();
            memory.forget_routes();
        }
        work(memory)
    }

    #[cold]
    fn recover<'a>(
        &self,
        mut guard: MutexGuard<'a, Option<Memory>>,
    ) -> MutexGuard<'a, Option<Memory>> {
        *guard = None;
        self.0.clear_poison();
        guard
    }
}

impl Drop for Borrowed {
    fn drop(&mut self) {
        let memory = self.0.get_mut().ok().and_then(Option::take).filter(|_| !thread::panicking());
        if let Some(mut memory) =
            memory.filter(|it| !it.is_vast && it.rows.bytes() + it.astar.bytes() <= WORTH_KEEPING)
        {
            memory.forget_routes();
            (memory.rows.settled, memory.astar.settled) = (0, 0);
            _ = SPARE.try_with(|spare| {
                let mut spare = spare.borrow_mut();
                let has_room = spare.len() < SPARES;
                spare.extend(has_room.then_some(memory));
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use std::panic::{self, AssertUnwindSafe};

    use super::*;

    #[test]
    fn memory_is_handed_on_unless_a_panic_has_touched_it() {
        let spares = || SPARE.with_borrow(Vec::len);
        Borrowed::new(Weak::new()).with(|memory| memory.route_bytes = 1);
        assert_eq!(spares(), 1);

        let (shared, spoil) = (Borrowed::new(Weak::new()), |memory: &mut Memory| {
            assert_eq!(std::mem::replace(&mut memory.route_bytes, 7), 0);
            panic::resume_unwind(Box::new("on purpose"))
        });
        let on_purpose = |cause: Box<dyn std::any::Any + Send>| cause.is::<&str>();
        for _ in 0..2 {
            assert!(on_purpose(
                panic::catch_unwind(AssertUnwindSafe(|| shared.with(spoil))).unwrap_err()
            ));
        }
        drop(shared);
        assert_eq!(spares(), 0);
    }
}

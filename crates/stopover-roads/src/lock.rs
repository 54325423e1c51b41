//! Locking what is only ever a cache.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// A cache is as good after another thread's panic as before.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

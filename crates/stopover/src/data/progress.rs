//! Telling how far reading and indexing have come.

use std::fmt;
use std::sync::Arc;

type Callback = dyn Fn(&str, Option<f64>) + Send + Sync;

/// Whoever listens to `EngineBuilder::on_progress`.
#[derive(Clone, Default)]
pub(crate) struct Progress(pub(crate) Option<Arc<Callback>>);

impl Progress {
    pub(crate) fn tell(&self, step: &str, done: Option<f64>) {
        if let Some(callback) = &self.0 {
            callback(step, done);
        }
    }

    /// Runs `work`, and tells when it begins and when it is done.
    pub(crate) fn during<T>(&self, step: &str, work: impl FnOnce() -> T) -> T {
        self.tell(step, None);
        let result = work();
        self.tell(step, Some(1.0));
        result
    }
}

impl fmt::Debug for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Progress").finish_non_exhaustive()
    }
}

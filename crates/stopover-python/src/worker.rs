//! Runs the engine while other Python threads go on, and while Ctrl-C is heard.

use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::Duration;
use std::{process, thread};

use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use stopover::Cancel;

use crate::fault::Fault;

const BETWEEN_SIGNAL_CHECKS: Duration = Duration::from_millis(50);

/// How far the work may run ahead of a caller that takes its results one by one.
const PARTS_AHEAD: usize = 1024;

/// Runs `work` on a thread of its own, since Python handles signals only on the calling one.
///
/// A signal's exception is raised at once. The work is then cancelled, and ends by itself.
pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&Cancel) -> Result<T, Fault> + Send + 'static,
) -> PyResult<T> {
    Ok(Worker::start(|cancel, send| send(caught(|| work(cancel))))?.only(py)??)
}

/// The same for work that changes files. The exception waits until that has stopped and cleared up,
/// unless there is a second.
pub(crate) fn write<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&Cancel) -> Result<T, Fault> + Send + 'static,
) -> PyResult<T> {
    let mut worker = Worker::start(|cancel, send| send(caught(|| work(cancel))))?;
    Ok(worker.only(py).or_else(|interrupt| {
        worker.cancel.cancel();
        worker.next(py).and(Err(interrupt))
    })??)
}

/// A callback for progress that ends the work when it is cancelled. Reading and indexing cannot be
/// stopped but by unwinding, which leaves an old index whole. Unlike a panic, this prints nothing.
pub(crate) fn brake(cancel: &Cancel) -> impl Fn(&str, Option<f64>) + Send + Sync + 'static {
    let cancel = cancel.clone();
    move |_, _| {
        if cancel.is_cancelled() {
            panic::resume_unwind(Box::new("interrupted"));
        }
    }
}

/// Work on another thread, which sends results. Dropping it cancels the work.
pub(crate) struct Worker<T> {
    cancel: Cancel,
    results: Receiver<T>,
}

impl<T: Send + 'static> Worker<T> {
    pub(crate) fn start(
        work: impl FnOnce(&Cancel, &(dyn Fn(T) + Sync)) + Send + 'static,
    ) -> PyResult<Self> {
        let (cancel, pool) = (Cancel::new(), pool_after_fork()?);
        let ((sender, results), flag) = (mpsc::sync_channel(PARTS_AHEAD), cancel.clone());
        // After an interrupt, nobody listens.
        let work = move || work(&flag, &|result| drop(sender.send(result)));
        thread::Builder::new().name("stopover".into()).spawn(move || match pool {
            Some(pool) => pool.install(work),
            None => work(),
        })?;
        Ok(Self { cancel, results })
    }

    /// The next result, unless the work is over, or a signal's exception.
    pub(crate) fn next(&mut self, py: Python<'_>) -> PyResult<Option<T>> {
        loop {
            let results = &mut self.results;
            match py.detach(move || results.recv_timeout(BETWEEN_SIGNAL_CHECKS)) {
                Ok(result) => return Ok(Some(result)),
                Err(RecvTimeoutError::Timeout) => py.check_signals()?,
                Err(RecvTimeoutError::Disconnected) => return Ok(None),
            }
        }
    }

    fn only(&mut self, py: Python<'_>) -> PyResult<T> {
        self.next(py)?.ok_or_else(|| Fault::internal("the work was lost").into())
    }
}

impl<T> Drop for Worker<T> {
    fn drop(&mut self) {
        self.cancel.cancel();
    }
}

/// Turns a panic into an error that `except Exception` catches.
pub(crate) fn caught<T>(work: impl FnOnce() -> Result<T, Fault>) -> Result<T, Fault> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|cause| Err(Fault::panic(cause)))
}

/// A forked process, such as one of `multiprocessing`, inherits rayon's global pool but none of its
/// threads, and would wait for them for ever. It gets a pool of its own.
fn pool_after_fork() -> Result<Option<&'static ThreadPool>, Fault> {
    static FIRST: OnceLock<u32> = OnceLock::new();
    static OWN: Mutex<Option<(u32, &'static ThreadPool)>> = Mutex::new(None);

    let id = process::id();
    if *FIRST.get_or_init(|| id) == id {
        return Ok(None);
    }
    let mut own = OWN.lock().unwrap_or_else(PoisonError::into_inner);
    if own.is_none_or(|(owner, _)| owner != id) {
        let pool = ThreadPoolBuilder::new().build().map_err(Fault::internal)?;
        // To drop an inherited pool would wake threads that do not exist.
        *own = Some((id, Box::leak(Box::new(pool))));
    }
    Ok(own.map(|(_, pool)| pool))
}

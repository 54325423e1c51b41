//! Runs the engine while other Python threads go on, and while Ctrl-C is heard.

use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::Duration;
use std::{process, thread};

use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use stopover::Cancel;

use crate::fault::Fault;

const BETWEEN_SIGNAL_CHECKS: Duration = Duration::from_millis(50);

/// Runs `work` on a thread of its own, since Python handles signals only on the calling one.
///
/// A signal's exception is raised at once. The work is then cancelled, and ends by itself.
pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&Cancel) -> Result<T, Fault> + Send + 'static,
) -> PyResult<T> {
    let (cancel, pool) = (Cancel::new(), pool_after_fork()?);
    let (sender, mut receiver) = mpsc::channel();
    let flag = cancel.clone();
    thread::Builder::new().name("stopover".into()).spawn(move || {
        let result = caught(|| match pool {
            Some(pool) => pool.install(|| work(&flag)),
            None => work(&flag),
        });
        // After an interrupt, nobody listens.
        let _ = sender.send(result);
    })?;
    loop {
        let waiting = &mut receiver;
        match py.detach(move || waiting.recv_timeout(BETWEEN_SIGNAL_CHECKS)) {
            Ok(result) => return Ok(result?),
            Err(RecvTimeoutError::Timeout) => {
                py.check_signals().inspect_err(|_| cancel.cancel())?
            }
            Err(lost) => return Err(Fault::internal(lost).into()),
        }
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

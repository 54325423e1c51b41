//! Threads for work that must not hold up the async ones, behind a bounded queue.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use prometheus::IntGauge;
use stopover::Cancel;
use tokio::sync::oneshot;

use super::metrics::Metrics;
use crate::Config;
use crate::reply::failure::Failure;

type Job = Box<dyn FnOnce() + Send>;

/// A request that has waited this long is refused, since its client is better off elsewhere.
const LONGEST_WAIT: Duration = Duration::from_secs(10);

/// The threads end when the pool is dropped.
pub(crate) struct Pool {
    jobs: SyncSender<Job>,
    waiting: IntGauge,
    working: IntGauge,
}

impl Pool {
    pub(crate) fn new(config: &Config, metrics: &Metrics) -> Self {
        let (jobs, receiver) = sync_channel(config.queue);
        let receiver = Arc::new(Mutex::new(receiver));
        for _ in 0..config.workers {
            let receiver = Arc::clone(&receiver);
            std::thread::spawn(move || {
                while let Some(job) = next(&receiver) {
                    // Jobs only read the engine, so a panic leaves nothing half changed.
                    if catch_unwind(AssertUnwindSafe(job)).is_err() {
                        tracing::error!("a request panicked");
                    }
                }
            });
        }
        Self { jobs, waiting: metrics.waiting.clone(), working: metrics.working.clone() }
    }

    /// Runs `work` on a worker. Dropping the future, as the server does when the client leaves,
    /// raises the flag that `work` is given, or skips `work` if it has not begun.
    pub(crate) async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(Cancel) -> Result<T, Failure> + Send + 'static,
    ) -> Result<T, Failure> {
        let (reply, answer) = oneshot::channel();
        let guard = CancelOnDrop(Cancel::new());
        let (cancel, queued) = (guard.0.clone(), Instant::now());
        let (waiting, working) = (Counted::new(self.waiting.clone()), self.working.clone());
        let job = move || {
            drop(waiting);
            let _working = Counted::new(working);
            if !cancel.is_cancelled() {
                let is_stale = queued.elapsed() > LONGEST_WAIT;
                let _ =
                    reply.send(if is_stale { Err(Failure::overloaded()) } else { work(cancel) });
            }
        };
        self.jobs.try_send(Box::new(job)).map_err(|_| Failure::overloaded())?;
        answer.await.unwrap_or_else(|_| Err(Failure::internal()))
    }
}

/// A function of its own, so that the lock is released before the job runs.
fn next(receiver: &Mutex<Receiver<Job>>) -> Option<Job> {
    receiver.lock().ok()?.recv().ok()
}

/// Adds one to a gauge for as long as it lives.
struct Counted(IntGauge);

impl Counted {
    fn new(gauge: IntGauge) -> Self {
        gauge.inc();
        Self(gauge)
    }
}

impl Drop for Counted {
    fn drop(&mut self) {
        self.0.dec();
    }
}

struct CancelOnDrop(Cancel);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

#[cfg(test)]
mod tests {
    use axum::response::IntoResponse;

    use super::*;

    #[tokio::test]
    async fn a_panic_is_a_500_and_the_worker_lives_on() {
        let config = Config::new().workers(1).queue(1);
        let pool = Pool::new(&config, &Metrics::new(&config));
        let failure = pool.run::<()>(|_| panic!("on purpose")).await.unwrap_err();
        assert_eq!(failure.into_response().status(), 500);
        assert_eq!(pool.run(|_| Ok(7)).await.unwrap(), 7);
    }
}

//! Threads for work that must not hold up the async ones, behind a bounded queue.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use stopover::Cancel;
use tokio::sync::oneshot;

use crate::reply::failure::{Failure, HttpCode};

type Job = Box<dyn FnOnce() + Send>;

/// A request that has waited this long is refused, since its client is better off elsewhere.
const LONGEST_WAIT: Duration = Duration::from_secs(10);

/// The threads end when the pool is dropped.
pub(crate) struct Pool(SyncSender<Job>);

impl Pool {
    pub(crate) fn new(workers: usize, queue: usize) -> Self {
        let (sender, receiver) = sync_channel(queue);
        let receiver = Arc::new(Mutex::new(receiver));
        for _ in 0..workers {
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
        Self(sender)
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
        let job = move || {
            if !cancel.is_cancelled() {
                let is_stale = queued.elapsed() > LONGEST_WAIT;
                let _ = reply.send(if is_stale { Err(overloaded()) } else { work(cancel) });
            }
        };
        self.0.try_send(Box::new(job)).map_err(|_| overloaded())?;
        answer.await.unwrap_or_else(|_| Err(Failure::internal()))
    }
}

/// A function of its own, so that the lock is released before the job runs.
fn next(receiver: &Mutex<Receiver<Job>>) -> Option<Job> {
    receiver.lock().ok()?.recv().ok()
}

fn overloaded() -> Failure {
    Failure::new(HttpCode::Overloaded, "the service is busy; try again in a second")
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
        let pool = Pool::new(1, 1);
        let failure = pool.run::<()>(|_| panic!("on purpose")).await.unwrap_err();
        assert_eq!(failure.into_response().status(), 500);
        assert_eq!(pool.run(|_| Ok(7)).await.unwrap(), 7);
    }
}

//! A log that never makes a request wait: what its reader is too slow for is dropped, and counted.

use std::io::{self, Write};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{mem, panic, thread};

use stopover_server::Service;
use tracing::level_filters::LevelFilter;

/// How much may wait to be written: some thousands of lines.
const MAX_BYTES: usize = 512 << 10;

/// Lines are written together at this pace, since to wake a thread for each would slow the service.
const PACE: Duration = Duration::from_millis(25);

/// How long the end of the process waits for the last lines to be taken.
const PATIENCE: Duration = Duration::from_millis(500);

/// Dropping it writes what is left.
pub(super) struct Log {
    stop: SyncSender<()>,
    stopped: Receiver<()>,
}

struct Lines {
    waiting: Mutex<Waiting>,
    service: Service,
}

#[derive(Default)]
struct Waiting {
    text: Vec<u8>,
    dropped: u64,
}

impl Log {
    /// Sends the process's events and panics to standard error.
    pub(super) fn start(level: LevelFilter, service: Service) -> Self {
        let lines = Arc::new(Lines { waiting: Mutex::default(), service });
        let log = tracing_subscriber::fmt().with_max_level(level).with_target(false);
        log.with_writer(Arc::clone(&lines)).log_internal_errors(false).init();
        panic::set_hook(Box::new(|panic| tracing::error!("{panic}")));
        stopover::hush_caught_panics();

        let ((stop, stopping), (done, stopped)) = (sync_channel(1), sync_channel(1));
        thread::spawn(move || {
            while stopping.recv_timeout(PACE) == Err(RecvTimeoutError::Timeout) {
                lines.pass_on();
            }
            lines.pass_on();
            let _ = done.send(());
        });
        Self { stop, stopped }
    }
}

impl Drop for Log {
    fn drop(&mut self) {
        let _ = self.stop.send(());
        let _ = self.stopped.recv_timeout(PATIENCE);
    }
}

impl Lines {
    fn waiting(&self) -> MutexGuard<'_, Waiting> {
        self.waiting.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// This alone may wait for the reader.
    fn pass_on(&self) {
        let Waiting { text, dropped } = mem::take(&mut *self.waiting());
        if dropped > 0 {
            tracing::warn!(lines = dropped, "the log was read too slowly, and dropped some");
        }
        // A pipe that others write to as well keeps only short writes whole.
        for line in text.split_inclusive(|&byte| byte == b'\n') {
            let _ = io::stderr().write_all(line);
        }
    }
}

impl Write for &Lines {
    /// Each event comes in one call.
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        let mut waiting = self.waiting();
        if waiting.text.len() < MAX_BYTES {
            waiting.text.extend_from_slice(line);
        } else {
            waiting.dropped += 1;
            self.service.count_dropped_log_line();
        }
        Ok(line.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

//! Progress on a terminal, while data is read and indexed.

use std::io::{self, IsTerminal};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use stopover::{EngineBuilder, printable};

const STEPS: u64 = 1000;

/// One line on standard error, without colours. It appears with the first report of progress, so
/// opening an index never pays for it.
#[derive(Default)]
pub(crate) struct Meter(Mutex<Option<ProgressBar>>);

impl Meter {
    /// Runs `work` on the builder. If standard error is a terminal, it shows the progress of that, and
    /// of what the engine prepares later.
    pub(crate) fn watch<T>(builder: EngineBuilder, work: impl FnOnce(EngineBuilder) -> T) -> T {
        if !io::stderr().is_terminal() {
            return work(builder);
        }
        let meter = Arc::new(Self::default());
        let (early, late) = (Arc::clone(&meter), Arc::clone(&meter));
        let builder = builder.on_progress(move |step, done| early.show(step, done));
        let result = work(builder.on_late_progress(move |step, done| match done {
            Some(1.0) => late.clear(),
            _ => late.show(step, done),
        }));
        meter.clear();
        result
    }

    fn bar(&self) -> MutexGuard<'_, Option<ProgressBar>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn clear(&self) {
        self.bar().take().iter().for_each(ProgressBar::finish_and_clear);
    }

    fn show(&self, step: &str, done: Option<f64>) {
        let bar = self.bar().get_or_insert_with(|| ProgressBar::new(STEPS)).clone();
        let step = printable(step);
        if bar.message() != step {
            let template = match done {
                Some(_) => "{spinner} {elapsed:>3} [{bar:24}] {percent:>3}% {wide_msg}",
                None => "{spinner} {elapsed:>3} {wide_msg}",
            };
            let style = ProgressStyle::with_template(template).expect("the templates are valid");
            bar.set_style(style.progress_chars("=> "));
            bar.set_message(step);
            bar.enable_steady_tick(Duration::from_millis(100));
        }
        bar.set_position((done.unwrap_or(0.0) * STEPS as f64) as u64);
    }
}

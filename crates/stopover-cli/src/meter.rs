//! Progress on a terminal, while data is read and indexed.

use std::io::{self, IsTerminal};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use stopover::{EngineBuilder, printable};

const STEPS: u64 = 1000;

/// One line on standard error, without colours. It appears with the first report of progress, so
/// opening an index never pays for it.
#[derive(Default)]
pub(crate) struct Meter(OnceLock<ProgressBar>);

impl Meter {
    /// Runs `work` on the builder, showing its progress if standard error is a terminal.
    pub(crate) fn watch<T>(builder: EngineBuilder, work: impl FnOnce(EngineBuilder) -> T) -> T {
        if !io::stderr().is_terminal() {
            return work(builder);
        }
        let meter = Arc::new(Self::default());
        let shared = Arc::clone(&meter);
        let result = work(builder.on_progress(move |step, done| shared.show(step, done)));
        meter.0.get().into_iter().for_each(ProgressBar::finish_and_clear);
        result
    }

    fn show(&self, step: &str, done: Option<f64>) {
        let bar = self.0.get_or_init(|| ProgressBar::new(STEPS));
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

//! Turning panics into errors that blame the right thing.

use std::any::Any;
use std::env;
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::{Error, ErrorCode};

static GUARDS: AtomicUsize = AtomicUsize::new(0);

/// Keeps the process from printing a panic over a damaged index or file, since the error that it
/// becomes is all the user needs. `RUST_BACKTRACE=full` shows it all the same.
pub fn hush_caught_panics() {
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        let traced = env::var_os("RUST_BACKTRACE").is_some_and(|value| value == "full");
        if traced || !catches_panics() {
            usual(info);
        }
    }));
}

/// Whether a panic just now would probably come back as an [`Error`].
fn catches_panics() -> bool {
    GUARDS.load(Ordering::Relaxed) > 0 || stopover_import::catches_panics()
}

/// Runs `work`, which reads the mapped files of `folder`. To check each of their values would take
/// as long as to rebuild them, so damage in a large file first shows as a failed bounds check.
pub(crate) fn mapped<T>(
    folder: &Path,
    work: impl FnOnce() -> Result<T, Error>,
) -> Result<T, Error> {
    GUARDS.fetch_add(1, Ordering::Relaxed);
    // An engine's only changing state is in cells that stay empty if filling them panics.
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    GUARDS.fetch_sub(1, Ordering::Relaxed);
    result.unwrap_or_else(|_| {
        let folder = folder.display();
        Err(Error::data(format!(
            "the index {folder} seems to be damaged; run `stopover info --verify {folder}` \
             (if that finds nothing, please report this as a bug)"
        )))
    })
}

/// The error for a panic that the data cannot have caused.
pub(crate) fn bug(part: &str, cause: &(dyn Any + Send)) -> Error {
    let said = cause.downcast_ref::<String>().map(String::as_str);
    let said = said.or(cause.downcast_ref::<&str>().copied()).unwrap_or("no reason given");
    let message = format!("{part} failed ({said}); this is a bug in Stopover, so please report it");
    Error::new(ErrorCode::Internal, message)
}

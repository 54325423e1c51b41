//! Turning panics into errors that blame the right thing.

use std::any::Any;
use std::env;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::{Error, ErrorCode};

static GUARDS: AtomicUsize = AtomicUsize::new(0);

/// Keeps the process from printing a panic that comes back as an error, since that error
/// is all the user needs. `RUST_BACKTRACE=full` shows it all the same.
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

/// Runs `work`, and makes an error of its panic. To check each value of a mapped file would take as
/// long as to rebuild it, so damage in a large one first shows as a failed bounds check. `verify` then
/// compares the files with their checksums, and if it finds no fault, the panic is a bug.
pub(crate) fn catching<T>(
    work: impl FnOnce() -> Result<T, Error>,
    verify: impl FnOnce() -> Result<(), Error>,
) -> Result<T, Error> {
    GUARDS.fetch_add(1, Ordering::Relaxed);
    // An engine's only changing state is in cells that stay empty if filling them panics, and in the
    // memory of searches, which is thrown away.
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    GUARDS.fetch_sub(1, Ordering::Relaxed);
    result.unwrap_or_else(|cause| Err(verify().err().unwrap_or_else(|| bug(&*cause))))
}

fn bug(cause: &(dyn Any + Send)) -> Error {
    let said = cause.downcast_ref::<String>().map(String::as_str);
    let said = said.or(cause.downcast_ref::<&str>().copied()).unwrap_or("no reason given");
    let message = format!("Stopover failed ({said}); this is a bug, so please report it");
    Error::new(ErrorCode::Internal, message)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_is_blamed_on_the_index_only_if_that_is_damaged() {
        let [bug, damage] = [Ok(()), Err(Error::data("a checksum is wrong"))]
            .map(|verdict| catching::<()>(|| panic!("on purpose"), || verdict).unwrap_err());
        assert_eq!((bug.code(), damage.code()), (ErrorCode::Internal, ErrorCode::Data));
        assert!(
            bug.to_string().starts_with("Stopover failed (on purpose); this is a bug"),
            "{bug}"
        );
        assert_eq!(
            catching(|| Ok(1), || panic!("nothing is verified without a panic")).unwrap(),
            1
        );
    }
}

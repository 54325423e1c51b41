//! Contains the panics with which other crates answer some damaged files.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};

use super::source::SourceFile;
use crate::Error;

thread_local! {
    static IS_GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// Whether a panic on this thread just now would come back as an [`Error`].
#[doc(hidden)]
pub fn catches_panics() -> bool {
    IS_GUARDED.get()
}

/// Runs `read`. What it leaves half done is dropped with the importer.
pub(crate) fn guarded<T>(
    source: &SourceFile,
    read: impl FnOnce() -> Result<T, Error>,
) -> Result<T, Error> {
    let before = IS_GUARDED.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(read));
    IS_GUARDED.set(before);
    let problem =
        "the file is damaged, or holds a type of value that is not read; save it again, or as CSV";
    result.unwrap_or_else(|_| Err(source.invalid(None, problem)))
}

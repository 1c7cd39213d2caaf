//! Keeps one call's panic from the others. On wasm, where a panic aborts, it compiles to nothing.

use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::{Error, ErrorKind, Result};

/// For a user's code that runs where other calls wait, or while its own call unwinds.
pub(crate) fn catching_panics<T>(subject: &str, work: impl FnOnce() -> T) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work))
        .map_err(|_| Error::new(ErrorKind::Callback, format!("{subject} panicked")))
}

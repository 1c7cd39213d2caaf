//! Assertions on errors.

use far_fetch::{Error, ErrorKind, Result};

/// The error of a call that must fail with `kind`.
pub async fn failure<T>(kind: ErrorKind, call: impl IntoFuture<Output = Result<T>>) -> Error {
    let Err(error) = call.await else { panic!("succeeded instead of failing with {kind:?}") };
    assert_eq!(error.kind(), kind, "{error}");
    error
}

#[track_caller]
pub fn assert_mentions(error: &Error, words: &str) {
    assert!(error.to_string().contains(words), "no {words:?} in: {error}");
}

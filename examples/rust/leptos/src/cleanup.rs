//! Ties a request to a `Resource`, which would let it run on after its component has gone.

use far_fetch::{Error, ErrorKind, Result, Sending};
use futures_util::future::abortable;
use leptos::prelude::on_cleanup;

/// Drops `request` when the current owner is cleaned up. Call it in the resource's fetcher.
pub fn until_cleanup<T>(request: Sending<T>) -> impl Future<Output = Result<T>> {
    let (request, handle) = abortable(request);
    on_cleanup(move || handle.abort());
    async { request.await.unwrap_or_else(|_| Err(Error::new(ErrorKind::Abort, "unmounted"))) }
}

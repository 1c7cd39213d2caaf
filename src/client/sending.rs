//! The future of a request.

use std::pin::Pin;
use std::task::{Context, Poll};

use super::local::Local;
use crate::{BoxFuture, MaybeSend, Result};

/// A request on its way, from when it is first polled. Dropping it aborts the request.
#[must_use = "a request does nothing until it is awaited"]
pub struct Sending<T>(Local<BoxFuture<'static, Result<T>>>);

impl<T> Sending<T> {
    pub(crate) fn new(future: impl Future<Output = Result<T>> + MaybeSend + 'static) -> Self {
        Self(Local::new(Box::pin(future)))
    }
}

impl<T> Future for Sending<T> {
    type Output = Result<T>;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context) -> Poll<Result<T>> {
        self.0.get_mut()?.as_mut().poll(context)
    }
}

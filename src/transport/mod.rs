//! The innermost stages: sending a request and reading the body of its response.

mod chunks;
mod fetch;
mod read;
mod rebuild;
mod stand_in;
pub(crate) mod xhr;

pub(crate) use chunks::Chunks;
pub(crate) use fetch::fetch;
#[cfg(feature = "js")]
pub(crate) use fetch::is_calling_global_fetch;
pub(crate) use read::{DEFAULT_MAX_RESPONSE_SIZE, ReadBody, declared_length, read_body};
pub(crate) use rebuild::{rebuild, with_body};

use crate::{BoxFuture, Request, Response, Result};

/// Sends requests in place of `fetch`: a mock, or a bridge to a native shell. Closures that take a
/// [`Request`] and return a future implement it.
pub trait Transport: 'static {
    /// Resolves for any status. Dropping the future should abort the request.
    fn send(&self, request: Request) -> BoxFuture<'_, Result<Response>>;
}

impl<F, R> Transport for F
where
    F: Fn(Request) -> R + 'static,
    R: Future<Output = Result<Response>> + 'static,
{
    fn send(&self, request: Request) -> BoxFuture<'_, Result<Response>> {
        Box::pin(self(request))
    }
}

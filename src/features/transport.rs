//! Sends by the caller's own means.

use crate::model::Extensions;
use crate::pipeline::{Assembly, Feature, Place, Settings, Sharing, Stage};
use crate::sync::Shared;
use crate::{BoxFuture, MaybeSend, Next, Request, Response, Result, Shareable};

/// Sends requests in place of `fetch`: a mock, or a bridge to a native shell. Closures that take a
/// [`Request`] and return a future implement it.
pub trait Transport: Shareable + 'static {
    /// Resolves for any status. Dropping the future should abort the request.
    fn send(&self, request: Request) -> BoxFuture<'_, Result<Response>>;
}

impl<F, R> Transport for F
where
    F: Fn(Request) -> R + Shareable + 'static,
    R: Future<Output = Result<Response>> + MaybeSend + 'static,
{
    fn send(&self, request: Request) -> BoxFuture<'_, Result<Response>> {
        Box::pin(self(request))
    }
}

pub(crate) struct CustomTransport(pub(crate) Box<dyn Transport>);

impl Feature for CustomTransport {
    fn install(self: Shared<Self>, _: &Settings, call: &mut Assembly) -> Result<()> {
        call.add(Place::Send, self);
        Ok(())
    }
}

impl Stage for CustomTransport {
    async fn handle(&self, mut request: Request, _: Next) -> Result<Response> {
        // It may keep the request, or move it to another thread.
        request.extensions = Extensions::default();
        self.0.send(request).await
    }

    fn sharing(&self) -> Sharing {
        Sharing::IfSame(std::ptr::from_ref(self).addr() as u64)
    }
}

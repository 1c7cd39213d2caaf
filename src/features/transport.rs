//! Sends by the caller's own means.

use crate::message::Extensions;
use crate::pipeline::{Assembly, DynStage, Feature, Place, Settings, Sharing, Stage};
use crate::sync::Shared;
use crate::{BoxFuture, MaybeSend, Next, Request, Response, Result, Shareable, host};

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

/// The last stage, in place of the host's sender.
pub(crate) struct CustomTransport(pub(crate) Shared<dyn DynStage>);

impl CustomTransport {
    pub(crate) fn new(transport: impl Transport) -> Self {
        Self(Shared::new(RunTransport(Box::new(transport))))
    }
}

impl Feature for CustomTransport {
    fn install(self: Shared<Self>, _: &Settings, call: &mut Assembly) -> Result<()> {
        call.add(Place::Send, self.0.clone());
        Ok(())
    }
}

/// Whether a redirect may be followed where no stage can see it.
pub(crate) fn hides_redirects(settings: &Settings) -> bool {
    host::is_browser() || settings.get::<CustomTransport>().is_some()
}

struct RunTransport(Box<dyn Transport>);

impl Stage for RunTransport {
    async fn handle(&self, mut request: Request, _: Next) -> Result<Response> {
        // It may keep the request, or move it to another thread.
        request.extensions = Extensions::default();
        let url = request.url.clone();
        let mut response = self.0.send(request).await?;
        response.default_url(&url);
        Ok(response)
    }

    fn sharing(&self) -> Sharing {
        Sharing::of_transport(Sharing::if_same_object(self))
    }
}

//! Sends by the caller's own means.

use crate::message::Extensions;
use crate::pipeline::{Assembly, DynStage, Feature, Place, Settings, Sharing, Stage};
use crate::sync::Shared;
use crate::{BoxFuture, MaybeSend, Next, Request, Response, Result, Shareable, host};

/// Sends requests in place of `fetch`: a mock, or a bridge to a native shell. Closures that take a
/// [`Request`] and return a future implement it.
///
/// | In a transport or middleware | Call |
/// | --- | --- |
/// | Read text, bytes or JSON | [`Request::body_bytes`], [`Response::buffered`] |
/// | Read the parts of a multipart form | [`Request::parts`] |
/// | Read any body as it would be sent | [`Request::take_body`] |
/// | Replace a body | [`Request::set_body`], [`Response::set_body`] |
/// | Answer with a stream | [`Response::from_stream`] |
///
/// A mock that uses `auth` needs a base URL, which may be relative, so that the credentials have an
/// origin to go to. With the feature `http`, `http::Request::try_from` and `Response::try_from` convert
/// a request and a response whose bodies are text or bytes.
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

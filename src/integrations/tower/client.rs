//! The client as a service.

use std::task::{Context, Poll};

use super::body::Body;
use super::convert;
use super::convert::Collected;
use crate::client::config::Builder;
use crate::client::{FarFetch, Sending};
use crate::features::dedupe::Dedupe;
use crate::message::BoxError;
use crate::pipeline::{Assembly, Feature, Reading, Settings};
use crate::sync::Shared;
use crate::{Error, MaybeSend, Result};

impl FarFetch {
    /// The client as a tower service, under the feature `tower`. Requests get its settings, except
    /// `dedupe`, and a URI without a host joins its base URL. It resolves for any status, as soon as the
    /// headers have come.
    ///
    /// A body that knows its length and gives it all in its first frame, as `Full` and `String` do, is
    /// sent again for a retry, a refresh or a redirect. Any other is sent once, as
    /// [`body_stream`](crate::RequestBuilder::body_stream) says, and its size hint or `Content-Length`
    /// is its stated length. Where the host has decoded a response, it has no `Content-Encoding`.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// use http_body_util::BodyExt;
    /// use tower::ServiceExt;
    ///
    /// let request = http::Request::put("/echo").body(String::from("Ada")).unwrap();
    /// let response = api.into_service().oneshot(request).await?;
    /// assert_eq!(response.into_body().collect().await?.to_bytes(), "PUT /echo Ada");
    /// # Ok(()) });
    /// ```
    pub fn into_service(self) -> Service {
        Service(self)
    }
}

/// A client as a tower service, from [`FarFetch::into_service`]. It is always ready, and it is `Send`
/// with the feature `send`.
#[derive(Clone, Debug)]
pub struct Service(FarFetch);

impl<B> tower_service::Service<http::Request<B>> for Service
where
    B: http_body::Body<Error: Into<BoxError>> + MaybeSend + 'static,
{
    type Response = http::Response<Body>;
    type Error = Error;
    type Future = Sending<http::Response<Body>>;

    fn poll_ready(&mut self, _: &mut Context) -> Poll<Result<()>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, request: http::Request<B>) -> Self::Future {
        let (head, body) = request.into_parts();
        let request = self.0.request(&head.method, head.uri.to_string()).headers(&head.headers);
        let request = match convert::content(Body::wrap(body), &head.headers) {
            Collected::Bytes(bytes) if bytes.is_empty() => request,
            Collected::Bytes(bytes) => request.body_bytes(bytes),
            Collected::Stream(stream) => request.one_shot(stream),
        };
        request
            .feature(Some(GivenExtensions(head.extensions)))
            // As any stream, which would be buffered for its slowest reader.
            .feature::<Dedupe>(None)
            .set(|settings| settings.reader.reading = Reading::Never)
            .send_then(convert::to_http)
    }
}

struct GivenExtensions(http::Extensions);

impl Feature for GivenExtensions {
    fn install(self: Shared<Self>, _: &Settings, call: &mut Assembly) -> Result<()> {
        call.request.http_extensions = self.0.clone();
        Ok(())
    }
}

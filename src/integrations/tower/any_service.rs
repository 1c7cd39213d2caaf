//! What FarFetch asks of another's service.

use std::future::poll_fn;

use super::body::Body;
use crate::message::BoxError;
use crate::{BoxFuture, MaybeSend};

/// Any `Clone` tower service from an `http::Request<Body>` to an `http::Response` of any body.
///
/// On a native target with the features `native` and `send`, the service, its future and that body
/// must be `Send`. Put a service that is not `Clone`, such as a rate limit, behind tower's `Buffer`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no `Clone` tower service from `http::Request<far_fetch::tower::Body>` to an `http::Response`"
)]
pub trait HttpService: Clone + MaybeSend + 'static {
    /// Waits until the service is ready, and calls it.
    fn answer(
        self,
        request: http::Request<Body>,
    ) -> BoxFuture<'static, Result<http::Response<Body>, BoxError>>;
}

impl<S, B> HttpService for S
where
    S: tower_service::Service<http::Request<Body>, Response = http::Response<B>>,
    S: Clone + MaybeSend + 'static,
    S::Future: MaybeSend,
    S::Error: Into<BoxError>,
    B: http_body::Body<Error: Into<BoxError>> + MaybeSend + 'static,
{
    fn answer(
        mut self,
        request: http::Request<Body>,
    ) -> BoxFuture<'static, Result<http::Response<Body>, BoxError>> {
        Box::pin(async move {
            poll_fn(|context| self.poll_ready(context)).await.map_err(Into::into)?;
            Ok(self.call(request).await.map_err(Into::into)?.map(Body::wrap))
        })
    }
}

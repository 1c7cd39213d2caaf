//! A layer as middleware.

use std::cell::RefCell;
use std::future::poll_fn;
use std::mem::replace;
use std::sync::Arc;
use std::task::{Context, Poll};

use http::HeaderValue;
use http::header::CONTENT_TYPE;

use super::any_service::HttpService;
use super::body::Body;
use super::convert;
use super::convert::Collected;
use crate::client::Sending;
use crate::host::{Outgoing, SPAWNER, body};
use crate::message::BoxError;
use crate::pipeline::Observers;
use crate::sync::{Lock, Portable, Shared, with_value};
use crate::{
    BoxFuture, Error, ErrorKind, Headers, MaybeSend, Middleware, Next, Request, Response, Result,
    host,
};

/// The service that a layer made of the [`Pipeline`]. The lock spares it from being `Sync`.
pub(super) struct Layered<S>(Lock<S>);

impl<S> Layered<S> {
    pub(super) fn new(service: S) -> Self {
        Self(Lock::new(service))
    }
}

impl<S: HttpService> Middleware for Layered<S> {
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        let service = self.0.with(|service| service.clone());
        Box::pin(pass_through(request, next, |request| service.answer(request)))
    }
}

/// What an `http::Request` cannot hold, but the rest of the pipeline needs.
struct OriginalRequest {
    next: Next,
    /// Without its body.
    request: Request,
    /// The `Content-Type` that was added for the layer, and that the host will write by itself.
    implied_type: Option<HeaderValue>,
}

/// Travels in the extensions of the layer's request.
type SharedOriginal = Portable<Shared<OriginalRequest>>;

thread_local! {
    /// That of the layer which is being polled, for one that makes requests anew, as on a redirect.
    static POLLED: RefCell<Option<SharedOriginal>> = const { RefCell::new(None) };
}

/// The extension of a layer's response that has what an `http::Response` cannot hold.
#[derive(Clone)]
struct OriginalResponse(Arc<Response>);

async fn pass_through(
    mut request: Request,
    next: Next,
    answer: impl FnOnce(
        http::Request<Body>,
    ) -> BoxFuture<'static, Result<http::Response<Body>, BoxError>>,
) -> Result<Response> {
    let original = replace(&mut request.body, body::none());
    let outgoing = Outgoing::of(&original)?;
    let mut head = convert::request_head(&request, outgoing.as_ref())?;
    let body = match outgoing {
        Some(outgoing) => {
            let length = outgoing.length().await?;
            Body::unopened(original, outgoing, length)
        }
        None => Body::default(),
    };
    let is_implied = request.headers.get(CONTENT_TYPE.as_str()).is_none();
    let implied_type = head.headers.get(CONTENT_TYPE).filter(|_| is_implied).cloned();
    let attempt = Portable::new(Shared::new(OriginalRequest { next, request, implied_type }));
    head.extensions.insert(attempt.clone());

    let mut answering = answer(http::Request::from_parts(head, body));
    let answering = poll_fn(|context| {
        with_value(&POLLED, Some(attempt.clone()), || answering.as_mut().poll(context))
    });
    let failed = |error| Error::from_foreign(error, ErrorKind::Callback, "A layer");
    let mut answered = answering.await.map_err(failed)?;

    let earlier = answered.extensions_mut().remove::<OriginalResponse>();
    let mut response = convert::from_http(answered)?;
    let Some(OriginalResponse(earlier)) = earlier else { return Ok(response) };
    response.inherit(&earlier);
    // The stages further out expect a body that has been read to stay so.
    if earlier.buffer().is_some() {
        let call = &attempt.next.call;
        call.reader.read(&mut response, call, &Observers::default()).await?;
    }
    Ok(response)
}

/// The rest of the pipeline, as the service that a [`layer`](crate::ClientBuilder::layer) wraps. It
/// resolves for any status.
#[derive(Clone, Debug)]
pub struct Pipeline(());

impl Pipeline {
    pub(super) fn new() -> Self {
        Self(())
    }
}

impl<B> tower_service::Service<http::Request<B>> for Pipeline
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
        let mut request = request.map(Body::wrap);
        let attempt = request.extensions_mut().remove::<SharedOriginal>();
        let attempt = attempt.or_else(|| POLLED.with_borrow(Clone::clone));
        Sending::new(async move {
            let lost = || Error::usage("A layer has sent a request that belongs to no call");
            let response = attempt.ok_or_else(lost)?.go_on(request).await?;
            let earlier = OriginalResponse(Arc::new(response.view()));
            let mut response = convert::to_http(response)?;
            response.extensions_mut().insert(earlier);
            Ok(response)
        })
    }
}

impl OriginalRequest {
    /// A body that the layer has left alone goes on as it was, be it a file or a form.
    async fn go_on(&self, given: http::Request<Body>) -> Result<Response> {
        let (mut head, mut body) = given.into_parts();
        let (mut request, original) = (self.request.clone(), body.take_original());
        if original.is_some() && head.headers.get(CONTENT_TYPE) == self.implied_type.as_ref() {
            head.headers.remove(CONTENT_TYPE);
        }
        if head.uri != convert::uri(&request.url)? {
            request.url = head.uri.to_string();
        }
        request.method = head.method.as_str().to_ascii_uppercase();
        request.headers = Headers::try_from(&head.headers)?;
        request.http_extensions = head.extensions;
        request.body = match original.ok_or_else(|| convert::content(body, &head.headers)) {
            Ok(original) => original,
            Err(Collected::Bytes(bytes)) if bytes.is_empty() => body::none(),
            Err(Collected::Bytes(bytes)) => body::from_bytes(bytes),
            Err(Collected::Stream(stream)) => {
                let watch;
                (request.body, watch) = host::stream_body(stream, SPAWNER)?;
                return watch.over(request.label(), self.next.run(request)).await;
            }
        };
        self.next.run(request).await
    }
}

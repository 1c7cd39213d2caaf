//! The caller's own stages.

use futures_channel::oneshot;
use futures_util::future::select;
use futures_util::{FutureExt, TryFutureExt};

use super::origins::MovedRequests;
use crate::pipeline::{Assembly, Background, Feature, Place, Settings, Stage};
use crate::sync::{Portable, Shared};
use crate::{BoxFuture, MaybeSend, Next, Request, Response, Result, Shareable};

/// Wraps each attempt, inside retry and auth. Closures implement it, and may hold `Rc` state
/// wherever [`Shareable`] does not ask for `Send + Sync`.
///
/// ```
/// use far_fetch::{FarFetch, Next, Request};
///
/// let builder = FarFetch::builder().middleware(|mut request: Request, next: Next| async move {
///     request.headers.set("X-App", "demo")?;
///     next.run(request).await
/// });
/// ```
pub trait Middleware: Shareable + 'static {
    /// Answers `request`, calling `next` any number of times.
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>>;
}

impl<F, R> Middleware for F
where
    F: Fn(Request, Next) -> R + Shareable + 'static,
    R: Future<Output = Result<Response>> + MaybeSend + 'static,
{
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        Box::pin(self(request, next))
    }
}

/// A Rust caller's middleware. A response that it makes by hand gets the URL of its request.
pub(crate) struct WithUrl<M>(pub(crate) M);

impl<M: Middleware> Middleware for WithUrl<M> {
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        let url = request.url.clone();
        Box::pin(self.0.handle(request, next).map_ok(move |mut response| {
            response.default_url(&url);
            response
        }))
    }
}

/// Outermost first.
#[derive(Clone, Default)]
pub(crate) struct MiddlewareList(pub(crate) Vec<Shared<dyn Middleware>>);

impl Feature for MiddlewareList {
    fn install(self: Shared<Self>, settings: &Settings, call: &mut Assembly) -> Result<()> {
        for middleware in &self.0 {
            call.add(Place::Middleware, Shared::new(RunMiddleware(middleware.clone())));
        }
        Shared::new(MovedRequests).install(settings, call)
    }
}

/// The extension of a request that has passed through middleware. It resolves once any of those has
/// answered, which one may do without waiting for the request.
#[derive(Clone)]
pub(super) struct Answered(Portable<Background>);

impl Answered {
    /// The middleware has answered when the result is dropped.
    fn add_to(request: &mut Request) -> oneshot::Sender<()> {
        let (unanswered, own) = oneshot::channel();
        let outer = Self::of(request);
        let any: BoxFuture<_> = Box::pin(async move {
            match outer {
                Some(outer) => _ = select(own, outer).await,
                None => _ = own.await,
            }
            Ok(())
        });
        request.extensions.insert(Self(Portable::new(any.shared())));
        unanswered
    }

    pub(super) fn of(request: &Request) -> Option<Background> {
        request.extensions.get().map(|Self(answered)| (**answered).clone())
    }
}

struct RunMiddleware(Shared<dyn Middleware>);

impl Stage for RunMiddleware {
    async fn handle(&self, mut request: Request, next: Next) -> Result<Response> {
        let _unanswered = Answered::add_to(&mut request);
        let next = next.holding_back_extensions(&mut request);
        self.0.handle(request, next).await
    }
}

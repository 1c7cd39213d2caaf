//! What a stage is, and the order in which stages run.

use std::time::Duration;

use super::Reading;
use crate::sync::Shared;
use crate::{BoxFuture, MaybeSend, Next, Request, Response, Result, Shareable, host};

/// Wraps each attempt, inside retry and auth. It may hold `Rc` state, and closures implement it:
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

/// One feature, with its settings.
pub(crate) trait Stage: Shareable + 'static {
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>>;

    /// What must be the same in another call for the two to share one run of this stage.
    fn sharing(&self) -> Sharing {
        Sharing::Always
    }
}

impl<M: Middleware> Stage for M {
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        Middleware::handle(self, request, next)
    }
}

#[derive(PartialEq)]
pub(crate) enum Sharing {
    Always,
    Never,
    SameTimeout(Duration),
    SameSilence(Duration),
    SameReading(Reading, u64),
    SameSender(host::Sender),
    /// The address of the stage.
    SameStage(usize),
}

/// The pipeline, outermost first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Place {
    /// Retry, or a transfer that recovers by itself.
    Recovery,
    Auth,
    Xsrf,
    User,
    AllowedOrigins,
    /// After everything that can add a credential, so that it compares what is really sent.
    Dedupe,
    /// After everything that waits or makes requests of its own, so that none of it holds a slot.
    Concurrency,
    Log,
    Timeout,
    /// Every attempt passes here once, and no stage changes its request afterwards.
    Read,
    DownloadProgress,
    IdleTimeout,
    UploadProgress,
    UploadReports,
    Send,
}

/// The stages of one call, in order. One that is off is absent, and costs nothing.
#[derive(Default)]
pub(crate) struct Stages(pub(super) Vec<(Place, Shared<dyn Stage>)>);

impl Stages {
    /// Switches a stage on, in place of any that is there.
    pub(crate) fn set(&mut self, place: Place, stage: impl Stage) {
        self.remove(place);
        self.add(place, Shared::new(stage));
    }

    /// Adds a stage inside any that are there.
    pub(crate) fn add(&mut self, place: Place, stage: Shared<dyn Stage>) {
        let index = self.0.partition_point(|(other, _)| *other <= place);
        self.0.insert(index, (place, stage));
    }

    pub(crate) fn add_if_vacant(&mut self, place: Place, make: impl FnOnce() -> Shared<dyn Stage>) {
        if self.0.iter().all(|(other, _)| *other != place) {
            self.add(place, make());
        }
    }

    pub(crate) fn remove(&mut self, place: Place) {
        self.0.retain(|(other, _)| *other != place);
    }
}

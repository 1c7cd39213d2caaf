//! The stages of the pipeline, one feature a file. `Stage` gives their order.

mod allowed_origins;
mod auth;
mod backoff;
mod concurrency;
mod dedupe;
mod download_progress;
mod final_checks;
mod log;
mod pending;
mod progress;
mod refresh;
mod retry;
mod timeout;
mod upload_progress;
mod xsrf;

use std::rc::Rc;

pub(crate) use allowed_origins::AllowedOrigins;
pub(crate) use auth::{Authorize, HeaderSource, basic_header, bearer_header};
pub(crate) use backoff::{RetryRules, backoff, retry_after};
pub(crate) use concurrency::Concurrency;
pub(crate) use dedupe::dedupe;
pub(crate) use download_progress::{expected_download, report_downloads};
pub(crate) use final_checks::FinalChecks;
pub(crate) use log::Log;
pub use log::LogRecord;
pub(crate) use pending::{CountCall, count_calls};
pub use progress::Progress;
pub(crate) use progress::{Meter, ProgressHook};
pub(crate) use refresh::{DEFAULT_REFRESH_TIMEOUT, Refresh, RefreshGate, is_starting_refresh};
pub(crate) use retry::{RetryHooks, Retrying, random};
pub(crate) use timeout::limit_attempts;
pub(crate) use upload_progress::UploadProgress;
pub(crate) use xsrf::{DEFAULT_XSRF_COOKIE, DEFAULT_XSRF_HEADER, XsrfHeader};

use crate::route::Route;
use crate::transport::fetch;
use crate::{BoxFuture, Request, Response, Result};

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
pub trait Middleware: 'static {
    /// Answers `request`, calling `next` any number of times.
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>>;
}

impl<F, R> Middleware for F
where
    F: Fn(Request, Next) -> R + 'static,
    R: Future<Output = Result<Response>> + 'static,
{
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        Box::pin(self(request, next))
    }
}

/// The rest of the pipeline.
#[derive(Clone)]
pub struct Next {
    pub(crate) route: Rc<Route>,
    index: usize,
}

impl Next {
    pub(crate) fn first(route: Rc<Route>) -> Self {
        Self { route, index: 0 }
    }

    /// The rest of a stage that only checks or changes the request.
    fn run_checked(self, request: Result<Request>) -> BoxFuture<'static, Result<Response>> {
        Box::pin(async move { self.run(request?).await })
    }

    /// Sends `request` on. Resolves for any status.
    pub fn run(&self, request: Request) -> BoxFuture<'_, Result<Response>> {
        match self.route.stages.get(self.index) {
            Some((_, stage)) => {
                stage.handle(request, Self { route: self.route.clone(), index: self.index + 1 })
            }
            None => Box::pin(fetch(request, &self.route)),
        }
    }
}

impl std::fmt::Debug for Next {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("Next").finish_non_exhaustive()
    }
}

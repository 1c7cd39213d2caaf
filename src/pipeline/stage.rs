//! What a stage is, and the order in which stages run.

use std::time::Duration;

use crate::message::milliseconds;
use crate::{BoxFuture, MaybeSend, Next, Request, Response, Result, Shareable, host};

/// A step on the way of a request. What it has to tell a stage further in, it puts in the request's
/// extensions.
pub(crate) trait Stage: Shareable + 'static {
    fn handle(
        &self,
        request: Request,
        next: Next,
    ) -> impl Future<Output = Result<Response>> + MaybeSend;

    /// Asked of the stages inside dedupe.
    fn sharing(&self) -> Sharing {
        Sharing::Never
    }
}

/// Any [`Stage`], for a list of them.
pub(crate) trait DynStage: Shareable {
    fn handle_boxed(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>>;
    fn sharing_term(&self) -> Sharing;
}

impl<S: Stage> DynStage for S {
    fn handle_boxed(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        Box::pin(self.handle(request, next))
    }

    fn sharing_term(&self) -> Sharing {
        self.sharing()
    }
}

/// When two calls may share one run of a stage.
#[derive(PartialEq)]
pub(crate) enum Sharing {
    Never,
    /// Even if the other call lacks the stage, as it does not affect the answer.
    Always,
    /// If both have the stage, with this setting.
    IfSame(u64),
    IfSameOrigins(Vec<String>),
    IfSameSender(host::Sender),
}

impl Sharing {
    pub(crate) fn if_same_object<T>(object: &T) -> Self {
        Self::IfSame(std::ptr::from_ref(object).addr() as u64)
    }

    /// For a user's own means of sending. On a server, that may add each visitor's credentials.
    pub(crate) fn of_transport(in_browser: Self) -> Self {
        if host::is_browser() { in_browser } else { Self::Never }
    }

    pub(crate) fn if_same_time(duration: Duration) -> Self {
        Self::IfSame(milliseconds(duration).to_bits())
    }
}

/// The pipeline, outermost first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Place {
    /// Outermost, so that the hooks of its call run once, and its requests are ordinary ones.
    Transfer,
    Retry,
    Auth,
    Xsrf,
    Middleware,
    /// After this, only a redirect changes where a request goes.
    CredentialCheck,
    MovedRequests,
    AllowedOrigins,
    /// Where a request shows all that it will of its user.
    Delivery,
    /// Outside dedupe, since each call has its own idea of success.
    ValidateStatus,
    WriteCount,
    /// After everything that can add a credential, so that it compares what is really sent.
    Dedupe,
    /// After everything that waits or makes requests of its own, so that none of it holds a slot.
    Concurrency,
    /// Inside a client's own queue, so that a request which waits there holds up no other client.
    SharedLimit,
    ReadAhead,
    #[cfg(feature = "tracing")]
    Trace,
    Log,
    Timeout,
    Read,
    DownloadProgress,
    IdleTimeout,
    UploadProgress,
    UploadReports,
    WatchFiles,
    SpareCopies,
    /// What passes from here on counts as one attempt, however many hops it makes.
    Redirects,
    Hop,
    #[cfg(cookie_jar)]
    Cookies,
    /// It sends by itself where it can see the upload.
    ReportingSender,
    HiddenHops,
    /// It may send by itself too, but gives up no guard for that.
    LargeUploads,
    /// Innermost, so that only the calls of a transport get its slots, and none of a hook.
    Lend,
    Send,
}

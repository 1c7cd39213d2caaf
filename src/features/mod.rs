//! The features, one a file: its settings, its stage, and its rules with other features.

mod allowed_origins;
mod auth;
mod backoff;
mod client_state;
mod concurrency;
#[cfg(cookie_jar)]
mod cookies;
mod credentials;
mod dedupe;
mod download_progress;
mod idle_timeout;
mod log;
mod middleware;
mod moved_requests;
mod origins;
mod pending;
mod progress;
mod retry;
mod store;
mod timeout;
#[cfg(feature = "tracing")]
mod trace;
mod transport;
mod upload_progress;
mod upload_reports;
mod validate_status;
mod watch_files;
mod watch_stream;
mod xsrf;

pub(crate) use allowed_origins::AllowedOrigins;
#[cfg(all(feature = "js", not(native_host)))]
pub(crate) use auth::Keeper;
pub(crate) use auth::{
    Auth, AuthOrigins, DEFAULT_REFRESH_TIMEOUT, IsRefreshWanted, Presigned, Refresh, TabLock,
    Token, TokenSource, basic_header, token_header, trusted_origins,
};
pub(crate) use backoff::{PassingFailure, RetryRules, retry_after};
pub(crate) use client_state::ClientState;
#[cfg(all(feature = "js", not(native_host)))]
pub(crate) use concurrency::Loan;
pub(crate) use concurrency::{Concurrency, Limiter, Perishable, Queue, Turns};
#[cfg(cookie_jar)]
pub(crate) use cookies::{Cookies, OmitCookies};
pub(crate) use credentials::AUTHORIZATION;
pub(crate) use dedupe::Dedupe;
pub(crate) use download_progress::{DownloadMeter, DownloadProgress, PartOfDownload};
pub(crate) use idle_timeout::{IdleTimeout, SLOW_ANSWER_FACTOR, SlowAnswer};
pub(crate) use log::Log;
pub use log::LogRecord;
pub use middleware::Middleware;
pub(crate) use middleware::{MiddlewareList, WithUrl};
pub(crate) use moved_requests::{MovedRequests, Stripped};
pub(crate) use origins::Origins;
pub(crate) use pending::PendingCalls;
pub use progress::Progress;
pub(crate) use progress::{Meter, ProgressHook};
pub(crate) use retry::{FailedAttempt, Jitter, NoRetry, Retry, WaitHook};
pub(crate) use store::Store;
#[cfg(all(feature = "js", not(native_host)))]
pub(crate) use store::Values;
pub(crate) use timeout::Timeout;
#[cfg(feature = "tracing")]
pub(crate) use trace::Trace;
pub use transport::Transport;
pub(crate) use transport::{CustomTransport, hides_redirects};
pub(crate) use upload_progress::{PartOfUpload, UploadProgress};
pub(crate) use validate_status::ValidateStatus;
pub(crate) use watch_files::WatchFiles;
pub(crate) use watch_stream::WatchStream;
pub(crate) use xsrf::Xsrf;

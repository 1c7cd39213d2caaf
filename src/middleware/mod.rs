//! The stages of the pipeline, one feature a file. `Place` gives their order.

mod allowed_origins;
mod auth;
mod backoff;
mod concurrency;
mod dedupe;
mod download_progress;
mod idle_timeout;
mod log;
mod origins;
mod pending;
mod progress;
mod refresh;
mod retry;
mod send;
mod timeout;
mod upload_progress;
mod upload_reports;
mod xsrf;

pub(crate) use allowed_origins::AllowedOrigins;
pub(crate) use auth::{Authorize, HeaderSource, basic_header, bearer_header};
pub(crate) use backoff::{RetryRules, retry_after};
pub(crate) use concurrency::Concurrency;
pub(crate) use dedupe::Dedupe;
pub(crate) use download_progress::{DownloadProgress, report_download};
pub(crate) use idle_timeout::IdleTimeout;
pub(crate) use log::Log;
pub use log::LogRecord;
pub(crate) use origins::Origins;
pub(crate) use pending::PendingCalls;
pub use progress::Progress;
pub(crate) use progress::{Meter, ProgressHook};
pub(crate) use refresh::{
    DEFAULT_REFRESH_TIMEOUT, IsRefreshWanted, Refresh, RefreshGate, is_starting_refresh,
};
pub(crate) use retry::{FailedAttempt, RetryHooks, RetryPolicy};
pub(crate) use send::{SendByHost, SendByTransport};
pub(crate) use timeout::Timeout;
pub(crate) use upload_progress::UploadProgress;
pub(crate) use upload_reports::UploadReports;
pub(crate) use xsrf::{XsrfHeader, XsrfNames};
#[cfg(all(feature = "js", not(native_host)))]
pub(crate) use {concurrency::Queue, dedupe::Flights, pending::PendingCount};

//! The features. Each has its settings, its stages, its helpers and its rules with the others.

pub(crate) mod auth;
pub(crate) mod body_failures;
pub(crate) mod client_state;
pub(crate) mod concurrency;
#[cfg(cookie_jar)]
pub(crate) mod cookies;
pub(crate) mod dedupe;
pub(crate) mod idle_timeout;
pub(crate) mod log;
pub(crate) mod middleware;
pub(crate) mod origins;
pub(crate) mod pending;
pub(crate) mod progress;
pub(crate) mod retry;
pub(crate) mod timeout;
#[cfg(feature = "tracing")]
pub(crate) mod trace;
pub(crate) mod transport;
pub(crate) mod validate_status;

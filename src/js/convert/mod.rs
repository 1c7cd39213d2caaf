//! Converts a call's merged options into its settings, each once.

#[cfg(feature = "js")]
mod auth;
#[cfg(feature = "js")]
mod features;
#[cfg(feature = "js")]
mod middleware;
mod payload;
#[cfg(feature = "js")]
mod reports;
#[cfg(feature = "js")]
mod retry;
mod settings;
#[cfg(feature = "js")]
mod stores;
#[cfg(feature = "js")]
mod transfer;

pub(super) use payload::query_format;
pub(super) use settings::settings;
#[cfg(feature = "js")]
pub(super) use transfer::show_upload_url;

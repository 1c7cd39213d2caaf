//! Converts a call's merged options into its settings, each once.

#[cfg(feature = "js")]
pub(super) mod full;
mod payload;
mod settings;

pub(super) use payload::query_format;
pub(super) use settings::settings;

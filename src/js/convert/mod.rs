//! Converts a call's merged options into its settings, each once.

mod formats;
#[cfg(feature = "js")]
pub(super) mod full;
mod payload;
mod settings;

pub(super) use settings::settings;

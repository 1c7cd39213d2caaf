//! The Rust face among other crates, each under a feature of its name.

#[cfg(feature = "http")]
mod http;
#[cfg(feature = "server-fn")]
pub(crate) mod server_fn;
#[cfg(feature = "tower")]
pub mod tower;

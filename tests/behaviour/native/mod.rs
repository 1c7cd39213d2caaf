//! What only a native target has.

mod compression;
mod headers;
mod moved_requests;
mod server_origin;
mod settings;
#[cfg(feature = "send")]
mod threads;

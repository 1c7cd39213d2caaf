//! What only a native target has.

mod moved_requests;
mod server_origin;
mod settings;
#[cfg(feature = "send")]
mod threads;

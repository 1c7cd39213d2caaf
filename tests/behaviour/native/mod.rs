//! What only a native target has.

mod server_origin;
mod settings;
#[cfg(feature = "send")]
mod threads;

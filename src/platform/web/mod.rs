//! A browser's values, which stay on the JavaScript side.
//!
//! An exception that crosses WebAssembly frames skips their destructors. So whatever a user can
//! replace with a mock, a proxy or a getter is reached through a binding that catches: web-sys's
//! where it does, and else an `extern` beside the code that needs it.

pub(crate) mod body;
mod bytes;
mod head;
mod init;
mod signal;
mod text;
mod thrown;
pub(crate) mod value;

pub(crate) use bytes::Bytes;
pub(crate) use head::{RawResponse, ResponseHead};
pub(crate) use init::{Init, InitObject};
pub(crate) use signal::SignalLike;
pub(crate) use text::Text;
pub(crate) use thrown::Thrown;

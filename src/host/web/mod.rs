//! The host for browsers and other JavaScript runtimes.
//!
//! An exception that crosses WebAssembly frames skips their destructors. So whatever a user can
//! replace with a mock, a proxy or a getter is reached through a binding that catches: web-sys's
//! where it does, and else an `extern` beside the code that needs it.

pub(crate) mod attached;
pub(crate) mod body;
pub(super) mod bytes;
mod chunks;
pub(crate) mod clock;
pub(crate) mod environment;
pub(crate) mod error;
pub(crate) mod expose;
pub(crate) mod fetch;
pub(super) mod file;
pub(super) mod form;
pub(crate) mod head;
pub(crate) mod init;
pub(crate) mod interop;
pub(super) mod location;
pub(crate) mod promise;
mod readable;
mod rebuild;
pub(super) mod sender;
pub(crate) mod signal;
pub(super) mod text;
pub(super) mod threading;
mod unread_body;
pub(crate) mod value;
pub(crate) mod wire;
mod xhr;

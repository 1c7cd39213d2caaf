//! The host for servers and tests: reqwest on tokio. It follows the browser wherever it can, so that
//! a call gives the same bytes and the same errors on both.

pub(crate) mod body;
pub(super) mod bytes;
mod client;
pub(super) mod clock;
pub(super) mod environment;
pub(super) mod file;
pub(super) mod form;
pub(super) mod head;
mod hop;
pub(super) mod init;
pub(crate) mod interop;
pub(super) mod location;
pub(super) mod sender;
pub(super) mod text;
pub(super) mod threading;
pub(super) mod wire;

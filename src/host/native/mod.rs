//! The host for servers and tests: reqwest on tokio. It follows the browser wherever it can, so that
//! a call gives the same bytes and the same errors on both.

pub(crate) mod client;
pub(super) mod clock;
#[cfg(cookie_jar)]
pub(crate) mod cookies;
#[cfg(native_full)]
mod decompression;
mod disk;
pub(crate) mod environment;
pub(super) mod file;
pub(super) mod form;
pub(super) mod location;
pub(super) mod lock;
pub(super) mod made_response;
mod multipart;
#[cfg(not(native_full))]
mod no_decompression;
pub(super) mod outgoing;
pub(super) mod sender;
pub(super) mod sharing;
pub(super) mod stream_body;
pub(super) mod text;
pub(crate) mod unread_body;
mod wire_request;

#[cfg(not(native_full))]
use no_decompression as decompression;

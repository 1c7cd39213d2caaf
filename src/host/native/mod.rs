//! The host for servers and tests: reqwest on tokio. It follows the browser wherever it can, so that
//! a call gives the same bytes and the same errors on both.

pub(crate) mod body;
mod browser_values;
pub(super) mod buffer;
pub(super) mod client;
pub(super) mod clock;
#[cfg_attr(not(native_full), path = "no_decompression.rs")]
mod decompression;
mod disk;
pub(super) mod environment;
pub(super) mod file;
pub(super) mod form;
pub(super) mod head;
pub(super) mod init;
#[cfg(cookie_jar)]
pub(super) mod jar;
pub(super) mod location;
mod multipart;
pub(super) mod outgoing;
pub(super) mod partial_file;
pub(super) mod response;
pub(super) mod sender;
pub(super) mod text;
pub(super) mod unread_body;
mod wire_request;

pub(crate) use body::{StreamWatch, stream_body};
pub(crate) use browser_values::*;
pub(crate) use environment::lock;
pub(crate) use file::{check_files, check_sizes};

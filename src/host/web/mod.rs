//! The host for browsers and other JavaScript runtimes. Like the values that it works on, it reaches
//! whatever a user can replace through bindings that catch.

pub(crate) mod attached;
mod blocks;
pub(crate) mod chunks;
pub(crate) mod clock;
pub(super) mod environment;
pub(crate) mod error;
pub(crate) mod exported;
pub(crate) mod expose;
pub(crate) mod fetch;
pub(super) mod file;
pub(super) mod form;
pub(crate) mod init;
pub(crate) mod inspect;
mod late_abort;
pub(super) mod location;
pub(super) mod lock;
pub(super) mod made_response;
pub(super) mod outgoing;
pub(crate) mod promise;
mod readable;
mod rebuild;
mod redaction;
pub(super) mod sender;
pub(super) mod sharing;
pub(crate) mod signal;
pub(super) mod stream_body;
pub(crate) mod text;
pub(crate) mod unread_body;
mod watched_body;
mod wrapped_sizes;
mod xhr;

//! The host for browsers and other JavaScript runtimes. Its values stay on the JavaScript side.
//!
//! An exception that crosses WebAssembly frames skips their destructors. So whatever a user can
//! replace with a mock, a proxy or a getter is reached through a binding that catches: web-sys's
//! where it does, and else an `extern` beside the code that needs it.

pub(crate) mod attached;
mod blocks;
pub(crate) mod body;
pub(super) mod buffer;
pub(crate) mod chunks;
pub(crate) mod clock;
pub(crate) mod environment;
pub(crate) mod error;
pub(crate) mod exported;
pub(crate) mod fetch;
pub(super) mod file;
mod file_checks;
pub(super) mod form;
pub(crate) mod head;
pub(crate) mod init;
mod late_abort;
pub(super) mod location;
mod lock;
pub(super) mod outgoing;
pub(crate) mod promise;
mod readable;
mod rebuild;
mod redaction;
pub(crate) mod response;
pub(super) mod sender;
pub(crate) mod signal;
mod stream_body;
pub(crate) mod text;
pub(crate) mod unread_body;
pub(crate) mod value;
mod watched_body;
mod xhr;

pub(crate) use error::{Thrown, explain, thrown, thrown_value, to_js_error};
pub(crate) use file_checks::{check_files, check_sizes};
pub(crate) use init::{init_setter, to_raw_request};
pub(crate) use lock::lock;
pub(crate) use response::{to_blob, to_form_data};
pub(crate) use signal::follow;
pub(crate) use stream_body::{StreamWatch, stream_body};

//! Server-sent events and NDJSON.

mod format;
pub(crate) mod parse;
mod pieces;
mod settings;
mod source;

pub(crate) use format::Format;
pub(crate) use pieces::Pieces;
pub(crate) use settings::{MaxEventSize, OnReconnectError, Reconnect};
pub(crate) use source::Source;

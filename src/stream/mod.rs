//! Server-sent events and NDJSON.

mod format;
pub(crate) mod parse;
mod pieces;
mod records;
mod settings;

pub(crate) use format::Format;
pub(crate) use pieces::Pieces;
pub(crate) use records::RecordStream;
pub(crate) use settings::{MaxEventSize, OnReconnectError, Reconnect};

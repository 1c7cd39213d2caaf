//! Server-sent events and NDJSON.

mod format;
pub(crate) mod parse;
mod pieces;
mod source;

pub(crate) use format::Format;
pub(crate) use pieces::Pieces;
pub(crate) use source::{Source, StreamCaller, StreamSettings};

//! Server-sent events and NDJSON.

pub(crate) mod parse;
mod pieces;
mod source;

pub(crate) use pieces::Pieces;
pub(crate) use source::{Format, Source};

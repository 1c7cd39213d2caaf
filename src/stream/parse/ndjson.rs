//! Newline-delimited JSON.

use super::lines::Lines;
use super::{Parser, TooLong, push_field};

/// Each record is one trimmed line. Blank lines stay, as empty records, so that they are counted.
#[derive(Default)]
pub(crate) struct NdjsonParser(Lines);

impl Parser for NdjsonParser {
    fn feed(&mut self, chunk: &[u8], limit: usize, records: &mut Vec<u8>) -> Result<(), TooLong> {
        self.0.feed(chunk, limit, &mut |line| push_field(records, line.trim_ascii()))
    }

    /// The last line needs no newline.
    fn end(&mut self, records: &mut Vec<u8>) -> Result<(), TooLong> {
        push_field(records, std::mem::take(&mut self.0).unfinished().trim_ascii())
    }
}

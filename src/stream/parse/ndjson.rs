//! Newline-delimited JSON.

use super::lines::Lines;
use super::{Fault, Parser, push_field};

/// Each record is one trimmed line. Blank lines stay, as empty records, so that they are counted.
#[derive(Default)]
pub(crate) struct NdjsonParser {
    lines: Lines,
    count: u64,
}

impl Parser for NdjsonParser {
    fn feed(&mut self, chunk: &[u8], limit: usize, records: &mut Vec<u8>) -> Result<(), Fault> {
        self.lines.feed(chunk, limit, &mut |line| push_line(records, line, &mut self.count))
    }

    /// The last line needs no newline.
    fn end(&mut self, records: &mut Vec<u8>) -> Result<(), Fault> {
        let Self { lines, mut count } = std::mem::take(self);
        push_line(records, lines.unfinished(), &mut count)
    }
}

fn push_line(records: &mut Vec<u8>, line: &[u8], count: &mut u64) -> Result<(), Fault> {
    *count += 1;
    str::from_utf8(line).map_err(|_| Fault::NotUtf8(*count))?;
    push_field(records, line.trim_ascii())
}

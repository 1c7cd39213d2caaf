//! The stream parsers. They use nothing else of the crate, so that the fuzz targets can build them
//! alone.
//!
//! A parser appends records to a buffer, each field ended by [`FIELD_END`]. A whole chunk's records
//! can then cross to JavaScript as one string.

mod events;
mod lines;
mod ndjson;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

pub(crate) use events::EventParser;
pub(crate) use ndjson::NdjsonParser;

/// A carriage return ends a line in both formats, so no field can hold one.
pub(crate) const FIELD_END: u8 = b'\r';

/// Stands for an event's name or id that is the same as the one before; neither can hold a newline.
/// Repeating a long id for each of many short events would take memory without bound.
pub(crate) const SAME: &str = "\n";

/// What has stopped a parser. The records before it are good.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    /// A line or an event passed the limit.
    TooLong,
    /// The number of such a line of JSON, from 1.
    NotUtf8(u64),
}

pub(crate) trait Parser {
    /// Takes the next bytes of UTF-8, cut anywhere.
    fn feed(&mut self, chunk: &[u8], limit: usize, records: &mut Vec<u8>) -> Result<(), Fault>;

    /// The connection has ended. The parser is then ready for the next.
    fn end(&mut self, records: &mut Vec<u8>) -> Result<(), Fault>;

    /// The id to resume after, once the server has sent one.
    fn last_id(&self) -> Option<&[u8]> {
        None
    }

    /// The milliseconds that the server asked to wait before reconnecting.
    fn retry(&self) -> Option<u32> {
        None
    }
}

fn push_field(records: &mut Vec<u8>, field: &[u8]) -> Result<(), Fault> {
    append(records, field)?;
    records.push(FIELD_END);
    Ok(())
}

/// Leaves room for one more byte. With the limit off, running out of memory must still be an error
/// and not a trap.
fn append(buffer: &mut Vec<u8>, bytes: &[u8]) -> Result<(), Fault> {
    if buffer.capacity() - buffer.len() <= bytes.len() {
        buffer.try_reserve(bytes.len() + 1).map_err(|_| Fault::TooLong)?;
    }
    buffer.extend_from_slice(bytes);
    Ok(())
}

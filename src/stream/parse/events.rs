//! Server-sent events, by the rules of the HTML standard.

use super::lines::Lines;
use super::{Fault, Parser, SAME, append, push_field};

/// Each record has three fields: the event's name, its data and the last id. The name and the id
/// may be [`SAME`]; the id starts empty.
#[derive(Default)]
pub(crate) struct EventParser {
    lines: Lines,
    event: PendingEvent,
}

#[derive(Default)]
struct PendingEvent {
    name: Vec<u8>,
    /// That of the last record, once there is one.
    told_name: Option<Vec<u8>>,
    /// Each line with a newline after it.
    data: Vec<u8>,
    /// An id counts only once its event is complete, or a resumed stream would skip that event.
    new_id: Vec<u8>,
    has_new_id: bool,
    last_id: Option<Vec<u8>>,
    /// Whether `last_id` was set after the last record.
    is_id_untold: bool,
    retry: Option<u32>,
}

impl PendingEvent {
    fn line(&mut self, line: &[u8], limit: usize, records: &mut Vec<u8>) -> Result<(), Fault> {
        match line {
            [] => self.dispatch(records)?,
            [b'd', b'a', b't', b'a', rest @ ..] => {
                let Some(value) = value(rest) else { return Ok(()) };
                if self.data.len() + value.len() > limit {
                    return Err(Fault::TooLong);
                }
                append(&mut self.data, value)?;
                self.data.push(b'\n');
            }
            [b'e', b'v', b'e', b'n', b't', rest @ ..] => {
                if let Some(value) = value(rest) {
                    self.name.clear();
                    append(&mut self.name, value)?;
                }
            }
            [b'i', b'd', rest @ ..] => {
                if let Some(value) = value(rest).filter(|id| id.iter().all(|byte| *byte != 0)) {
                    self.new_id.clear();
                    append(&mut self.new_id, value)?;
                    self.has_new_id = true;
                }
            }
            [b'r', b'e', b't', b'r', b'y', rest @ ..] => {
                self.retry = value(rest).and_then(milliseconds).or(self.retry);
            }
            _ => {}
        }
        Ok(())
    }

    fn dispatch(&mut self, records: &mut Vec<u8>) -> Result<(), Fault> {
        if std::mem::take(&mut self.has_new_id) {
            std::mem::swap(self.last_id.get_or_insert_default(), &mut self.new_id);
            self.is_id_untold = true;
        }
        if let [data @ .., _newline] = &*self.data {
            let is_same_name = self.told_name.as_ref() == Some(&self.name);
            let name = match &*self.name {
                _ if is_same_name => SAME.as_bytes(),
                [] => b"message",
                name => name,
            };
            let id = self.last_id.as_deref().filter(|_| std::mem::take(&mut self.is_id_untold));
            let start = records.len();
            // Half a record would read as an event.
            push_field(records, name)
                .and_then(|()| push_field(records, data))
                .and_then(|()| push_field(records, id.unwrap_or(SAME.as_bytes())))
                .inspect_err(|_| records.truncate(start))?;
            if !is_same_name {
                self.told_name = Some(std::mem::take(&mut self.name));
            }
        }
        self.name.clear();
        self.data.clear();
        Ok(())
    }
}

/// The value after a field's name; `None` if the name goes on.
fn value(rest: &[u8]) -> Option<&[u8]> {
    match rest {
        [] => Some(rest),
        [b':', b' ', value @ ..] | [b':', value @ ..] => Some(value),
        _ => None,
    }
}

fn milliseconds(digits: &[u8]) -> Option<u32> {
    digits.first()?;
    digits.iter().try_fold(0u32, |number, digit| {
        digit
            .is_ascii_digit()
            .then(|| number.saturating_mul(10).saturating_add(u32::from(digit - b'0')))
    })
}

impl Parser for EventParser {
    fn feed(&mut self, chunk: &[u8], limit: usize, records: &mut Vec<u8>) -> Result<(), Fault> {
        self.lines.feed(chunk, limit, &mut |line| self.event.line(line, limit, records))
    }

    /// An unfinished event is dropped.
    fn end(&mut self, _records: &mut Vec<u8>) -> Result<(), Fault> {
        self.lines = Lines::default();
        self.event.name.clear();
        self.event.data.clear();
        self.event.has_new_id = false;
        Ok(())
    }

    fn last_id(&self) -> Option<&[u8]> {
        self.event.last_id.as_deref()
    }

    fn retry(&self) -> Option<u32> {
        self.event.retry
    }
}

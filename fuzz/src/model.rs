//! The two formats read the slow and obvious way: whole, and with no limit.

use crate::Outcome;
use crate::parse::{FIELD_END, SAME};

/// The last line is what follows the last line ending.
fn lines(stream: &[u8]) -> Vec<Vec<u8>> {
    let mut bytes = stream.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(stream).to_vec();
    let mut previous = 0;
    bytes.retain(|&byte| [std::mem::replace(&mut previous, byte), byte] != *b"\r\n");
    bytes.split(|byte| b"\r\n".contains(byte)).map(Vec::from).collect()
}

fn record(fields: &[&[u8]]) -> Vec<u8> {
    fields.iter().flat_map(|field| [field, &[FIELD_END][..]].concat()).collect()
}

pub(crate) fn ndjson(stream: &[u8]) -> Outcome {
    let records = lines(stream).iter().flat_map(|line| record(&[line.trim_ascii()])).collect();
    Outcome { records, ..Outcome::default() }
}

pub(crate) fn events(stream: &[u8]) -> Outcome {
    let mut lines = lines(stream);
    lines.pop();
    let mut outcome = Outcome::default();
    let (mut name, mut data, mut id) = (&b""[..], Vec::new(), None);
    let (mut told_name, mut untold_id) = (None, None);
    for line in &lines {
        match field(line) {
            _ if line.is_empty() => {
                outcome.last_id = id.map(Vec::from);
                if !data.is_empty() {
                    let name = match name {
                        _ if told_name.replace(name) == Some(name) => SAME.as_bytes(),
                        b"" => b"message",
                        name => name,
                    };
                    let fields =
                        [name, &data.join(&b'\n'), untold_id.take().unwrap_or(SAME.as_bytes())];
                    outcome.records.extend(record(&fields));
                }
                (name, data) = (b"", Vec::new());
            }
            (b"event", value) => name = value,
            (b"data", value) => data.push(value),
            (b"id", value) if !value.contains(&0) => (id, untold_id) = (Some(value), Some(value)),
            (b"retry", value) if !value.is_empty() && value.iter().all(u8::is_ascii_digit) => {
                outcome.retry = Some(String::from_utf8_lossy(value).parse().unwrap_or(u32::MAX));
            }
            _ => {}
        }
    }
    outcome
}

fn field(line: &[u8]) -> (&[u8], &[u8]) {
    let mut halves = line.splitn(2, |byte| *byte == b':');
    let (name, value) = (halves.next().unwrap_or_default(), halves.next().unwrap_or_default());
    (name, value.strip_prefix(b" ").unwrap_or(value))
}

//! Writes a multipart form, as the HTML standard has a browser do.
//!
//! reqwest's own writer is not used, because it doubles each backslash in a file's name.

use std::hash::{BuildHasher, RandomState};
use std::mem::take;

use super::body::{FormField, Segment};
use crate::{Error, Result};

/// Content up to this size is copied in among the heads, so that a small form is one piece.
const LARGEST_COPY: usize = 64 * 1024;

/// The pieces of the body, and its `Content-Type`.
pub(super) fn encode(fields: &[FormField]) -> Result<(Vec<Segment>, String)> {
    let boundary = boundary();
    let (mut pieces, mut text) = (Vec::new(), Vec::new());
    for field in fields {
        text.extend(head(field, &boundary)?.as_bytes());
        match &field.content {
            Segment::Memory(bytes) if bytes.len() <= LARGEST_COPY => text.extend_from_slice(bytes),
            other => pieces.extend([Segment::Memory(take(&mut text).into()), other.clone()]),
        }
        text.extend(b"\r\n");
    }
    text.extend(format!("--{boundary}--\r\n").as_bytes());
    pieces.push(Segment::Memory(text.into()));
    Ok((pieces, format!("multipart/form-data; boundary={boundary}")))
}

pub(super) fn with_crlf(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n").replace('\n', "\r\n")
}

/// Content that foresaw it could add fields. The system keys this hash, whereas an app may seed `fastrand`.
fn boundary() -> String {
    let secret = RandomState::new();
    format!("{:016x}{:016x}", secret.hash_one(0), secret.hash_one(1))
}

fn head(field: &FormField, boundary: &str) -> Result<String> {
    let name = escape(&with_crlf(&field.name));
    let file = match &field.file {
        None => String::new(),
        Some((_, mime)) if !mime.bytes().all(|byte| matches!(byte, b' '..=b'~')) => {
            return Err(Error::invalid("mime", "a media type"));
        }
        Some((name, mime)) => format!("; filename=\"{}\"\r\nContent-Type: {mime}", escape(name)),
    };
    Ok(format!("--{boundary}\r\nContent-Disposition: form-data; name=\"{name}\"{file}\r\n\r\n"))
}

fn escape(name: &str) -> String {
    name.replace('\n', "%0A").replace('\r', "%0D").replace('"', "%22")
}

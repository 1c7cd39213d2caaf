//! Writes a multipart form, as the HTML standard has a browser do.
//!
//! reqwest's own writer is not used, because it doubles each backslash in a file's name.

use std::hash::{BuildHasher, RandomState};

use bytes::Bytes;

use crate::platform::body::Field;
use crate::{Error, Result};

/// The body and its `Content-Type`. In one piece, it can follow a redirect.
pub(super) fn encode(fields: &[Field]) -> Result<(Bytes, String)> {
    let boundary = boundary();
    let heads = fields.iter().map(|field| head(field, &boundary)).collect::<Result<Vec<_>>>()?;
    let end = format!("--{boundary}--\r\n");
    let pieces: Vec<&[u8]> = (heads.iter().zip(fields))
        .flat_map(|(head, field)| [head.as_bytes(), &field.content, b"\r\n"])
        .chain([end.as_bytes()])
        .collect();
    Ok((pieces.concat().into(), format!("multipart/form-data; boundary={boundary}")))
}

pub(super) fn with_crlf(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n").replace('\n', "\r\n")
}

/// Content that foresaw it could add fields. The system keys this hash, whereas an app may seed `fastrand`.
fn boundary() -> String {
    let secret = RandomState::new();
    format!("{:016x}{:016x}", secret.hash_one(0), secret.hash_one(1))
}

fn head(field: &Field, boundary: &str) -> Result<String> {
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

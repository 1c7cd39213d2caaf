//! Bytes to text: a byte order mark wins, then the declared charset, then UTF-8.

use std::borrow::Cow;

use crate::host::Decoder;
use crate::platform::Text;
use crate::{Response, Result};

enum Encoding<'a> {
    Utf8,
    Other(&'a str),
    /// Servers label JSON with their default charset and send UTF-8 all the same. Text in another
    /// encoding is hardly ever valid UTF-8, so that is tried first.
    Doubtful(&'a str),
}

impl<'a> Encoding<'a> {
    fn of(start: &[u8], charset: &'a str, is_json: bool) -> Self {
        // These spell other characters with ASCII bytes.
        let is_unlike_ascii = |label: &str| {
            ["utf-16", "ucs", "unicode", "iso-2022"].iter().any(|name| label.starts_with(name))
        };
        match (start, charset) {
            ([0xFF, 0xFE, ..], _) => Self::Other("utf-16le"),
            ([0xFE, 0xFF, ..], _) => Self::Other("utf-16be"),
            ([0xEF, 0xBB, 0xBF, ..], _) | (_, "" | "utf-8") => Self::Utf8,
            _ if is_json && !is_unlike_ascii(charset) => Self::Doubtful(charset),
            _ => Self::Other(charset),
        }
    }
}

/// The buffered body as text. `is_json` says that the caller takes it for JSON, whatever its type.
pub(crate) fn of(response: &Response, is_json: bool) -> Result<Text> {
    let Some(bytes) = response.buffer() else { return Ok("".into()) };
    let is_json = is_json || response.media_type.is_json();
    let label = match Encoding::of(&bytes.start(), &response.media_type.charset, is_json) {
        Encoding::Utf8 => None,
        Encoding::Doubtful(_) if Decoder::is_utf8(bytes) => None,
        Encoding::Doubtful(label) | Encoding::Other(label) => Some(label),
    };
    // A label that the host does not know counts as UTF-8.
    match label.and_then(Decoder::new) {
        Some(decoder) => decoder.decode_all(bytes),
        None => Decoder::decode_utf8(bytes),
    }
}

/// JSON as a Rust string, from `bytes`, which are those of the buffered body.
pub(crate) fn json<'a>(response: &Response, bytes: &'a [u8]) -> Result<Cow<'a, str>> {
    let encoding = Encoding::of(bytes, &response.media_type.charset, true);
    match str::from_utf8(bytes) {
        Ok(text) if !matches!(encoding, Encoding::Other(_)) => {
            Ok(text.strip_prefix('\u{FEFF}').unwrap_or(text).into())
        }
        _ => Ok(String::from(of(response, true)?).into()),
    }
}

/// Turns a stream of JSON in any encoding into UTF-8, wherever its chunks are cut.
pub(crate) enum Transcoder {
    /// Too few bytes have come to tell a byte order mark.
    Starting {
        held: Vec<u8>,
        charset: String,
    },
    /// All has been ASCII so far; see [`Encoding::Doubtful`].
    Doubtful {
        held: Vec<u8>,
        charset: String,
    },
    Utf8,
    Other(Decoder),
}

impl Transcoder {
    pub(crate) fn new(charset: &str) -> Self {
        Self::Starting { held: Vec::new(), charset: charset.into() }
    }

    fn from_label(label: &str) -> Self {
        Decoder::new(label).map_or(Self::Utf8, Self::Other)
    }

    /// Converts the next chunk; an empty one is the end.
    pub(crate) fn convert(&mut self, mut chunk: Vec<u8>) -> Result<Vec<u8>> {
        let is_end = chunk.is_empty();
        if let Self::Starting { held, charset } = self {
            held.append(&mut chunk);
            if !is_end && held.len() < 3 && held.first() >= Some(&0xEF) {
                return Ok(chunk);
            }
            chunk = std::mem::take(held);
            *self = match Encoding::of(&chunk, charset, true) {
                Encoding::Utf8 => Self::Utf8,
                Encoding::Other(label) => Self::from_label(label),
                Encoding::Doubtful(label) => {
                    Self::Doubtful { held: Vec::new(), charset: label.into() }
                }
            };
        }
        if let Self::Doubtful { held, charset } = self {
            held.append(&mut chunk);
            let ascii = held.iter().take_while(|byte| byte.is_ascii()).count();
            // The first character beyond ASCII decides, once all of it has come.
            let is_utf8 = match str::from_utf8(&held[ascii..]) {
                _ if ascii == held.len() => return Ok(std::mem::take(held)),
                Err(error) if error.valid_up_to() > 0 => true,
                Err(error) if error.error_len().is_none() && !is_end => {
                    return Ok(held.drain(..ascii).collect());
                }
                checked => checked.is_ok(),
            };
            chunk = std::mem::take(held);
            *self = if is_utf8 { Self::Utf8 } else { Self::from_label(charset) };
        }
        match self {
            Self::Other(decoder) => Ok(decoder.decode_part(&chunk, is_end)?.into_bytes()),
            _ => Ok(chunk),
        }
    }
}

//! Bytes to text: a byte order mark wins, then the declared charset, then UTF-8.

use wasm_bindgen::prelude::*;

use super::scan::equal_caseless;
use crate::Result;
use crate::platform::{Value, list, name, object, once};

#[wasm_bindgen]
extern "C" {
    // Imported by name, so that the package can supply one where the global is missing (jsdom).
    type TextDecoder;
    #[wasm_bindgen(catch, constructor)]
    fn new(label: &JsValue) -> Result<TextDecoder, JsValue>;
    #[cfg(feature = "js")]
    #[wasm_bindgen(catch, method)]
    fn decode(this: &TextDecoder, bytes: &[u8]) -> Result<JsValue, JsValue>;
}

fn utf8_decoder() -> &'static JsValue {
    once!(TextDecoder::new(name("utf-8")).map(Into::into).unwrap_or_default())
}

fn is_utf8(charset: &str) -> bool {
    charset.is_empty() || equal_caseless(charset, "utf-8")
}

/// The label to decode with; `None` is UTF-8.
fn encoding<'a>(start: &[u8], charset: &'a str) -> Option<&'a str> {
    match start {
        [0xFF, 0xFE, ..] => Some("utf-16le"),
        [0xFE, 0xFF, ..] => Some("utf-16be"),
        [0xEF, 0xBB, 0xBF, ..] => None,
        _ => (!is_utf8(charset)).then_some(charset),
    }
}

/// Whether `bytes`, if they are valid UTF-8, can be used just as they are.
pub(crate) fn is_plain_utf8(bytes: &[u8], charset: &str) -> bool {
    bytes.first() != Some(&0xEF) && is_utf8(charset)
}

/// A decoder for another encoding than UTF-8. A label that the platform does not know gets none.
fn other_decoder(start: &[u8], charset: &str) -> Option<JsValue> {
    TextDecoder::new(&encoding(start, charset)?.into()).ok().map(Into::into)
}

fn decode_part(decoder: &JsValue, bytes: &JsValue) -> Result<JsValue> {
    decoder.try_call("decode", list![bytes, &object! {"stream" => true}])
}

fn byte_at(bytes: &JsValue, index: &'static str) -> u8 {
    bytes.number_at(index) as u8
}

/// A whole `Uint8Array` as a JavaScript string.
pub(crate) fn decode(bytes: &JsValue, charset: &str) -> Result<JsValue> {
    let start = [byte_at(bytes, "0"), byte_at(bytes, "1"), byte_at(bytes, "2")];
    match other_decoder(&start, charset) {
        None => utf8_decoder().try_call("decode", list![bytes]),
        // In two parts, because some versions of Node get windows-1252 wrong in one.
        Some(decoder) => {
            Ok(decode_part(&decoder, bytes)?.call("concat", list![decoder.call("decode", list![])]))
        }
    }
}

/// Bytes in WebAssembly memory as a JavaScript string. A byte order mark is kept as text.
#[cfg(feature = "js")]
pub(crate) fn decode_utf8(bytes: &[u8]) -> Result<JsValue> {
    let text = utf8_decoder().unchecked_ref::<TextDecoder>().decode(bytes);
    let text = text.map_err(|thrown| crate::Error::thrown(crate::ErrorKind::Decode, thrown))?;
    Ok(if matches!(bytes, [0xEF, 0xBB, 0xBF, ..]) { name("\u{FEFF}") + text } else { text })
}

/// Turns a stream in any encoding into UTF-8, wherever its chunks are cut.
pub(crate) enum Transcoder {
    /// Too few bytes have come to tell a byte order mark.
    Undecided {
        start: Vec<u8>,
        charset: String,
    },
    Utf8,
    Other(JsValue),
}

impl Transcoder {
    pub(crate) fn new(charset: &str) -> Self {
        Self::Undecided { start: Vec::new(), charset: charset.into() }
    }

    /// Converts the next chunk; an empty one is the end.
    pub(crate) fn convert(&mut self, mut chunk: Vec<u8>) -> Result<Vec<u8>> {
        let is_end = chunk.is_empty();
        if let Self::Undecided { start, charset } = self {
            start.extend_from_slice(&chunk);
            if !is_end && start.len() < 3 && start.first() >= Some(&0xEF) {
                return Ok(Vec::new());
            }
            chunk = std::mem::take(start);
            *self = other_decoder(&chunk, charset).map_or(Self::Utf8, Self::Other);
        }
        let Self::Other(decoder) = self else { return Ok(chunk) };
        let mut text = decode_part(decoder, &js_sys::Uint8Array::from(&*chunk))?.text();
        if is_end {
            text.push_str(&decoder.call("decode", list![]).text());
        }
        Ok(text.into_bytes())
    }
}

//! Text that stays on the JavaScript side, and the platform's decoders.

use js_sys::{JSON, JsString};
use wasm_bindgen::prelude::*;
use web_sys::{TextDecodeOptions, TextDecoderOptions};

use super::buffer::Buffer;
use super::error::OrThrown;
use super::value::{exists, property, string_of};
use crate::message::text::byte_string;
use crate::{ErrorKind, Result};

#[derive(Clone)]
pub(crate) struct Text(pub(crate) JsString);

impl Text {
    /// In UTF-16 units.
    pub(crate) fn len(&self) -> usize {
        self.0.length() as usize
    }

    pub(crate) fn contains(&self, part: &str) -> bool {
        self.0.includes(part, 0)
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        Self(text.into())
    }
}

impl From<Text> for String {
    fn from(text: Text) -> Self {
        text.0.into()
    }
}

#[wasm_bindgen]
extern "C" {
    // web-sys's would copy each result into WebAssembly memory.
    type TextDecoder;
    #[wasm_bindgen(catch, constructor)]
    fn new(label: &str, options: &TextDecoderOptions) -> Result<TextDecoder, JsValue>;
    #[wasm_bindgen(catch, method)]
    fn decode(this: &TextDecoder, bytes: &JsValue, options: &JsValue) -> Result<JsString, JsValue>;

    #[wasm_bindgen(catch)]
    fn btoa(bytes: &str) -> Result<String, JsValue>;
    #[wasm_bindgen(catch)]
    fn atob(base64: &JsString) -> Result<String, JsValue>;
}

/// A byte order mark wins over `charset`, and an unknown `charset` counts as UTF-8.
pub(crate) fn decode(bytes: &Buffer, charset: &str) -> Result<Text> {
    // `TextDecoder` only drops the mark of its own encoding.
    let label = match (&*bytes.start(), charset) {
        ([0xFF, 0xFE, ..], _) => "utf-16le",
        ([0xFE, 0xFF, ..], _) => "utf-16be",
        ([0xEF, 0xBB, 0xBF, ..], _) | (_, "" | "utf-8") => return decode_utf8(bytes, false),
        (_, label) => label,
    };
    let Ok(decoder) = TextDecoder::new(label, &TextDecoderOptions::new()) else {
        return decode_utf8(bytes, false);
    };
    // As a stream, because some versions of Node get windows-1252 wrong in one step.
    let streaming = TextDecodeOptions::new();
    streaming.set_stream(true);
    let text = decoder.decode(bytes.array(), &streaming).or_kind(ErrorKind::Decode)?;
    let end =
        decoder.decode(&JsValue::UNDEFINED, &JsValue::UNDEFINED).or_kind(ErrorKind::Decode)?;
    Ok(Text(text.concat(&end)))
}

/// Drops a byte order mark. What is invalid is an error if it `is_strict`, and else is replaced.
pub(crate) fn decode_utf8(bytes: &Buffer, is_strict: bool) -> Result<Text> {
    let options = TextDecoderOptions::new();
    options.set_fatal(is_strict);
    // A new one each time: Safari 16 to 18 throws once one decoder has had 2 GiB.
    let decoder = TextDecoder::new("utf-8", &options).or_usage()?;
    decoder.decode(bytes.array(), &JsValue::UNDEFINED).map(Text).or_kind(ErrorKind::Decode)
}

pub(crate) fn base64(bytes: &[u8]) -> Result<String> {
    btoa(&byte_string(bytes)).or_usage()
}

/// The claim `name` in the payload of a JWT, as text.
pub(crate) fn claim(payload: &str, name: &str) -> Option<String> {
    let base64 = JsString::from(payload).replace_all("-", "+").replace_all("_", "/");
    let claims = JSON::parse(&atob(&base64).ok()?).ok()?;
    Some(string_of(&property(&claims, name).filter(exists)?).ok()?.into())
}

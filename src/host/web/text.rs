//! The platform's decoders.

use std::cell::RefCell;

use js_sys::{JSON, JsString};
use wasm_bindgen::prelude::*;
use web_sys::{TextDecodeOptions, TextDecoderOptions};

use super::error::OrThrown;
use super::inspect::property;
use crate::platform::web::value::{exists, string_of};
use crate::platform::{Bytes, Text, byte_string};
use crate::{ErrorKind, Result};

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

/// Safari 16 to 18 throws once one decoder has had 2 GiB.
const DECODER_LIFE: u64 = 1 << 30;

thread_local! {
    /// With how many bytes it has had.
    static UTF8: RefCell<Option<(TextDecoder, u64)>> = const { RefCell::new(None) };
}

/// Decodes one body.
pub(crate) struct Decoder(TextDecoder);

impl Decoder {
    /// Drops a byte order mark, and replaces what is invalid.
    pub(crate) fn decode_utf8(bytes: &Bytes) -> Result<Text> {
        let (decoder, used) = match UTF8.take().map(|(decoder, used)| (decoder, used + bytes.len()))
        {
            Some((decoder, used)) if used <= DECODER_LIFE => (decoder, used),
            _ => (TextDecoder::new("utf-8", &TextDecoderOptions::new()).or_usage()?, bytes.len()),
        };
        let text = decoder.decode(bytes.array(), &JsValue::UNDEFINED);
        UTF8.set(Some((decoder, used)));
        text.map(Text).or_kind(ErrorKind::Decode)
    }

    pub(crate) fn is_utf8(bytes: &Bytes) -> bool {
        let strict = TextDecoderOptions::new();
        strict.set_fatal(true);
        TextDecoder::new("utf-8", &strict)
            .is_ok_and(|decoder| decoder.decode(bytes.array(), &JsValue::UNDEFINED).is_ok())
    }

    /// `None` for a label that the platform does not know.
    pub(crate) fn new(label: &str) -> Option<Self> {
        TextDecoder::new(label, &TextDecoderOptions::new()).ok().map(Self)
    }

    pub(crate) fn decode_all(self, bytes: &Bytes) -> Result<Text> {
        self.decode(bytes, true).map(Text)
    }

    pub(crate) fn decode_part(&mut self, bytes: &[u8], is_last: bool) -> Result<String> {
        self.decode(&Bytes::new(bytes.into()), is_last).map(String::from)
    }

    /// Always as a stream, because some versions of Node get windows-1252 wrong in one step.
    fn decode(&self, bytes: &Bytes, is_last: bool) -> Result<JsString> {
        let streaming = TextDecodeOptions::new();
        streaming.set_stream(true);
        let text = self.0.decode(bytes.array(), &streaming).or_kind(ErrorKind::Decode)?;
        if !is_last {
            return Ok(text);
        }
        let end = self.0.decode(&JsValue::UNDEFINED, &JsValue::UNDEFINED);
        Ok(text.concat(&end.or_kind(ErrorKind::Decode)?.into()))
    }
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

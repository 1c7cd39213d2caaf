//! Text, by the Encoding standard that browsers follow.

use base64::Engine;
use encoding_rs::{Encoding, UTF_8};

use crate::Result;
use crate::platform::{Bytes, Text};

/// Decodes one body.
pub(crate) struct Decoder(encoding_rs::Decoder);

impl Decoder {
    /// Drops a byte order mark, and replaces what is invalid.
    pub(crate) fn decode_utf8(bytes: &Bytes) -> Result<Text> {
        Ok(UTF_8.decode_with_bom_removal(&bytes.0).0.into())
    }

    pub(crate) fn is_utf8(bytes: &Bytes) -> bool {
        str::from_utf8(&bytes.0).is_ok()
    }

    /// `None` for an unknown label.
    pub(crate) fn new(label: &str) -> Option<Self> {
        Some(Self(
            Encoding::for_label_no_replacement(label.as_bytes())?.new_decoder_with_bom_removal(),
        ))
    }

    pub(crate) fn decode_all(mut self, bytes: &Bytes) -> Result<Text> {
        self.decode_part(&bytes.0, true)
    }

    pub(crate) fn decode_part(&mut self, bytes: &[u8], is_last: bool) -> Result<String> {
        let room = self.0.max_utf8_buffer_length(bytes.len()).unwrap_or_default();
        let mut text = String::with_capacity(room);
        _ = self.0.decode_to_string(bytes, &mut text, is_last);
        Ok(text)
    }
}

pub(crate) fn base64(bytes: &[u8]) -> Result<String> {
    Ok(base64::engine::general_purpose::STANDARD.encode(bytes))
}

/// The claim `name` in the payload of a JWT, as text.
pub(crate) fn claim(payload: &str, name: &str) -> Option<String> {
    let json = base64::engine::general_purpose::URL_SAFE_NO_PAD.decode(payload).ok()?;
    let claims: serde_json::Value = serde_json::from_slice(&json).ok()?;
    claims.get(name).filter(|claim| !claim.is_null()).map(ToString::to_string)
}

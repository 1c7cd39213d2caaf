//! Text, by the Encoding standard that browsers follow.

use base64::Engine;
use encoding_rs::{Encoding, UTF_8};

use super::buffer::Buffer;
use crate::Result;

pub(crate) type Text = String;

/// A byte order mark wins over `charset`, and an unknown `charset` counts as UTF-8.
pub(crate) fn decode(bytes: &Buffer, charset: &str) -> Result<Text> {
    let encoding = Encoding::for_label_no_replacement(charset.as_bytes()).unwrap_or(UTF_8);
    Ok(encoding.decode(&bytes.0).0.into())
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

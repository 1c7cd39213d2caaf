//! Headers as the `http` crate holds them, for reqwest and for the feature `http`.

use http::header::{HeaderMap, HeaderName, HeaderValue};

use super::text::{byte_string, bytes_of};
use crate::{Error, Result};

pub(crate) fn from_pairs<'a>(
    headers: impl IntoIterator<Item = (&'a str, &'a str)>,
) -> Result<HeaderMap> {
    let mut map = HeaderMap::new();
    headers.into_iter().try_for_each(|(name, value)| append(&mut map, name, value))?;
    Ok(map)
}

pub(crate) fn append(headers: &mut HeaderMap, name: &str, value: &str) -> Result<()> {
    let header = HeaderName::from_bytes(name.as_bytes()).ok().zip(to_value(value));
    let added = header.and_then(|(name, value)| headers.try_append(name, value).ok());
    added.map(drop).ok_or_else(|| Error::usage(format!("In `headers`, HTTP cannot carry {name}")))
}

/// Each character is one byte, as in a browser.
pub(crate) fn to_value(text: &str) -> Option<HeaderValue> {
    if text.is_ascii() {
        return HeaderValue::from_str(text).ok();
    }
    let bytes = bytes_of(text);
    HeaderValue::from_bytes(&bytes?).ok()
}

pub(crate) fn header_text(value: &HeaderValue) -> String {
    value.to_str().map_or_else(|_| byte_string(value.as_bytes()), String::from)
}

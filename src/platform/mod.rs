//! The values that a browser and a server each keep in types of their own, so that in a browser
//! they never enter WebAssembly memory. The model is built of them, and they know nothing of it.

#[cfg(native_host)]
pub(crate) mod native;
#[cfg(not(native_host))]
pub(crate) mod web;

#[cfg(native_host)]
use native as chosen;
#[cfg(not(native_host))]
use web as chosen;

pub(crate) use self::chosen::{Bytes, Init, ResponseHead, Text, Thrown, body};

/// There is no room for a copy of a body.
#[cfg_attr(native_host, allow(dead_code))]
pub(crate) struct OutOfMemory;

/// One character for each byte: how headers and `btoa` take bytes.
pub(crate) fn byte_string(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

#[cfg(any(native_host, feature = "http"))]
pub(crate) fn header_text(value: &http::HeaderValue) -> String {
    value.to_str().map_or_else(|_| byte_string(value.as_bytes()), String::from)
}

//! The values that a browser and a server each keep in types of their own, so that in a browser
//! they never enter WebAssembly memory. The model is built of them, and they know nothing of it.

#[cfg(native_host)]
pub(crate) mod native;
mod one_shot;
#[cfg(not(native_host))]
pub(crate) mod web;

#[cfg(native_host)]
use native as chosen;
#[cfg(not(native_host))]
use web as chosen;

#[cfg(cookie_jar)]
pub(crate) use self::chosen::Jar;
pub(crate) use self::chosen::{Bytes, Init, ResponseHead, Text, Thrown, body};
pub(crate) use self::one_shot::{BoxError, OneShot};

/// There is no room for a copy of a body.
#[cfg_attr(native_host, allow(dead_code))]
pub(crate) struct OutOfMemory;

/// `Bytes` stay as they are, where `into` would copy any that have a clone.
pub(crate) fn to_shared<T: Into<Vec<u8>>>(bytes: T) -> bytes::Bytes {
    // `Any` would ask for `'static`, and so refuse a borrowed slice.
    if typeid::of::<T>() != std::any::TypeId::of::<bytes::Bytes>() {
        return bytes.into().into();
    }
    // SAFETY: `Bytes` has no lifetime, so `T` is that very type. The original is never dropped.
    unsafe { std::mem::transmute_copy(&std::mem::ManuallyDrop::new(bytes)) }
}

/// One character for each byte: how headers and `btoa` take bytes.
pub(crate) fn byte_string(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

#[cfg(any(native_host, feature = "http"))]
pub(crate) fn header_text(value: &http::HeaderValue) -> String {
    value.to_str().map_or_else(|_| byte_string(value.as_bytes()), String::from)
}

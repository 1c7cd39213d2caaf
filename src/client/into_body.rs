//! What a caller may give as a body, or as bytes.

use std::borrow::Cow;

use bytes::{Bytes, BytesMut};
use wasm_bindgen::JsValue;

use super::config::CallSettings;
use super::local::Local;
use crate::features::body_failures::WatchFiles;
use crate::host::body::{self, RequestBody};
use crate::sync::{Shared, hook};
use crate::{Result, Shareable};

/// Text, bytes or one of the browser's values, for [`RequestBuilder::body`](crate::RequestBuilder::body).
#[derive(Clone)]
pub struct Body(pub(super) Local<MakeBody>);

/// Runs for each call. An app links only the code for the kinds of body that it gives.
type MakeBody = hook!(Fn(&mut CallSettings) -> Result<RequestBody>);

impl Body {
    fn new(make: impl Fn(&mut CallSettings) -> Result<RequestBody> + Shareable + 'static) -> Self {
        Self(Local::new(Shared::new(make)))
    }

    fn of_text(text: impl Into<String>) -> Self {
        let text = text.into();
        Self::new(move |_| Ok(body::from_text(text.as_str().into())))
    }

    fn of_bytes(bytes: impl IntoBytes) -> Self {
        let bytes = bytes.into_bytes();
        Self::new(move |_| Ok(body::from_bytes(bytes.clone())))
    }

    fn of_browser(value: impl AsRef<JsValue>) -> Self {
        let body = body::from_js(value.as_ref());
        Self::new(move |settings| {
            settings.set(WatchFiles);
            body.clone()
        })
    }
}

/// Each type converts by value and by reference.
macro_rules! into_body {
    ($convert:ident: $($type:ty),+) => {$(
        into_body!(@from $convert $type);
        into_body!(@from $convert &$type);
    )+};
    (@from $convert:ident $type:ty $(, $length:ident)?) => {
        impl$(<const $length: usize>)? From<$type> for Body {
            fn from(value: $type) -> Self {
                Self::$convert(value)
            }
        }
    };
}

into_body!(of_text: String);
into_body!(@from of_text &str);
into_body!(@from of_text Cow<'_, str>);
into_body!(of_bytes: Bytes, Vec<u8>);
into_body!(@from of_bytes &[u8]);
into_body!(@from of_bytes [u8; N], N);
into_body!(@from of_bytes &[u8; N], N);
into_body!(of_browser: JsValue, js_sys::Object, js_sys::JsString, js_sys::ArrayBuffer, js_sys::Uint8Array);
into_body!(of_browser: web_sys::Blob, web_sys::File, web_sys::FormData, web_sys::UrlSearchParams);
into_body!(of_browser: web_sys::ReadableStream);
#[cfg(feature = "gloo-file")]
into_body!(of_browser: gloo_file::Blob);

/// Bytes, or text as its UTF-8. What is borrowed is copied, and on a server what is owned is not.
pub trait IntoBytes {
    /// The bytes.
    fn into_bytes(self) -> Bytes;
}

impl<T: AsRef<[u8]> + ?Sized> IntoBytes for &T {
    fn into_bytes(self) -> Bytes {
        Bytes::copy_from_slice(self.as_ref())
    }
}

impl<const N: usize> IntoBytes for [u8; N] {
    fn into_bytes(self) -> Bytes {
        Vec::from(self).into()
    }
}

impl IntoBytes for Cow<'_, [u8]> {
    fn into_bytes(self) -> Bytes {
        self.into_owned().into()
    }
}

macro_rules! owned_bytes {
    ($($type:ty),+) => {$(
        impl IntoBytes for $type {
            fn into_bytes(self) -> Bytes {
                self.into()
            }
        }
    )+};
}

owned_bytes!(Bytes, BytesMut, Vec<u8>, Box<[u8]>, String);

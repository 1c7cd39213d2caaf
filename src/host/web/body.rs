//! A request's body: whatever `fetch` takes.

use js_sys::{Array, ArrayBuffer, Reflect, Symbol, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::Blob;

use super::text::Text;
use super::value::{Class, array_from, exists, is_method, string_of, text_property};
use crate::Result;

/// Anything that `fetch` takes as a body, or `undefined`.
pub type RequestBody = JsValue;

#[wasm_bindgen]
extern "C" {
    type BodyLike;
    #[wasm_bindgen(catch, method, getter = getReader)]
    fn get_reader_method(this: &BodyLike) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter = pipe)]
    fn pipe_method(this: &BodyLike) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter = byteLength)]
    fn byte_length(this: &BodyLike) -> Result<f64, JsValue>;
    #[wasm_bindgen(catch, method)]
    fn values(this: &BodyLike) -> Result<JsValue, JsValue>;
}

pub(crate) fn none() -> RequestBody {
    JsValue::UNDEFINED
}

pub(crate) fn from_text(text: Text) -> RequestBody {
    text.0.into()
}

pub(crate) fn from_bytes(bytes: bytes::Bytes) -> RequestBody {
    Uint8Array::from(&*bytes).into()
}

pub(crate) fn from_js(value: &JsValue) -> Result<RequestBody> {
    Ok(value.clone())
}

/// `None` for what cannot be read at once.
pub(crate) fn to_bytes(body: &RequestBody) -> Option<Vec<u8>> {
    match Class::of(body) {
        Class::Primitive => body.as_string().map(String::into_bytes),
        Class::UrlSearchParams => string_of(body).ok().map(|text| String::from(text).into_bytes()),
        Class::ArrayBuffer => Some(Uint8Array::new(body).to_vec()),
        _ => body.dyn_ref().map(Uint8Array::to_vec),
    }
}

pub(crate) fn is_present(body: &RequestBody) -> bool {
    exists(body)
}

pub(crate) fn is_multipart(body: &RequestBody) -> bool {
    Class::of(body) == Class::FormData
}

/// That of a `Blob` that has one, or of a `URLSearchParams`.
pub(crate) fn own_type(body: &RequestBody) -> Option<String> {
    match Class::of(body) {
        Class::Blob => text_property(body, "type"),
        Class::UrlSearchParams => Some("application/x-www-form-urlencoded".into()),
        _ => None,
    }
    .filter(|mime| !mime.is_empty())
}

/// That is, files that are read only as it is sent.
pub(crate) fn may_hold_files(body: &RequestBody) -> bool {
    matches!(Class::of(body), Class::Blob | Class::FormData)
}

/// The body itself, or else the values of its form.
pub(crate) fn parts(body: &RequestBody) -> Option<Array> {
    Some(match Class::of(body) {
        Class::FormData => array_from(&body.unchecked_ref::<BodyLike>().values().ok()?).ok()?,
        _ => Array::of1(body),
    })
}

pub(crate) fn is_web_stream(body: &JsValue) -> bool {
    body.is_object() && is_method(body.unchecked_ref::<BodyLike>().get_reader_method())
}

pub(crate) fn is_node_stream(body: &JsValue) -> bool {
    body.is_object() && is_method(body.unchecked_ref::<BodyLike>().pipe_method())
}

/// A stream (web, Node or async iterable) can be sent only once.
pub(crate) fn is_one_shot(body: &RequestBody) -> bool {
    body.is_object()
        && (is_web_stream(body)
            || Reflect::get(body, &Symbol::async_iterator()).is_ok_and(|it| exists(&it)))
}

/// The `Request` that stands for its own body, where only `fetch` can read that.
pub(crate) fn sealed_in(body: &RequestBody) -> Option<&web_sys::Request> {
    (Class::of(body) == Class::Request).then(|| body.unchecked_ref())
}

/// Whether `value`, an object of `class`, is a buffer or a view of one.
pub(crate) fn is_bytes(value: &JsValue, class: Class) -> bool {
    class == Class::ArrayBuffer || class == Class::Other && ArrayBuffer::is_view(value)
}

/// Whether `fetch` can send `value`, an object of `class`, just as it is.
pub(crate) fn is_sendable(value: &JsValue, class: Class) -> bool {
    use Class::*;
    match class {
        Blob | FormData | UrlSearchParams | ReadableStream | AsyncGenerator => true,
        _ => is_bytes(value, class) || is_node_stream(value),
    }
}

/// Less any multipart framing. A `Blob` refers to files without copying them.
pub(crate) fn size(body: &RequestBody) -> Option<u64> {
    if is_one_shot(body) || sealed_in(body).is_some() {
        return None;
    }
    if is_bytes(body, Class::of(body)) {
        return Some(body.unchecked_ref::<BodyLike>().byte_length().ok()? as u64);
    }
    Some(Blob::new_with_blob_sequence(parts(body)?.as_ref()).ok()?.size() as u64)
}

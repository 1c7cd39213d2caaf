//! A request's body: whatever `fetch` takes.

use gloo_utils::iter::UncheckedIter;
use js_sys::{Array, ArrayBuffer, Reflect, Symbol, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::Blob;

use super::text::Text;
use super::value::{Class, exists, is_method, string_of};

/// Anything that `fetch` takes as a body, or `undefined`.
pub type Body = JsValue;

#[wasm_bindgen]
extern "C" {
    type BodyLike;
    #[wasm_bindgen(catch, method, getter = getReader)]
    fn get_reader_method(this: &BodyLike) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter = pipe)]
    fn pipe_method(this: &BodyLike) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method)]
    fn values(this: &BodyLike) -> Result<js_sys::Iterator, JsValue>;
}

pub(crate) fn none() -> Body {
    JsValue::UNDEFINED
}

pub(crate) fn from_text(text: Text) -> Body {
    text.0.into()
}

pub(crate) fn from_bytes(bytes: Vec<u8>) -> Body {
    Uint8Array::from(bytes.as_slice()).into()
}

/// `None` for what cannot be read at once.
pub(crate) fn to_bytes(body: &Body) -> Option<Vec<u8>> {
    match Class::of(body) {
        Class::Primitive => body.as_string().map(String::into_bytes),
        Class::UrlSearchParams => string_of(body).ok().map(|text| String::from(text).into_bytes()),
        Class::ArrayBuffer => Some(Uint8Array::new(body).to_vec()),
        _ => body.dyn_ref().map(Uint8Array::to_vec),
    }
}

pub(crate) fn is_present(body: &Body) -> bool {
    exists(body)
}

pub(crate) fn is_multipart(body: &Body) -> bool {
    Class::of(body) == Class::FormData
}

pub(crate) fn is_web_stream(body: &JsValue) -> bool {
    body.is_object() && is_method(body.unchecked_ref::<BodyLike>().get_reader_method())
}

pub(crate) fn is_node_stream(body: &JsValue) -> bool {
    body.is_object() && is_method(body.unchecked_ref::<BodyLike>().pipe_method())
}

/// A stream (web, Node or async iterable) can be sent only once.
pub(crate) fn is_one_shot(body: &Body) -> bool {
    body.is_object()
        && (is_web_stream(body)
            || Reflect::get(body, &Symbol::async_iterator()).is_ok_and(|it| exists(&it)))
}

/// The `Request` that stands for its own body, where only `fetch` can read that.
pub(crate) fn sealed_in(body: &Body) -> Option<&web_sys::Request> {
    (Class::of(body) == Class::Request).then(|| body.unchecked_ref())
}

/// Whether `fetch` can send `value`, an object of `class`, just as it is.
pub(crate) fn is_sendable(value: &JsValue, class: Class) -> bool {
    use Class::*;
    match class {
        Blob | FormData | UrlSearchParams | ArrayBuffer | ReadableStream | AsyncGenerator => true,
        Other if self::ArrayBuffer::is_view(value) => true,
        _ => is_node_stream(value),
    }
}

/// Less any multipart framing. A `Blob` refers to files without copying them.
pub(crate) fn size(body: &Body) -> Option<u64> {
    let parts = match Class::of(body) {
        _ if is_one_shot(body) => return None,
        Class::Request => return None,
        Class::FormData => {
            UncheckedIter::from(body.unchecked_ref::<BodyLike>().values().ok()?).collect()
        }
        _ => Array::of1(body),
    };
    Some(Blob::new_with_blob_sequence(&parts).ok()?.size() as u64)
}

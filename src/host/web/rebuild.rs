//! Makes an unread `Response` like another. Reading once and wrapping the bytes is many times
//! faster than `clone()`, which tees a stream.

use js_sys::{Array, Function, Object, Reflect, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{
    Blob, ReadableStream, ReadableStreamDefaultController, ReadableStreamType, ResponseInit,
    UnderlyingSource,
};

use super::body::is_web_stream;
use super::environment::{GLOBAL, Global};
use super::exported::{bind, export};
use super::head::RawResponse;
use super::value::{defined, exists, hide, method, property};
use crate::Response;

#[wasm_bindgen]
extern "C" {
    type Instance;
    /// Set by whatwg-fetch.
    #[wasm_bindgen(catch, method, getter = _bodyArrayBuffer)]
    fn polyfill_buffer(this: &Instance) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter = clone)]
    fn clone_method(this: &Instance) -> Result<Function, JsValue>;
}

/// The constructor copies its bytes. Above this many, a stream that copies them only if it is read
/// costs less.
const LARGE_BODY: u64 = 65536;

thread_local! {
    static DELIVER: Function = export(|bytes, queue| deliver(&bytes, queue.unchecked_ref()));
    static CLONE: Function = export(|response, _| clone_disguised(response.unchecked_ref()));
}

/// An unread copy of a buffered response.
pub(super) fn rebuild(response: &Response) -> RawResponse {
    let raw = response.head.raw();
    let may_have_body = !matches!(response.status(), 0 | 204 | 205 | 304);
    let Some(bytes) = response.buffer().filter(|_| may_have_body) else {
        return with_body(raw, &JsValue::NULL);
    };
    if bytes.len() > LARGE_BODY && raw.body().is_ok_and(|body| is_web_stream(&body)) {
        let source = UnderlyingSource::new();
        source.set_type(ReadableStreamType::Bytes);
        source.set_pull(bind(&DELIVER, bytes.array()).unchecked_ref());
        if let Ok(stream) = ReadableStream::new_with_underlying_source(&source) {
            return with_body(raw, &stream);
        }
    }
    with_body(raw, bytes.array())
}

fn deliver(bytes: &JsValue, queue: &ReadableStreamDefaultController) -> Result<JsValue, JsValue> {
    // A byte stream takes over the buffer that it is given, so it gets a copy.
    queue.enqueue_with_chunk(&Uint8Array::new(bytes))?;
    queue.close().map(|()| JsValue::UNDEFINED)
}

/// A response like `original` with another body; `original` itself if none can be made.
pub(super) fn with_body(original: &RawResponse, body: &JsValue) -> RawResponse {
    let copy = construct(original, body).and_then(|copy| {
        if defined(copy.unchecked_ref::<Instance>().polyfill_buffer()).is_none() {
            return Some(copy);
        }
        // whatwg-fetch reads bytes as Latin-1, and only a Blob as UTF-8.
        construct(original, &Blob::new_with_blob_sequence(&Array::of1(body)).ok()?.into())
    });
    copy.map_or_else(|| original.clone(), |copy| disguise(copy, original))
}

fn construct(original: &RawResponse, body: &JsValue) -> Option<RawResponse> {
    let class =
        GLOBAL.with(Global::response_class).ok().filter(JsValue::is_function).or_else(|| {
            // With no global class, that of a polyfill's response will do.
            let prototype = Reflect::get_prototype_of(original).ok()?;
            method(&prototype, "arrayBuffer").and_then(|_| property(original, "constructor"))
        });
    let class: Function = class?.unchecked_into();
    let copy = Reflect::construct(&class, &Array::of2(body, original)).or_else(|_| {
        // The constructor refuses some status lines that the network delivers, such as 999.
        let init = ResponseInit::new();
        init.set_headers(original.headers()?.as_ref());
        Reflect::construct(&class, &Array::of2(body, &init))
    });
    copy.ok().map(JsCast::unchecked_into)
}

/// Gives `copy`, and its clones, what the constructor cannot set.
fn disguise(copy: RawResponse, original: &RawResponse) -> RawResponse {
    type Getter = fn(&RawResponse) -> Result<JsValue, JsValue>;
    const PROPERTIES: [(&str, Getter); 6] = [
        ("url", RawResponse::url),
        ("redirected", RawResponse::redirected),
        ("type", RawResponse::kind),
        ("status", RawResponse::status),
        ("statusText", RawResponse::status_text),
        ("ok", RawResponse::ok),
    ];
    let mut differs = false;
    for (key, read) in PROPERTIES {
        if let Ok(value) = read(original)
            && read(&copy).as_ref() != Ok(&value)
            && exists(&value)
        {
            hide(&copy, key, &value);
            differs = true;
        }
    }
    if differs {
        hide(&copy, "clone", &bind(&CLONE, &copy));
    }
    copy
}

pub(super) fn disguise_as_redirected(response: &RawResponse) {
    hide(response, "redirected", &JsValue::TRUE);
    hide(response, "clone", &bind(&CLONE, response));
}

fn clone_disguised(response: &RawResponse) -> Result<JsValue, JsValue> {
    let prototype: Instance = Object::get_prototype_of(response).unchecked_into();
    Ok(disguise(prototype.clone_method()?.call0(response)?.unchecked_into(), response).into())
}

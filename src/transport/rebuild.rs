//! Makes an unread `Response` like another. Reading once and wrapping the bytes is many times
//! faster than `clone()`, which tees a stream.

use wasm_bindgen::JsValue;

use crate::Response;
use crate::encoding::scan::parts;
use crate::platform::{
    UNDEFINED, Value, bind, byte_length, call_global, construct, global, list, object, throw,
};

/// The constructor copies its bytes. Above this many, a stream that copies them only if it is read
/// costs less.
const LARGE_BODY: f64 = 65536.0;

/// An unread copy of a buffered response.
pub(crate) fn rebuild(response: &Response) -> JsValue {
    let may_have_body = !matches!(response.status(), 0 | 204 | 205 | 304);
    let bytes = response.bytes.as_ref().filter(|_| may_have_body);
    let is_large = |bytes: &&JsValue| {
        byte_length(bytes) > LARGE_BODY && response.raw.get("body").can("getReader")
    };
    let stream = bytes.filter(is_large).and_then(|bytes| {
        construct(
            "ReadableStream",
            list![object! { "type" => "bytes", "pull" => bind(deliver, bytes) }],
        )
        .ok()
    });
    with_body(&response.raw, stream.as_ref().or(bytes).unwrap_or(&JsValue::NULL))
}

fn deliver(bytes: JsValue, controller: JsValue) -> JsValue {
    // A byte stream takes over the buffer that it is given.
    controller.call("enqueue", list![construct("Uint8Array", list![bytes]).unwrap_or_default()]);
    controller.call("close", list![])
}

/// A response like `original` with another body; `original` itself if none can be made.
pub(crate) fn with_body(original: &JsValue, body: &JsValue) -> JsValue {
    let mut class = global("Response");
    if !class.is_function() && original.get("constructor").get("prototype").can("arrayBuffer") {
        class = original.get("constructor");
    }
    // The constructor refuses some status lines that the network delivers, such as 999.
    let construct_with = |body: &JsValue| {
        let usual = class.construct(list![body, original]);
        usual
            .or_else(|_| {
                class.construct(list![body, object! { "headers" => original.get("headers") }])
            })
            .unwrap_or_default()
    };
    let mut copy = construct_with(body);
    if copy.is_on("_bodyArrayBuffer") {
        // whatwg-fetch reads bytes as Latin-1, and only a Blob as UTF-8.
        copy = construct_with(&construct("Blob", list![list![body]]).unwrap_or_default());
    }
    if copy.exists() { disguise(copy, original) } else { original.clone() }
}

/// Gives `copy`, and its clones, what the constructor cannot set.
fn disguise(copy: JsValue, original: &JsValue) -> JsValue {
    let mut differs = false;
    for key in parts("url redirected type status statusText ok", b' ') {
        let value = original.get(key);
        if value != copy.get(key) && value.exists() {
            copy.hide(key, &value);
            differs = true;
        }
    }
    if differs {
        copy.hide("clone", &bind(clone_disguised, &copy));
    }
    copy
}

fn clone_disguised(response: JsValue, _: JsValue) -> JsValue {
    let prototype = call_global("Object", "getPrototypeOf", list![&response]);
    match prototype.get("clone").apply(&response, list![]) {
        Ok(clone) => disguise(clone, &response),
        Err(error) => throw(error.js_value().unwrap_or(UNDEFINED)),
    }
}

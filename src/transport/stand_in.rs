//! Readers for the responses of JavaScript polyfills and mocks, which have no web stream.

use wasm_bindgen::JsValue;

use crate::platform::{Value, bind, call_global, construct, list, object};

/// An object with the `read` and `cancel` of a stream's reader.
pub(super) fn reader(raw: &JsValue, body: &JsValue) -> JsValue {
    let iterate = body.get_symbol("asyncIterator");
    let Ok(iterator) = iterate.apply(body, list![]) else {
        return object! { "read" => bind(read_whole, &list![raw]) };
    };
    // node-fetch has Node streams.
    let method = |name| iterator.get(name).call("bind", list![&iterator]);
    object! { "read" => method("next"), "cancel" => method("return") }
}

/// Gives the whole body as one chunk, and then nothing.
fn read_whole(unread: JsValue, _: JsValue) -> JsValue {
    let raw = unread.call("pop", list![]);
    let Some(method) = ["arrayBuffer", "text", "json"].into_iter().find(|method| raw.can(method))
    else {
        return JsValue::UNDEFINED;
    };
    let promise = match raw.try_call(method, list![]) {
        Ok(content) => call_global("Promise", "resolve", list![content]),
        Err(error) => {
            call_global("Promise", "reject", list![error.js_value().cloned().unwrap_or_default()])
        }
    };
    promise.call("then", list![bind(to_chunk, &(method == "json").into())])
}

fn to_chunk(is_json: JsValue, mut content: JsValue) -> JsValue {
    if is_json.is_truthy() {
        content = call_global("JSON", "stringify", list![content]);
    }
    let bytes = match content.as_string() {
        Some(text) => js_sys::Uint8Array::from(text.as_bytes()).into(),
        None => construct("Uint8Array", list![content]).unwrap_or_default(),
    };
    object! { "value" => bytes }
}

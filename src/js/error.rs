//! Errors as JavaScript callers get them.

use std::cell::OnceCell;

use wasm_bindgen::prelude::*;

use crate::platform::{UNDEFINED, Value, construct, list, name, object};
use crate::{Error, ErrorKind, Response};

thread_local! {
    static CLASS: OnceCell<JsValue> = const { OnceCell::new() };
}

/// Takes `FarFetchError`, which only JavaScript can derive from `Error`.
#[wasm_bindgen(js_name = setErrorClass)]
pub fn set_error_class(class: JsValue) {
    CLASS.with(|slot| drop(slot.set(class)));
}

pub(super) fn far_fetch_error(details: &JsValue) -> JsValue {
    CLASS
        .with(|class| class.get().unwrap_or(UNDEFINED).clone())
        .construct(list![details])
        .unwrap_or_default()
}

/// A failure with a response is a `FarFetchError`. Any other is the platform's own kind of error,
/// because existing code reads `response` from every `FarFetchError`.
pub(super) fn to_js(error: &Error) -> JsValue {
    with_response_to_js(error, error.response())
}

/// With `response` in place of the error's own.
pub(super) fn with_response_to_js(error: &Error, response: Option<&Response>) -> JsValue {
    let details = error.details();
    let cause = details.cause.as_ref();
    if let (Some(thrown), true) = (cause, details.message.is_empty()) {
        return thrown.clone();
    }
    let message = JsValue::from(details.message.as_str());
    let kind = error.kind();
    if let Some(response) = response {
        let raw = response.release();
        for key in ["responseJSON", "responseText", "responseData"] {
            if raw.get(key).is_undefined() {
                raw.set(key, &JsValue::NULL);
            }
        }
        let properties = object! {
            "message" => &message,
            "kind" => name(kind.as_str()),
            "status" => f64::from(response.status()),
            "response" => &raw,
        };
        match cause {
            Some(issues) if kind == ErrorKind::Validation => properties.set("issues", issues),
            Some(cause) => properties.set("error", cause),
            None => {}
        }
        if properties.get("error").is_undefined() {
            properties.set("error", far_fetch_error(&properties));
        }
        if let Some(line) = error.line() {
            properties.set("line", line as f64);
        }
        return far_fetch_error(&properties);
    }
    match (kind, cause) {
        (ErrorKind::Timeout, _) => construct("DOMException", list![&message, name("TimeoutError")]),
        (_, Some(cause)) => construct("TypeError", list![&message, &object! {"cause" => cause}]),
        _ => construct("TypeError", list![&message]),
    }
    .unwrap_or(message)
}

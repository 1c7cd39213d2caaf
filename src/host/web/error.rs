//! Between our errors and JavaScript's.

use gloo_utils::errors::JsError;
use js_sys::{Object, TypeError};
use wasm_bindgen::JsValue;
use wasm_bindgen::prelude::*;
use web_sys::DomException;

use super::value::{record, string_of, text_property};
use crate::sync::Portable;
use crate::{Error, ErrorKind, Result};

#[derive(Clone)]
pub(crate) struct Thrown {
    pub(crate) value: Portable<JsValue>,
    /// Whether we made it, and so may change its stack.
    #[cfg_attr(not(feature = "js-core"), expect(dead_code))]
    pub(crate) is_ours: bool,
}

impl Thrown {
    pub(crate) fn new(value: JsValue, is_ours: bool) -> Self {
        Self { value: Portable::new(value), is_ours }
    }

    pub(crate) fn text(&self) -> Option<String> {
        string_of(&self.value).ok().map(String::from)
    }
}

#[wasm_bindgen]
extern "C" {
    type ErrorLike;
    #[wasm_bindgen(method, setter)]
    fn set_cause(this: &ErrorLike, cause: &JsValue);

    #[wasm_bindgen(js_name = TypeError)]
    type CausedTypeError;
    #[wasm_bindgen(constructor, js_class = TypeError)]
    fn new(message: &str, options: &Object) -> CausedTypeError;
}

/// The name and the message of an error.
pub(crate) fn describe(error: &JsValue) -> Option<(String, String)> {
    Some((text_property(error, "name")?, text_property(error, "message")?))
}

/// An error that is only `value`.
pub(crate) fn thrown(kind: ErrorKind, value: JsValue) -> Error {
    // A server render can make only a constant, which would tie the error to its thread.
    if !cfg!(target_arch = "wasm32") {
        return Error::new(kind, kind.as_str());
    }
    Error::new(kind, String::new()).with_thrown(Some(Thrown::new(value, false)))
}

pub(crate) fn thrown_value(error: &Error) -> Option<&JsValue> {
    error.thrown_value().map(|thrown| &*thrown.value)
}

/// The error for an abort with `reason`, which may be any value.
pub(crate) fn aborted(reason: JsValue) -> Error {
    match reason.is_undefined() {
        true => Error::new(ErrorKind::Abort, "The call was aborted"),
        false => thrown(ErrorKind::Abort, reason),
    }
}

pub(crate) trait OrThrown<T>: Sized {
    /// What JavaScript threw becomes an error of `kind`.
    fn or_kind(self, kind: ErrorKind) -> Result<T>;

    fn or_usage(self) -> Result<T> {
        self.or_kind(ErrorKind::Usage)
    }
}

impl<T> OrThrown<T> for Result<T, JsValue> {
    fn or_kind(self, kind: ErrorKind) -> Result<T> {
        self.map_err(|value| thrown(kind, value))
    }
}

pub(crate) fn wrong_return(hook: &str, expected: &str) -> Error {
    Error::new(ErrorKind::Callback, format!("`{hook}` must return {expected}"))
}

/// What was thrown, or else the kind of error that `fetch` itself would give.
pub(crate) fn to_js_error(error: &Error) -> JsValue {
    let (message, cause) = (error.message(), thrown_value(error));
    let exception = |name| {
        DomException::new_with_message_and_name(message, name)
            .map_or_else(|_| message.into(), Into::into)
    };
    match (error.kind(), cause) {
        (_, Some(value)) if message.is_empty() => value.clone(),
        (ErrorKind::Timeout, _) => exception("TimeoutError"),
        (ErrorKind::Abort, _) => exception("AbortError"),
        (_, None) => TypeError::new(message).into(),
        (_, Some(cause)) => {
            let options: ErrorLike = record();
            options.set_cause(cause);
            CausedTypeError::new(message, options.unchecked_ref()).into()
        }
    }
}

/// As a Rust error, if it is an `Error`.
fn to_source(thrown: &Thrown) -> Option<JsError> {
    let is_sound = describe(&thrown.value).is_some() && thrown.text().is_some();
    is_sound.then(|| JsError::try_from((*thrown.value).clone()).ok())?
}

/// Gives a Rust caller the words and the source that the platform's error lacks.
pub(crate) fn explain(mut error: Error) -> Error {
    if let Some(source) = error.thrown_value().and_then(to_source) {
        error = error.with_source(source);
    }
    let is_only_thrown = error.thrown_value().is_some() && error.message().is_empty();
    match error.request() {
        Some(request) if error.kind() == ErrorKind::Network && is_only_thrown => {
            let label = request.label();
            let message = format!("{label} failed on the network, or CORS refused it: {error}");
            error.with_message(message)
        }
        _ => error,
    }
}

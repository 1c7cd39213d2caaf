//! Between our errors and JavaScript's.

use js_sys::{Object, TypeError};
use wasm_bindgen::prelude::*;
use web_sys::DomException;

use crate::platform::Thrown;
use crate::platform::web::value::record;
use crate::{Error, ErrorKind, Result};

#[wasm_bindgen]
extern "C" {
    type ErrorLike;
    #[wasm_bindgen(catch, method, getter)]
    fn name(this: &ErrorLike) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter)]
    fn message(this: &ErrorLike) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, setter)]
    fn set_cause(this: &ErrorLike, cause: &JsValue);

    #[wasm_bindgen(js_name = TypeError)]
    type CausedTypeError;
    #[wasm_bindgen(constructor, js_class = TypeError)]
    fn new(message: &str, options: &Object) -> CausedTypeError;
}

/// The name and the message of an error.
pub(crate) fn describe(error: &JsValue) -> Option<(String, String)> {
    let error: &ErrorLike = error.unchecked_ref();
    Some((error.name().ok()?.as_string()?, error.message().ok()?.as_string()?))
}

/// An error that is only `value`.
pub(crate) fn thrown(kind: ErrorKind, value: JsValue) -> Error {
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
pub(crate) fn to_platform_error(error: &Error) -> JsValue {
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

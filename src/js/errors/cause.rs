//! Tells what kind of failure a thrown value is, so that a long call can outlast a passing one.

use wasm_bindgen::JsValue;

use crate::host::web::error::{describe, thrown, thrown_value};
use crate::host::web::response::release;
use crate::host::web::unread_body::adopt;
use crate::host::web::value::property;
use crate::js::shell::shell;
use crate::{Error, ErrorKind};

/// How Chromium, Firefox, WebKit, Node and axios begin to say that no answer came. Their errors have
/// nothing else to tell them from a mistake in the hook.
const NETWORK_MESSAGES: [&str; 5] =
    ["Failed to fetch", "NetworkError", "Load failed", "fetch failed", "Network Error"];

/// The error of a hook, with the failure of a request of its own as its cause.
pub(crate) fn with_cause(error: Error) -> Error {
    match thrown_value(&error).and_then(failure_in) {
        Some(cause) => error.with_earlier_failure(cause),
        None => error,
    }
}

fn failure_in(error: &JsValue) -> Option<Error> {
    let noted = shell().error_kind(error).ok()?;
    let is_noted = |kind: &ErrorKind| noted == kind.as_str();
    let kind = [ErrorKind::Network, ErrorKind::Timeout].into_iter().find(is_noted);
    if let Some(kind) = kind.or_else(|| kind_by_name(error)) {
        return Some(Error::new(kind, String::new()));
    }
    // Most clients' errors have a `response`, and some only a `status`.
    let holders = [property(error, "response")?, error.clone()];
    let response = holders.into_iter().find_map(|holder| adopt(holder, None, "").ok())?;
    release(&response);
    Some(Error::new(ErrorKind::Status, String::new()).with_response(response))
}

/// Whatever ends a stream passes for a network error, though it may be our own timeout.
pub(crate) fn with_own_kind(error: Error) -> Error {
    match thrown_value(&error).and_then(|value| Some((kind_by_name(value)?, value.clone()))) {
        Some((kind, value)) => thrown(kind, value),
        None => error,
    }
}

/// For an error of the platform's.
fn kind_by_name(error: &JsValue) -> Option<ErrorKind> {
    let (name, message) = describe(error)?;
    match &*name {
        "TimeoutError" => Some(ErrorKind::Timeout),
        "AbortError" => Some(ErrorKind::Abort),
        _ => NETWORK_MESSAGES
            .iter()
            .any(|start| message.starts_with(start))
            .then_some(ErrorKind::Network),
    }
}

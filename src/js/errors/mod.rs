//! Errors as JavaScript callers get them.

#[cfg(feature = "js")]
pub(super) mod cause;
pub(super) mod report;

use serde::Serialize;
use wasm_bindgen::JsValue;

use super::hook::{AsIs, to_record};
use super::response::fill_in_unparsed;
use super::shell::shell;
use crate::host::Thrown;
use crate::host::web::error::{thrown_value, to_js_error};
use crate::host::web::response::release;
use crate::message::url::redact;
use crate::{Error, ErrorKind, Response};

/// The properties of a `FarFetchError`.
#[derive(Default, Serialize)]
struct ErrorRecord<'a> {
    message: &'a str,
    kind: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    status: Option<u16>,
    #[serde(skip_serializing_if = "Option::is_none")]
    response: Option<AsIs>,
    #[serde(skip_serializing_if = "Option::is_none")]
    request: Option<RequestRecord<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    issues: Option<AsIs>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<AsIs>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cause: Option<AsIs>,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<f64>,
}

#[derive(Serialize)]
struct RequestRecord<'a> {
    method: &'a str,
    url: String,
    attempts: u32,
}

impl ErrorRecord<'_> {
    fn create(&self) -> JsValue {
        let error = shell().create_error(&to_record(self));
        shell().blame(&error);
        error
    }
}

/// A failure with a response is a `FarFetchError`. Any other is the platform's own kind of error,
/// because existing code reads `response` from every `FarFetchError`.
pub(super) fn to_js(error: &Error) -> JsValue {
    let value = match error.response() {
        _ if error.message().is_empty() => to_js_error(error),
        Some(response) => with_response(error, response),
        None => {
            let made = to_js_error(error);
            shell().blame(&made);
            made
        }
    };
    shell().note_kind(&value, error.kind().as_str());
    value
}

/// Whether its JavaScript value is of our making, and not what someone threw.
pub(super) fn is_ours(error: &Error) -> bool {
    !error.message().is_empty() || error.thrown_value().is_some_and(|thrown| thrown.is_ours)
}

/// The same error, fixed to one JavaScript value, so that everyone who sees it gets that.
pub(super) fn realised(error: Error) -> Error {
    let thrown = Thrown::new(to_js(&error), is_ours(&error));
    error.with_message(String::new()).with_thrown(Some(thrown))
}

/// The one `FarFetchError` without a response, which the package that we replace throws too.
pub(super) fn usage_error(message: &str) -> Error {
    let made =
        ErrorRecord { message, kind: ErrorKind::Usage.as_str(), ..ErrorRecord::default() }.create();
    Error::usage(String::new()).with_thrown(Some(Thrown::new(made, true)))
}

fn with_response(error: &Error, response: &Response) -> JsValue {
    let raw = release(response);
    fill_in_unparsed(&raw);
    let mut details = ErrorRecord {
        message: error.message(),
        kind: error.kind().as_str(),
        status: Some(response.status()),
        response: Some(AsIs(raw.into())),
        request: error.request().map(|request| RequestRecord {
            method: &request.method,
            url: redact(&request.url),
            attempts: request.attempts,
        }),
        ..ErrorRecord::default()
    };
    let underlying = thrown_value(error).cloned().map(AsIs);
    match error.kind() {
        ErrorKind::Validation => details.issues = underlying,
        _ => details.error = underlying,
    }
    if details.error.is_none() {
        details.error = Some(AsIs(details.create()));
    }
    details.line = error.line().map(|line| line as f64);
    details.cause = error.earlier_failure().map(|cause| AsIs(to_cause(cause)));
    details.create()
}

/// As [`to_js`], but what was thrown keeps any kind that its own call gave it.
fn to_cause(error: &Error) -> JsValue {
    if error.message().is_empty() { to_js_error(error) } else { to_js(error) }
}

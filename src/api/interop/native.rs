//! On a server.

use reqwest::StatusCode;
use wasm_bindgen::JsValue;
use web_sys::{AbortSignal, Blob, FormData};

use crate::host::native::environment::needs_browser;
use crate::host::native::unread_body::NoBody;
use crate::model::{Body, Spawner, header_map};
use crate::pipeline::Signal;
use crate::platform::{Init, ResponseHead, body};
use crate::sync::{Shared, hook};
use crate::{Error, ErrorKind, Request, Response, Result};

/// Work that is not `Send` is handed back, because nothing tells whether a `LocalSet` is there. The
/// calls that wait for it then run it.
pub(crate) const SPAWNER: Spawner = Spawner(|task| {
    #[cfg(threads)]
    if let Ok(runtime) = crate::host::native::environment::runtime() {
        runtime.spawn(task);
        return None;
    }
    Some(task)
});

pub(crate) fn thrown(kind: ErrorKind, _: JsValue) -> Error {
    Error::new(kind, kind.as_str())
}

pub(crate) fn thrown_value(_: &Error) -> Option<&JsValue> {
    None
}

pub(crate) fn signal(_: &AbortSignal) -> (Signal, hook!(Fn(&mut Init))) {
    (Shared::new(|_| Err(needs_browser("`signal`"))), Shared::new(|_| ()))
}

/// A setting of `fetch` is ignored.
pub(crate) fn init_setter(_: String, _: impl Into<JsValue>) -> hook!(Fn(&mut Init)) {
    Shared::new(|_| ())
}

pub(crate) fn set_init(_: &mut Init, _: &str, _: &JsValue) {}

pub(crate) fn body_from(_: &JsValue) -> Result<body::Body> {
    Err(needs_browser("`body`"))
}

pub(crate) fn new_response(status: u16, headers: &[(&str, &str)], body: &[u8]) -> Result<Response> {
    let code = StatusCode::from_u16(status).ok().filter(|_| (200..600).contains(&status));
    let code = code.ok_or_else(|| Error::invalid("status", "200 to 599"))?;
    let map =
        header_map::from_pairs(headers.iter().map(|(name, value)| (*name, value.trim_ascii())))?;
    let body = match body {
        [] => Body::Unread(Box::new(NoBody)),
        _ if matches!(status, 204 | 205 | 304) => {
            return Err(Error::invalid("body", "empty for that status"));
        }
        bytes => Body::Recorded(vec![Ok(bytes.to_vec().into())]),
    };
    Ok(Response::from_parts(status, ResponseHead::made(code, map), body))
}

pub(crate) fn to_raw_request(_: &Request) -> Result<web_sys::Request> {
    Err(needs_browser("`to_raw`"))
}

pub(crate) async fn to_blob(_: &Response) -> Result<Blob> {
    Err(needs_browser("`blob`"))
}

pub(crate) async fn to_form_data(_: &Response) -> Result<FormData> {
    Err(needs_browser("`form_data`"))
}

/// Only a constant can be made here.
pub(crate) fn to_js_error(_: &Error) -> JsValue {
    JsValue::UNDEFINED
}

/// The errors of this host say all already.
pub(crate) fn explain(error: Error) -> Error {
    error
}

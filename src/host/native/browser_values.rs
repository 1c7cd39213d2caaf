//! Code that is shared with a browser must compile on a server, where none of its values can exist.

use wasm_bindgen::JsValue;
use web_sys::{AbortSignal, Blob, FormData};

use super::init::Init;
use crate::pipeline::Signal;
use crate::sync::{Shared, hook};
use crate::{Error, ErrorKind, Request, Response, Result};

pub(crate) fn needs_browser(what: &str) -> Error {
    Error::usage(format!("{what} needs a browser, and this is a native build"))
}

/// Nothing is thrown here.
#[derive(Clone)]
pub(crate) enum Thrown {}

impl Thrown {
    pub(crate) fn text(&self) -> Option<String> {
        match *self {}
    }
}

pub(crate) fn thrown(kind: ErrorKind, _: JsValue) -> Error {
    Error::new(kind, kind.as_str())
}

pub(crate) fn thrown_value(_: &Error) -> Option<&JsValue> {
    None
}

pub(crate) fn follow(_: &AbortSignal) -> (Signal, hook!(Fn(&mut Init))) {
    (Shared::new(|_| Err(needs_browser("`signal`"))), Shared::new(|_| ()))
}

/// A setting of `fetch` is ignored.
pub(crate) fn init_setter(_: String, _: impl Into<JsValue>) -> hook!(Fn(&mut Init)) {
    Shared::new(|_| ())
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

//! Where the Rust face takes or gives one of a browser's own values. Code that is shared with the
//! browser must compile here, though no such value can exist.

use reqwest::{StatusCode, Url};
use wasm_bindgen::JsValue;
use web_sys::{AbortSignal, Blob, FormData};

use super::head::Head;
use super::init::Init;
use super::wire::Wire;
use crate::model::url::is_absolute;
use crate::model::{Body, Cancel, header_map};
use crate::sync::{Shared, hook};
use crate::{Error, ErrorKind, Request, Response, Result, Shareable};

pub(super) fn needs_browser(what: &str) -> Error {
    Error::usage(format!("{what} needs a browser, and this is a native build"))
}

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

#[derive(Clone)]
pub(crate) struct Signal;

pub(crate) trait Following: Shareable {
    fn extend_to(&self, response: &mut Response) -> Result<()>;
}

impl Signal {
    pub(crate) fn new(_: &AbortSignal) -> Self {
        Self
    }

    pub(crate) fn follow(&self, _: &mut Init, _: &Cancel) -> Result<Box<dyn Following>> {
        Err(needs_browser("`signal`"))
    }
}

/// A setting of `fetch` is ignored.
pub(crate) fn init_setter(_: String, _: impl Into<JsValue>) -> hook!(Fn(&mut Init)) {
    Shared::new(|_| ())
}

pub(crate) fn set_init(_: &mut Init, _: &str, _: &JsValue) {}

pub(crate) fn body_from(_: &JsValue) -> Result<super::body::Body> {
    Err(needs_browser("`body`"))
}

/// `url` as a page at the root of `server_origin` would resolve it.
pub(crate) fn on_server(url: String, server_origin: Option<&str>) -> Result<String> {
    let Some(origin) = server_origin.filter(|_| !is_absolute(&url)) else { return Ok(url) };
    let origin = Url::parse(origin).ok().filter(Url::has_host);
    let origin = origin
        .ok_or_else(|| Error::invalid("server_origin", "an origin, such as https://example.com"))?;
    Ok(origin.join(&url).map_or(url, Into::into))
}

pub(crate) fn new_response(status: u16, headers: &[(&str, &str)], body: &[u8]) -> Result<Response> {
    let code = StatusCode::from_u16(status).ok().filter(|_| (200..600).contains(&status));
    let code = code.ok_or_else(|| Error::invalid("status", "200 to 599"))?;
    let map =
        header_map::from_pairs(headers.iter().map(|(name, value)| (*name, value.trim_ascii())))?;
    let wire = match body {
        [] => Wire::Absent,
        _ if matches!(status, 204 | 205 | 304) => {
            return Err(Error::invalid("body", "empty for that status"));
        }
        bytes => Wire::Memory(bytes.to_vec().into()),
    };
    Ok(Response::from_parts(status, Head::new(code, map, String::new(), false), Body::Wire(wire)))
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

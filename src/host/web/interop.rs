//! Where the Rust face takes or gives one of the platform's own values.

use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;
use web_sys::{AbortSignal, Blob, FormData, ResponseInit};

use super::environment::SPAWNER;
use super::error::{OrThrown, to_platform_error};
pub(crate) use super::error::{Thrown, thrown, thrown_value};
use super::expose::{Conversion, convert, expose};
use super::init::{Init, for_fetch};
use super::signal::Follower;
use super::threading::unsupported;
use super::{body, wire};
use crate::model::{Body, Cancel};
use crate::sync::{Shared, hook};
use crate::{Error, ErrorKind, Request, Response, Result};

#[derive(Clone)]
pub(crate) struct Signal(AbortSignal);

/// Follows a signal until it is dropped.
pub(crate) trait Following {
    /// Keeps the signal in force for a body that is still on the wire.
    fn extend_to(&self, response: &mut Response) -> Result<()>;
}

impl Following for Follower {
    fn extend_to(&self, response: &mut Response) -> Result<()> {
        // A body that passes through a stage gets a controller that way.
        if matches!(response.body, Body::Piped(_)) {
            expose(response, SPAWNER)?;
        }
        Follower::extend_to(self, response);
        Ok(())
    }
}

impl Signal {
    pub(crate) fn new(signal: &AbortSignal) -> Self {
        Self(signal.clone())
    }

    pub(crate) fn follow(&self, init: &mut Init, call: &Cancel) -> Result<Box<dyn Following>> {
        init.set("signal", &self.0);
        Ok(Box::new(Follower::new(&self.0, call)?))
    }
}

/// `value` is converted only when a request is sent, which on a native target is never.
pub(crate) fn init_setter(
    key: String,
    value: impl Into<JsValue> + Clone + 'static,
) -> hook!(Fn(&mut Init)) {
    Shared::new(move |init| init.set(&key, &value.clone().into()))
}

pub(crate) fn set_init(init: &mut Init, key: &str, value: &JsValue) {
    init.set(key, value);
}

pub(crate) fn body_from(value: &JsValue) -> Result<body::Body> {
    Ok(value.clone())
}

/// The origin of a server is of no use in a browser.
pub(crate) fn on_server(url: String, _server_origin: Option<&str>) -> Result<String> {
    Ok(url)
}

pub(crate) fn new_response(status: u16, headers: &[(&str, &str)], body: &[u8]) -> Result<Response> {
    if !cfg!(target_arch = "wasm32") {
        return Err(unsupported());
    }
    let (init, list) = (ResponseInit::new(), web_sys::Headers::new().or_usage()?);
    for (name, value) in headers {
        list.append(name, value).or_usage()?;
    }
    init.set_status(status);
    init.set_headers(&list);
    let bytes = (!body.is_empty()).then(|| Uint8Array::from(body));
    let raw = web_sys::Response::new_with_opt_buffer_source_and_init(bytes.as_deref(), &init);
    wire::adopt(raw.or_usage()?.into(), None, "Response")
}

pub(crate) fn to_raw_request(request: &Request) -> Result<web_sys::Request> {
    web_sys::Request::new_with_str_and_init(&request.url, &for_fetch(request)).or_usage()
}

pub(crate) async fn to_blob(response: &Response) -> Result<Blob> {
    Ok(convert(response, Conversion::Blob).await?.unchecked_into())
}

pub(crate) async fn to_form_data(response: &Response) -> Result<FormData> {
    Ok(convert(response, Conversion::FormData).await?.unchecked_into())
}

pub(crate) fn to_js_error(error: &Error) -> JsValue {
    to_platform_error(error)
}

/// Gives a Rust caller the words and the source that the platform's error lacks.
pub(crate) fn explain(mut error: Error) -> Error {
    if let Some(source) = error.thrown_value().and_then(Thrown::to_source) {
        error = error.with_source(source);
    }
    match error.request() {
        Some(request) if error.kind() == ErrorKind::Network && error.thrown_value().is_some() => {
            let label = request.label();
            let message = format!("{label} failed on the network, or CORS refused it: {error}");
            error.with_message(message)
        }
        _ => error,
    }
}

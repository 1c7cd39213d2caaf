//! Makes the platform's responses: by hand, for JavaScript to read, and for calls that share one.

use std::future::{Ready, ready};

use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, FormData, ResponseInit};

use super::environment::{SPAWNER, unsupported};
use super::error::OrThrown;
use super::head::{RawResponse, ResponseHead};
use super::promise::settle;
use super::readable::Readable;
use super::rebuild::{rebuild, with_body};
use super::unread_body::{FetchBody, adopt, from_raw};
use super::value::is_method;
use crate::message::ResponseBody;
use crate::pipeline::Spawner;
use crate::{Error, ErrorKind, Response, Result};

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
    adopt(raw.or_usage()?.into(), None, "Response")
}

impl From<web_sys::Response> for Response {
    fn from(raw: web_sys::Response) -> Self {
        from_raw(raw.status(), raw.unchecked_into(), None)
    }
}

impl From<Response> for web_sys::Response {
    fn from(mut response: Response) -> Self {
        // It fails only where there are no streams, and so no `fetch` either.
        _ = expose(&mut response, SPAWNER);
        release(&response).unchecked_into()
    }
}

/// Makes the body readable from `response.head.raw()`.
pub(crate) fn expose(response: &mut Response, spawner: Spawner) -> Result<()> {
    if matches!(response.body, ResponseBody::Piped(_) | ResponseBody::Recorded(_)) {
        let Readable { stream, controller, failure } =
            Readable::new(response.take_chunks(), spawner)?;
        let raw = with_body(response.head.raw(), &stream);
        response.body = FetchBody::unread(raw.clone(), Some(controller), Some(failure));
        response.head = ResponseHead::new(raw);
    }
    restore(response);
    Ok(())
}

/// Gives the platform's response back a body that was buffered.
pub(crate) fn restore(response: &mut Response) {
    let (Some(bytes), raw) = (response.buffer(), response.head.raw()) else { return };
    let is_lost = match response.head.is_read {
        // There was no body to lose.
        true if bytes.len() == 0 && raw.body().is_ok_and(|body| body.is_null()) => false,
        // A bare mock with only `json()` or `text()` is handed back as it is.
        true if is_method(raw.array_buffer_method()) => true,
        _ => response.head.is_used(),
    };
    if is_lost {
        response.head = ResponseHead::new(rebuild(response));
    }
}

/// The platform's response, and with it the duty to read or cancel the body.
pub(crate) fn release(response: &Response) -> RawResponse {
    if let Some(body) = FetchBody::of(response) {
        body.release();
    }
    response.head.raw().clone()
}

#[derive(Clone, Copy)]
pub(crate) enum Conversion {
    Blob,
    FormData,
}

/// Reads a buffered body by one of the platform's methods.
pub(crate) async fn convert(response: &Response, conversion: Conversion) -> Result<JsValue> {
    let copy: web_sys::Response = rebuild(response).unchecked_into();
    let (converting, name) = match conversion {
        Conversion::Blob => (copy.blob(), "blob"),
        Conversion::FormData => (copy.form_data(), "formData"),
    };
    settle(converting.map(Into::into), ErrorKind::Decode).await.map_err(|error| {
        Error::new(ErrorKind::Decode, format!("{} cannot be read as {name}", response.subject()))
            .with_thrown(error.thrown_value().cloned())
            .with_response(response.view())
    })
}

pub(crate) async fn to_blob(response: &Response) -> Result<Blob> {
    Ok(convert(response, Conversion::Blob).await?.unchecked_into())
}

pub(crate) async fn to_form_data(response: &Response) -> Result<FormData> {
    Ok(convert(response, Conversion::FormData).await?.unchecked_into())
}

/// Only the platform can split a body that is still coming.
pub(crate) fn prepare_to_duplicate(response: &mut Response, spawner: Spawner) -> Ready<Result<()>> {
    ready(if matches!(response.body, ResponseBody::Piped(_)) {
        expose(response, spawner)
    } else {
        Ok(())
    })
}

/// An independent copy. Neither can abort the other's body afterwards.
pub(crate) fn duplicate(response: &mut Response) -> Result<Response> {
    let Some(failure) = FetchBody::of(response).map(|body| body.failure.clone()) else {
        let mut copy = response.replica();
        copy.head = ResponseHead::new(rebuild(response));
        return Ok(copy);
    };
    let clone = web_sys::Response::clone(response.head.raw().unchecked_ref()).or_usage()?;
    let clone: RawResponse = clone.unchecked_into();
    response.body = FetchBody::unread(release(response), None, failure.clone());
    let mut copy = response.with_body(FetchBody::unread(clone.clone(), None, failure));
    copy.head = ResponseHead::new(clone);
    Ok(copy)
}

//! Hands a response to JavaScript, as a platform `Response` whose body can be read.

use wasm_bindgen::prelude::*;

use super::promise::settle;
use super::readable::Readable;
use super::rebuild::{rebuild, with_body};
use super::unread_body::FetchBody;
use crate::model::{Body, Spawner};
use crate::platform::web::value::is_method;
use crate::platform::web::{RawResponse, ResponseHead};
use crate::{Error, ErrorKind, Response, Result};

/// Makes the body readable from `response.head.raw()`.
pub(crate) fn expose(response: &mut Response, spawner: Spawner) -> Result<()> {
    if matches!(response.body, Body::Piped(_) | Body::Recorded(_)) {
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

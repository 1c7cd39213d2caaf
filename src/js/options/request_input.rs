//! A `Request` given as the URL or as the options, as a layer of options.

use js_sys::{Array, Function, Object, Reflect};
use wasm_bindgen::prelude::*;
use web_sys::{RequestCache, RequestInit, RequestMode};

use super::objects::option_of;
use crate::host::web::chunks::Cancellable;
use crate::host::web::error::{OrThrown, describe, thrown_value};
use crate::host::web::promise::{ignore, settle};
use crate::host::web::value::{defined, property, set_own};
use crate::message::url::NO_PAGE;
use crate::{Error, ErrorKind, Result};

#[wasm_bindgen]
extern "C" {
    /// A `Request` of any realm, or a polyfill's.
    pub(crate) type RequestLike;
    #[wasm_bindgen(catch, method, getter)]
    pub(crate) fn url(this: &RequestLike) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter)]
    fn method(this: &RequestLike) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter)]
    fn body(this: &RequestLike) -> Result<Cancellable, JsValue>;
    #[wasm_bindgen(catch, method, getter = constructor)]
    fn class(this: &RequestLike) -> Result<Function, JsValue>;
    #[wasm_bindgen(catch, method, js_name = clone)]
    fn duplicate(this: &RequestLike) -> Result<RequestLike, JsValue>;
    #[wasm_bindgen(catch, method, js_name = arrayBuffer)]
    fn array_buffer(this: &RequestLike) -> Result<JsValue, JsValue>;
}

const SETTINGS: [&str; 8] = [
    "cache",
    "credentials",
    "integrity",
    "keepalive",
    "mode",
    "redirect",
    "referrer",
    "referrerPolicy",
];

pub(crate) fn as_request(value: &JsValue) -> Option<&RequestLike> {
    let is_text = |name| option_of(value, name).is_ok_and(|value| value.is_string());
    Some(value.unchecked_ref::<RequestLike>())
        .filter(|request| request.is_object() && is_text("url") && is_text("method"))
}

/// Everything but the body.
pub(crate) fn options(request: &RequestLike) -> JsValue {
    let read = |source: &JsValue, key: &str| property(source, key).unwrap_or_default();
    let layer = Object::new();
    for key in ["method", "headers", "signal"] {
        set_own(&layer, key, &read(request, key));
    }
    // A setting that was left alone must not override the client's.
    let untouched = construct_like(request, &Array::of1(&NO_PAGE.into())).unwrap_or_default();
    for key in SETTINGS {
        let value = read(request, key);
        // A service worker sees the mode "navigate", which no script may ask for.
        if value != read(&untouched, key) && value != "navigate" {
            set_own(&layer, key, &value);
        }
    }
    layer.into()
}

/// The body as bytes, which can be sent again and over HTTP/1.1; or, if it was made from a stream,
/// as that stream. WebKit lets no script read a form that holds a file, so there the `Request`
/// itself stands for its body.
pub(crate) async fn body(request: &RequestLike) -> Result<Option<JsValue>> {
    let method = request.method().or_usage()?;
    if method == "GET" || method == "HEAD" {
        return Ok(None);
    }
    let copy =
        request.duplicate().map_err(|_| Error::invalid("url", "a Request whose body is unread"))?;
    // Firefox has no `body`, so only `null` means that there is none. WebKit may refuse to send a
    // `Request` once that has been touched.
    if copy.body().is_ok_and(|body| body.is_null()) {
        return Ok(None);
    }
    // The one visible difference: the mode "no-cors" refuses a body that came from a stream.
    let probe = RequestInit::new();
    probe.set_mode(RequestMode::NoCors);
    probe.set_method("POST");
    probe.set_cache(RequestCache::Default);
    let Ok(replayable) = construct_like(request, &Array::of2(&copy, &probe)) else {
        defined(request.body()).inspect(|body| ignore(body.cancel()));
        return Ok(defined(copy.body()).map(Into::into));
    };
    settle(replayable.unchecked_ref::<RequestLike>().array_buffer(), ErrorKind::Usage)
        .await
        .or_else(|error| match thrown_value(&error).and_then(describe) {
            Some((name, _)) if name == "InvalidStateError" => Ok(request.into()),
            _ => Err(error),
        })
        .map(Some)
}

fn construct_like(request: &RequestLike, arguments: &Array) -> Result<JsValue, JsValue> {
    Reflect::construct(&request.class()?, arguments)
}

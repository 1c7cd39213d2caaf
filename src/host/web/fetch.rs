//! Sends by `fetch`.

use std::cell::Cell;

use js_sys::{Function, Object, Reflect, Symbol};
use wasm_bindgen::prelude::*;
use web_sys::{AbortController, ReadableStream, RequestRedirect, Url};

#[cfg(feature = "js")]
use super::attached::Attached;
use super::body;
use super::environment::{GLOBAL, Global};
use super::error::{OrThrown, describe, thrown, thrown_value};
use super::file::check_buffer;
use super::init::{InitObject, for_fetch};
use super::promise::settle;
use super::redaction::redact_query;
use super::unread_body::adopt;
use super::value::{Class, hide, is_method, record, to_js_text};
#[cfg(feature = "js")]
use crate::message::Extensions;
use crate::message::OneHop;
use crate::message::url::{NO_PAGE, is_absolute};
use crate::pipeline::Cancel;
use crate::{Error, ErrorKind, Request, Response, Result};

thread_local! {
    static CALLING_GLOBAL_FETCH: Cell<bool> = const { Cell::new(false) };
}

/// Lets a client that was installed as the global `fetch` avoid calling itself for ever.
#[cfg(feature = "js")]
pub(crate) fn is_calling_global_fetch() -> bool {
    CALLING_GLOBAL_FETCH.get()
}

/// Those of the request in flight whose `init` a user's `fetch` has passed on, known by its signal.
#[cfg(feature = "js")]
pub(crate) fn extensions_behind(signal: &JsValue) -> Option<Extensions> {
    Attached::<Extensions>::find(signal.unchecked_ref()).map(|extensions| (*extensions).clone())
}

/// Owns a request that has no response yet, and aborts it if dropped meanwhile.
struct InFlight<'a> {
    init: InitObject,
    controller: Option<AbortController>,
    cancel: &'a Cancel,
    has_callers_signal: bool,
    has_own_redirect: bool,
}

impl Drop for InFlight<'_> {
    fn drop(&mut self) {
        let Some(controller) = &self.controller else { return };
        self.hide_own_settings(controller);
        let reason = self.cancel.reason();
        controller.abort_with_reason(
            reason.as_ref().and_then(thrown_value).unwrap_or(&JsValue::UNDEFINED),
        );
    }
}

impl InFlight<'_> {
    /// In flight they are enumerable, so that a wrapper which spreads the init keeps them.
    /// Afterwards, assertions on a mock's arguments should see only what the caller asked for.
    fn hide_own_settings(&self, controller: &AbortController) {
        if !self.has_callers_signal {
            hide(&self.init, "signal", &controller.signal());
        }
        if self.has_own_redirect {
            hide(&self.init, "redirect", &self.init.redirect());
        }
    }

    fn finish(mut self) -> Option<AbortController> {
        self.controller.take().inspect(|controller| self.hide_own_settings(controller))
    }
}

pub(super) async fn send(
    request: Request,
    own: Option<&Function>,
    cancel: &Cancel,
) -> Result<Response> {
    let request = &request;
    let fetch = match own {
        Some(fetch) => fetch.clone(),
        None => global_fetch(request)?,
    };
    let input = input_for(request)?;
    let (init, controller) = (for_fetch(request), AbortController::new().or_usage()?);
    // The call follows the caller's signal, and passes an abort on through this one.
    init.set_signal(Some(&controller.signal()));
    #[cfg(feature = "js")]
    let _traceable = own.map(|_| Attached::to(&controller.signal(), || request.extensions.clone()));
    let has_callers_signal = request.init.signal().is_some();
    let is_one_hop = request.extensions.contains::<OneHop>();
    if is_one_hop {
        init.set_redirect(RequestRedirect::Manual);
    }
    let has_own_redirect = is_one_hop && !request.init.has_redirect_mode();
    let controller = Some(controller);
    let flight = InFlight { init, controller, cancel, has_callers_signal, has_own_redirect };

    let outer = CALLING_GLOBAL_FETCH.replace(own.is_none());
    let sent = fetch.call2(&JsValue::UNDEFINED, &input, &flight.init);
    CALLING_GLOBAL_FETCH.set(outer);
    let outcome = settle(sent, ErrorKind::Network).await;
    let controller = flight.finish();
    match outcome {
        Ok(raw) => adopt(raw, controller, "fetch"),
        Err(error) => {
            thrown_value(&error).inspect(|thrown| redact_query(thrown, &request.url));
            Err(misuse(request, &error).or_else(|| refusal(request)).unwrap_or(error))
        }
    }
}

/// The URL, unless the body is sealed in a `Request`, which can go only to its own.
fn input_for(request: &Request) -> Result<JsValue> {
    match body::sealed_in(&request.body) {
        None => Ok(request.url.as_str().into()),
        Some(sealed) if sealed.url() == request.url => Ok(sealed.clone().or_usage()?.into()),
        Some(_) => Err(Error::usage(
            "This browser cannot send a Request with a file to another URL. Give its form as `data`",
        )),
    }
}

fn global_fetch(request: &Request) -> Result<Function> {
    check_body(request)?;
    let fetch = GLOBAL.with(Global::fetch).ok().and_then(|fetch| fetch.dyn_into().ok());
    fetch.ok_or_else(|| Error::invalid("fetch", "given where there is no global one"))
}

/// Refuses a body that the platform would send as text such as "[object Object]".
pub(super) fn check_body(request: &Request) -> Result<()> {
    let (body, class) = (&request.body, Class::of(&request.body));
    if body::is_one_shot(body) {
        let is_lost = is_sent_as_text(body::is_web_stream(body));
        return if is_lost { Err(unsendable_stream()) } else { Ok(()) };
    }
    check_buffer(body, class)?;
    let is_data = match class {
        Class::Primitive | Class::Request => false,
        Class::Array => true,
        _ => {
            !body::is_sendable(body, class)
                && to_js_text(body).ok().is_none_or(|text| text.starts_with("[object ", 0))
        }
    };
    if is_data {
        Err(Error::usage("`body` is sent as it is. Give an object as `data`"))
    } else {
        Ok(())
    }
}

fn unsendable_stream() -> Error {
    Error::invalid("body", "a Blob or bytes here: this browser cannot send that stream")
}

/// Firefox does that to any stream, and other browsers to an async iterable.
fn is_sent_as_text(is_web_stream: bool) -> bool {
    let sample: Result<JsValue, _> = match is_web_stream {
        true => ReadableStream::new().map(Into::into),
        false => {
            let iterable = Object::new();
            let iterate = iterable.constructor();
            Reflect::set(&iterable, &Symbol::async_iterator(), &iterate).map(|_| iterable.into())
        }
    };
    let init: InitObject = record();
    init.set_method("POST");
    init.set_duplex("half");
    init.set_body(&sample.unwrap_or_default());
    let probe = web_sys::Request::new_with_str_and_init(NO_PAGE, &init);
    probe.is_ok_and(|probe| probe.headers().has("content-type") == Ok(true))
}

/// What `fetch` rejects though the network is not at fault: a stream in WebKit, and a relative URL
/// outside a page, whose message would quote the query.
fn misuse(request: &Request, error: &Error) -> Option<Error> {
    let (name, message) = describe(thrown_value(error)?)?;
    if name == "NotSupportedError" && request.has_one_shot_body() {
        return Some(unsendable_stream());
    }
    let is_about_url =
        name == "TypeError" && message.split(' ').any(|word| word.starts_with("URL"));
    (is_about_url && !is_absolute(&request.url)).then(|| {
        Error::usage(format!(
            "{}: a relative `url` needs a `baseURL` outside a page",
            request.label()
        ))
    })
}

/// `fetch` rejects in the same way for a bad request as for a bad network. Building the request
/// again tells them apart.
pub(super) fn refusal(request: &Request) -> Option<Error> {
    let parsed = Url::new_with_base(&request.url, NO_PAGE);
    if !parsed.is_ok_and(|url| url.username().is_empty() && url.password().is_empty()) {
        // The platform's own message would quote the URL, with its password or query.
        let label = request.label();
        return Some(Error::usage(format!(
            "{label}: `url` is invalid, or holds a user or password"
        )));
    }
    if !is_method(GLOBAL.with(Global::request_class)) {
        return None;
    }
    let init = for_fetch(request);
    init.set_signal(None);
    if request.has_one_shot_body() {
        init.set_body(&JsValue::UNDEFINED);
    }
    let complaint = web_sys::Request::new_with_str_and_init(NO_PAGE, &init).err()?;
    Some(thrown(ErrorKind::Usage, complaint))
}

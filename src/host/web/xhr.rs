//! Sends by `XMLHttpRequest`, the only way to see an upload's progress in every browser and on
//! HTTP/1.1.

use futures_util::StreamExt;
use local_channel::mpsc;
use wasm_bindgen::prelude::*;
use web_sys::{ProgressEvent, ResponseInit, XmlHttpRequest, XmlHttpRequestResponseType};

use super::buffer::Buffer;
use super::environment::{GLOBAL, Global};
use super::error::OrThrown;
use super::init::InitObject;
use super::rebuild::with_body;
use super::unread_body::adopt;
use super::value::{is_method, property};
use super::{body, fetch, location};
use crate::message::SizeLimit;
use crate::message::text::split_at_any;
use crate::pipeline::{Activity, Observers};
use crate::{Error, ErrorKind, Request, Response, Result};

#[wasm_bindgen]
extern "C" {
    /// web-sys has a `send` for each type of body.
    #[wasm_bindgen(extends = XmlHttpRequest)]
    type Xhr;
    #[wasm_bindgen(catch, method)]
    fn send(this: &Xhr, body: &JsValue) -> Result<(), JsValue>;

    /// What a response is rebuilt from.
    #[wasm_bindgen(extends = ResponseInit)]
    type HeadFields;
    #[wasm_bindgen(method, setter)]
    fn set_ok(this: &HeadFields, is_ok: bool);
    #[wasm_bindgen(method, setter)]
    fn set_url(this: &HeadFields, url: &str);
    #[wasm_bindgen(method, setter)]
    fn set_redirected(this: &HeadFields, is_redirected: bool);
    #[wasm_bindgen(method, setter = type)]
    fn set_kind(this: &HeadFields, kind: &str);
}

/// Whether XHR would send the same request as `fetch`.
pub(super) fn can_send(request: &Request) -> bool {
    is_method(GLOBAL.with(Global::xhr_class))
        && !request.is_get_or_head()
        && !request.has_one_shot_body()
        && body::sealed_in(&request.body).is_none()
        && request.init.object().is_none_or(has_only_xhr_settings)
}

/// XHR has no switch for these, so each must be what it behaves as.
fn has_only_xhr_settings(settings: &InitObject) -> bool {
    const USUAL: [(&str, &str); 7] = [
        ("referrer", "about:client"),
        ("redirect", "follow"),
        ("mode", "cors"),
        ("cache", "default"),
        ("referrerPolicy", ""),
        ("integrity", ""),
        ("keepalive", ""),
    ];
    let setting = |key| property(settings, key).unwrap_or_default();
    settings.credentials() != "omit"
        && setting("referrer") != ""
        && USUAL.iter().all(|(key, usual)| setting(key).is_falsy() || setting(key) == *usual)
}

/// Listeners only queue these, so that hooks run in the call's own task.
enum XhrEvent {
    Sending { loaded: u64, total: Option<u64> },
    Sent(u64),
    StateChange,
    Receiving(u64),
    Received,
    Failed,
}

type XhrListener = (web_sys::EventTarget, &'static str, Closure<dyn Fn(ProgressEvent)>);

/// Aborts the request when dropped, unless it has ended.
struct Exchange {
    xhr: XmlHttpRequest,
    events: mpsc::Receiver<XhrEvent>,
    listeners: Vec<XhrListener>,
}

impl Drop for Exchange {
    fn drop(&mut self) {
        for (target, name, listener) in &self.listeners {
            _ = target.remove_event_listener_with_callback(name, listener.as_ref().unchecked_ref());
        }
        if self.xhr.ready_state() != XmlHttpRequest::DONE {
            _ = self.xhr.abort();
        }
    }
}

pub(super) async fn send(request: Request, limit: SizeLimit) -> Result<Response> {
    let request = &request;
    let observers = Observers::of(request);
    fetch::check_body(request)?;
    fetch::refusal(request).map_or(Ok(()), Err)?;
    let mut exchange = Exchange::start(request).or_usage()?;
    let mut head: Option<Response> = None;
    let is_whole = loop {
        let event = exchange.events.next().await.unwrap_or(XhrEvent::Failed);
        if head.is_none() && !matches!(event, XhrEvent::Sending { .. } | XhrEvent::Sent(_)) {
            head = exchange.head(&request.url, limit);
            head.iter().try_for_each(|head| observers.tell(Activity::Buffering(head)))?;
        }
        match (event, &head) {
            (XhrEvent::Sending { loaded, total }, _) => {
                observers.tell(Activity::Sending { loaded, total })?
            }
            (XhrEvent::Sent(length), _) => observers.tell(Activity::Sent(length))?,
            (XhrEvent::StateChange, _) => {}
            (XhrEvent::Receiving(loaded), Some(head)) if loaded > limit.bytes => {
                return Err(head.too_large());
            }
            (XhrEvent::Receiving(loaded), _) => observers.tell(Activity::Receiving(loaded))?,
            (XhrEvent::Received, _) => break true,
            (XhrEvent::Failed, _) => break false,
        }
    };
    observers.tell(Activity::Buffered)?;
    let fault =
        || Error::new(ErrorKind::Network, format!("{} failed on the network", request.label()));
    let mut response = head.ok_or_else(fault)?;
    if !is_whole {
        response.survive_break(fault())?;
        return Ok(response);
    }
    let bytes = Buffer::allocate(&exchange.xhr.response().or_usage()?)?;
    if bytes.len() > limit.bytes {
        return Err(response.too_large());
    }
    // A browser sends no upload events for an empty body.
    observers.tell(Activity::Sent(0))?;
    response.set_buffer(bytes);
    Ok(response)
}

impl Exchange {
    fn start(request: &Request) -> Result<Self, JsValue> {
        let xhr = XmlHttpRequest::new()?;
        xhr.open(&request.method, &request.url)?;
        xhr.set_response_type(XmlHttpRequestResponseType::Arraybuffer);
        xhr.set_with_credentials(
            request.init.object().is_some_and(|init| init.credentials() == "include"),
        );
        for (name, value) in request.headers.iter() {
            xhr.set_request_header(name, value)?;
        }

        let upload = xhr.upload()?;
        let (queue, events) = mpsc::channel();
        let mut exchange = Self { xhr: xhr.clone(), events, listeners: Vec::new() };
        let mut listen =
            |target: &web_sys::EventTarget, name, translate: fn(ProgressEvent) -> XhrEvent| {
                let queue = queue.clone();
                let listener = Closure::new(move |event| _ = queue.send(translate(event)));
                target.add_event_listener_with_callback(name, listener.as_ref().unchecked_ref())?;
                exchange.listeners.push((target.clone(), name, listener));
                Ok::<_, JsValue>(())
            };
        listen(&upload, "progress", |event| XhrEvent::Sending {
            loaded: event.loaded() as u64,
            total: Some(event.total() as u64).filter(|total| *total > 0),
        })?;
        listen(&upload, "load", |event| XhrEvent::Sent(event.loaded() as u64))?;
        listen(&xhr, "readystatechange", |_| XhrEvent::StateChange)?;
        listen(&xhr, "progress", |event| XhrEvent::Receiving(event.loaded() as u64))?;
        listen(&xhr, "load", |_| XhrEvent::Received)?;
        listen(&xhr, "error", |_| XhrEvent::Failed)?;
        listen(&xhr, "abort", |_| XhrEvent::Failed)?;
        xhr.unchecked_ref::<Xhr>().send(&request.body)?;
        Ok(exchange)
    }

    /// The response without its body, once its headers have come.
    fn head(&self, asked: &str, limit: SizeLimit) -> Option<Response> {
        let xhr = &self.xhr;
        let status = xhr.status().ok().filter(|status| *status != 0)?;
        let headers = web_sys::Headers::new().ok()?;
        let listed = xhr.get_all_response_headers().ok()?;
        for (name, value) in listed.split('\n').filter_map(|line| line.split_once(':')) {
            _ = headers.append(name, value);
        }
        let url = xhr.response_url();
        let asked = location::parse(split_at_any(asked, b"#").0).map(|url| url.href());
        let is_own = crate::host::is_page_origin(&url);

        let fields: HeadFields = ResponseInit::new().unchecked_into();
        fields.set_status(status);
        fields.set_status_text(&xhr.status_text().ok()?);
        fields.set_headers(&headers);
        fields.set_ok((200..300).contains(&status));
        fields.set_url(&url);
        fields.set_redirected(asked != Some(url));
        fields.set_kind(if is_own { "basic" } else { "cors" });
        let raw = with_body(fields.unchecked_ref(), &JsValue::NULL);
        let mut response = adopt(raw.into(), None, "XMLHttpRequest").ok()?;
        response.limit = limit;
        Some(response)
    }
}

//! Sends by `XMLHttpRequest`, the only way to see an upload's progress in every browser and on
//! HTTP/1.1.

use std::cell::OnceCell;
use std::rc::Rc;

use wasm_bindgen::JsValue;

use super::read::too_large;
use crate::cancel::AbortOnDrop;
use crate::encoding::origin;
use crate::encoding::scan::{parts, split_around, split_before};
use crate::middleware::{Meter, ProgressHook, expected_download};
use crate::platform::{Callback, Latch, Value, byte_length, construct, global, list, name, object};
use crate::route::{Reading, Route, Stage};
use crate::{Error, ErrorKind, Request, Response, Result};

/// Settings of `fetch` that XHR has no switch for, and the value that it behaves as.
const FIXED_SETTINGS: [(&str, &str); 7] = [
    ("redirect", "follow"),
    ("mode", "cors"),
    ("cache", "default"),
    ("referrer", "about:client"),
    ("referrerPolicy", ""),
    ("integrity", ""),
    ("keepalive", ""),
];

/// Whether XHR would send the same request as `fetch`, and give the same response.
pub(crate) fn can_send(request: &Request, route: &Route) -> bool {
    global("XMLHttpRequest").is_function()
        && route.fetch.is_undefined()
        && route.stage(Stage::Transport).is_none()
        && route.reading == Reading::Parsed
        && !request.is_get_or_head()
        && !request.has_one_shot_body()
        && !request.init.says("credentials", "omit")
        && !request.init.says("referrer", "")
        && FIXED_SETTINGS.iter().all(|(key, behaviour)| {
            let value = request.init.get(key);
            !value.is_truthy() || value == *name(behaviour)
        })
}

struct Transfer {
    xhr: JsValue,
    url: String,
    route: Rc<Route>,
    upload: Meter,
    download: Option<Meter>,
    expected_download: OnceCell<Option<f64>>,
    ended: Latch,
}

pub(crate) async fn send(
    request: Request,
    route: Rc<Route>,
    on_upload: &ProgressHook,
) -> Result<Response> {
    let transfer = Rc::new(Transfer {
        xhr: construct("XMLHttpRequest", list![])?,
        url: request.url.clone(),
        upload: Meter::new(on_upload),
        download: route.on_download.as_ref().map(Meter::new),
        expected_download: OnceCell::new(),
        ended: Latch::default(),
        route,
    });
    // Declared before the listener, so that it aborts after that has gone quiet.
    let mut guard =
        AbortOnDrop { target: transfer.xhr.clone(), cancelled: &transfer.route.cancelled };
    let listening = transfer.clone();
    let listener = Callback::new(move |is_upload, event| {
        if let Err(error) = listening.on_event(is_upload.is_truthy(), &event) {
            listening.ended.set(Err(error));
        }
        JsValue::UNDEFINED
    });
    transfer.start(&request, &listener)?;
    transfer.ended.clone().await?;
    guard.disarm();
    transfer.finish()
}

impl Transfer {
    fn start(&self, request: &Request, listener: &Callback) -> Result<()> {
        let xhr = &self.xhr;
        super::fetch::refusal(request).map_or(Ok(()), Err)?;
        xhr.try_call("open", list![&request.method, &self.url])?;
        xhr.set("responseType", name("arraybuffer"));
        xhr.set("withCredentials", request.init.says("credentials", "include"));
        for (name, value) in request.headers.iter() {
            xhr.try_call("setRequestHeader", list![name, value])?;
        }
        for key in ["onprogress", "onload"] {
            xhr.get("upload").set(key, listener.bound(&JsValue::TRUE));
        }
        for key in ["onprogress", "onload", "onerror", "onabort"] {
            xhr.set(key, listener.bound(&JsValue::FALSE));
        }
        xhr.try_call("send", list![&request.body]).map(drop)
    }

    fn on_event(&self, is_upload: bool, event: &JsValue) -> Result<()> {
        let loaded = event.number_at("loaded");
        match (is_upload, &*event.text_at("type")) {
            (true, "progress") => self
                .upload
                .report(loaded, Some(event.number_at("total")).filter(|total| *total > 0.0)),
            (true, _) => self.upload.finish(loaded),
            (false, "progress") if loaded > self.route.max_response_size => {
                Err(too_large(&self.head()?))
            }
            (false, "progress") => self.download.as_ref().map_or(Ok(()), |meter| {
                let total =
                    self.expected_download.get_or_init(|| expected_download(&self.head().ok()?));
                meter.report(loaded, *total)
            }),
            (false, "load") => {
                self.ended.open();
                Ok(())
            }
            _ => Err(self.network_error()),
        }
    }

    fn network_error(&self) -> Error {
        Error::compose(ErrorKind::Network, &[&self.route.label, " failed on the network"])
    }

    fn finish(&self) -> Result<Response> {
        let mut response = self.head()?;
        let bytes = construct("Uint8Array", list![self.xhr.get("response")])?;
        let length = byte_length(&bytes);
        if length > response.max_size {
            return Err(too_large(&response));
        }
        // A browser sends no upload events for an empty body.
        self.upload.finish(0.0)?;
        if let Some(meter) = &self.download {
            meter.finish(length)?;
        }
        response.bytes = Some(bytes);
        response.spent = true;
        Ok(response)
    }

    /// The response without its body.
    fn head(&self) -> Result<Response> {
        let headers = construct("Headers", list![])?;
        for line in parts(&self.xhr.call("getAllResponseHeaders", list![]).text(), b'\n') {
            let (name, value) = split_around(line, b':');
            headers.call("append", list![name, value]);
        }
        let url = self.xhr.get("responseURL");
        let asked = origin::resolve(split_before(&self.url, b"#").0).get("href");
        let status = self.xhr.get("status");
        let head = object! {
            "status" => &status,
            "ok" => (200.0..300.0).contains(&status.number()),
            "statusText" => self.xhr.get("statusText"),
            "headers" => &headers,
            "url" => &url,
            "redirected" => url != asked,
            "type" => name(if origin::is_page(&url.text()) { "basic" } else { "cors" }),
        };
        let head = super::with_body(&head, &JsValue::NULL);
        let mut response = Response::adopt(head).ok_or_else(|| self.network_error())?;
        response.max_size = self.route.max_response_size;
        Ok(response)
    }
}

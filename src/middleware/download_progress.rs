//! Reports a download as its body is read.

use std::rc::Rc;

use wasm_bindgen::JsValue;

use super::{Meter, ProgressHook};
use crate::platform::{
    Callback, UNDEFINED, Value, byte_length, construct, list, object, spawn, wait,
};
use crate::route::{Route, Stage};
use crate::transport::{declared_length, read_body, with_body};
use crate::{BoxFuture, ErrorKind, Middleware, Next, Request, Response, Result};

pub(crate) fn report_downloads(route: &mut Route, hook: ProgressHook) {
    route.on_download = Some(hook.clone());
    route.add(Stage::DownloadProgress, Rc::new(DownloadProgress(hook)));
}

struct DownloadProgress(ProgressHook);

impl Middleware for DownloadProgress {
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        Box::pin(async move {
            let mut response = next.run(request).await?;
            // XHR has read the body, and reported it.
            if response.bytes.is_some() {
                return Ok(response);
            }
            let meter = Meter::new(&self.0);
            if count_reads(&mut response, Meter::new(&self.0), &next.route).is_err() {
                // There is no web stream to follow: no body at all, or a stand-in.
                response.max_size = next.route.max_response_size;
                read_body(&mut response).await?;
                meter.finish(byte_length(response.bytes.as_ref().unwrap_or(UNDEFINED)))?;
            }
            Ok(response)
        })
    }
}

/// Passes the body through a stream that counts it.
fn count_reads(response: &mut Response, meter: Meter, route: &Route) -> Result<()> {
    let total = expected_download(response);
    let cancelled = route.cancelled.clone();
    let counter = Callback::new(move |chunk, controller| {
        let reported = if chunk.is_undefined() {
            meter.finish(0.0)
        } else {
            meter.report(meter.loaded() + byte_length(&chunk), total)
        };
        if let Err(error) = reported {
            cancelled.set(Err(error.clone()));
            controller.call("error", list![error.js_value().unwrap_or(UNDEFINED)]);
        } else if chunk.exists() {
            controller.call("enqueue", list![&chunk]);
        }
        JsValue::UNDEFINED
    });
    let steps = object! {"transform" => counter.function(), "flush" => counter.bound(UNDEFINED)};
    let stream = construct("TransformStream", list![&steps])?;
    let piping = response.raw.get("body").try_call("pipeTo", list![stream.get("writable")])?;
    response.raw = with_body(&response.raw, &stream.get("readable"));
    spawn(Box::pin(async move {
        drop(wait(Ok(piping), ErrorKind::Network).await);
        drop(counter);
    }));
    Ok(())
}

/// The length of the decoded body, where it can be known.
pub(crate) fn expected_download(response: &Response) -> Option<f64> {
    // CORS shows `Content-Length` but hides `Content-Encoding`, so for the types that servers
    // compress, the length may count other bytes than those we read.
    let media_type = response.media_type();
    let may_be_compressed = response.raw.says("type", "cors")
        && response.header("content-encoding").is_none()
        && ["text/", "json", "xml", "script", "wasm"].iter().any(|word| media_type.mentions(word));
    declared_length(&response.raw).filter(|_| !may_be_compressed)
}

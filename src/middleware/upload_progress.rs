//! Reports an upload: as it goes where XHR can send it, and else its start and its end.

use wasm_bindgen::JsValue;

use super::{Meter, ProgressHook};
use crate::platform::{Value, call_global, construct, list};
use crate::transport::xhr;
use crate::{BoxFuture, Middleware, Next, Request, Response, Result};

pub(crate) struct UploadProgress(pub(crate) ProgressHook);

impl Middleware for UploadProgress {
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        Box::pin(async move {
            // A client-wide hook should not flash a bar for each GET.
            if !request.body.exists() {
                return next.run(request).await;
            }
            if xhr::can_send(&request, &next.route) {
                return xhr::send(request, next.route, &self.0).await;
            }
            let meter = Meter::new(&self.0);
            let size = if request.has_one_shot_body() { None } else { content_size(&request.body) };
            meter.report(0.0, size)?;
            let response = next.run(request).await?;
            meter.finish(size.unwrap_or_default())?;
            Ok(response)
        })
    }
}

/// The size of a body, less any multipart framing. A `Blob` refers to files without copying them.
fn content_size(body: &JsValue) -> Option<f64> {
    let parts = match &*body.class() {
        "FormData" => call_global("Array", "from", list![body.call("values", list![])]),
        _ => list![body],
    };
    construct("Blob", list![&parts]).ok()?.get("size").as_f64()
}

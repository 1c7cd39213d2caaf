//! Buffers a body, on the JavaScript side and within its limit.

use wasm_bindgen::JsValue;

use super::Chunks;
use crate::encoding::scan::digits;
use crate::error::spelt;
use crate::platform::{Value, byte_length, join_bytes, name};
use crate::response::header;
use crate::route::Route;
use crate::{BoxFuture, Error, ErrorKind, Middleware, Next, Request, Response, Result};

pub(crate) const DEFAULT_MAX_RESPONSE_SIZE: f64 = 256.0 * 1024.0 * 1024.0;

/// Reads inside the attempt, so that its timeout and its retries cover the body.
pub(crate) struct ReadBody;

impl Middleware for ReadBody {
    fn handle(&self, mut request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        for check in &std::mem::take(&mut request.final_checks) {
            check(&mut request);
        }
        Box::pin(async move {
            let mut response = next.run(request).await?;
            buffer(&next.route, &mut response).await?;
            Ok(response)
        })
    }
}

/// Reads the body if `route` wants it.
pub(crate) async fn buffer(route: &Route, response: &mut Response) -> Result<()> {
    response.max_size = route.max_response_size;
    if response.bytes.is_some() || !route.wants_body(response) {
        return Ok(());
    }
    match read_body(response).await {
        // A broken error page must not hide its status.
        Err(error) if error.kind() == ErrorKind::Network && response.status() >= 400 => {
            response.bytes = Some(join_bytes(&[], 0.0)?);
            Ok(())
        }
        outcome => outcome,
    }
}

pub(crate) async fn read_body(response: &mut Response) -> Result<()> {
    if response.bytes.is_some() {
        return Ok(());
    }
    let (mut chunks, mut length) = (Vec::new(), 0.0);
    let mut body = Chunks::open(&response.raw)?;
    // A bare mock with only `json()` or `text()` is handed back as it is.
    response.spent = !response.raw.get("body").is_null() && response.raw.has("arrayBuffer");
    while let Some(chunk) = body.chunk(body.read().await)? {
        length += byte_length(&chunk);
        if length > response.max_size {
            return Err(too_large(response));
        }
        chunks.push(chunk);
    }
    response.bytes = Some(join_bytes(&chunks, length)?);
    response.controller = JsValue::UNDEFINED;
    Ok(())
}

pub(super) fn too_large(response: &Response) -> Error {
    Error::limit("The response", response.max_size, spelt("maxResponseSize", "max_response_size"))
        .with_response(response.view())
}

/// `Content-Length`, unless a visible `Content-Encoding` says that it counts other bytes than ours.
pub(crate) fn declared_length(raw: &JsValue) -> Option<f64> {
    let encoding = header(raw, name("content-encoding")).text();
    let length = digits(header(raw, name("content-length")).text().as_bytes());
    length.filter(|_| matches!(&*encoding, "" | "identity"))
}

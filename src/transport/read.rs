//! Buffers a body, on the JavaScript side and within its limit.

use std::future::poll_fn;
use std::task::{Context, Poll, ready};

use wasm_bindgen::JsValue;

use super::Chunks;
use crate::encoding::scan::digits;
use crate::error::spelt;
use crate::platform::{Value, byte_length, join_bytes, name};
use crate::response::header;
use crate::{BoxFuture, Error, ErrorKind, Middleware, Next, Request, Response, Result};

pub(crate) const DEFAULT_MAX_RESPONSE_SIZE: f64 = 256.0 * 1024.0 * 1024.0;

/// Reads the body if the route wants it. As a stage inside the attempt, it puts the body under the
/// timeout and the retries.
pub(crate) struct ReadBody;

impl Middleware for ReadBody {
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        Box::pin(async move {
            let mut response = next.run(request).await?;
            response.max_size = next.route.max_response_size;
            if response.bytes.is_none()
                && next.route.wants_body(&response)
                && let Err(error) = read_body(&mut response).await
            {
                // A broken error page must not hide its status.
                if error.kind() != ErrorKind::Network || response.status() < 400 {
                    return Err(error);
                }
                response.bytes = Some(join_bytes(&[], 0.0)?);
            }
            Ok(response)
        })
    }
}

/// Buffers the body of a response that has no `bytes` yet.
pub(crate) fn read_body(response: &mut Response) -> impl Future<Output = Result<()>> {
    let mut buffer = Buffer { body: Chunks::open(&response.raw), chunks: Vec::new(), length: 0.0 };
    // A bare mock with only `json()` or `text()` is handed back as it is.
    let is_bare_mock = cfg!(feature = "js") && !response.raw.has("arrayBuffer");
    response.spent = buffer.body.is_open() && !is_bare_mock;
    poll_fn(move |context| {
        while response.bytes.is_none() {
            ready!(buffer.poll_chunk(response, context))?;
        }
        Poll::Ready(Ok(()))
    })
}

struct Buffer {
    body: Chunks,
    chunks: Vec<JsValue>,
    length: f64,
}

impl Buffer {
    /// Keeps one more chunk or, after the last, gives `response` its bytes.
    fn poll_chunk(&mut self, response: &mut Response, context: &mut Context) -> Poll<Result<()>> {
        let chunk = ready!(self.body.poll_next(context))?;
        if chunk.is_undefined() {
            response.bytes = Some(join_bytes(&self.chunks, self.length)?);
            response.controller = JsValue::UNDEFINED;
        } else {
            self.length += byte_length(&chunk);
            self.chunks.push(chunk);
            if self.length > response.max_size {
                return Poll::Ready(Err(too_large(response)));
            }
        }
        Poll::Ready(Ok(()))
    }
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

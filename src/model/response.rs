//! A response, with its body buffered or still on the wire.

use std::sync::Arc;
use std::{fmt, mem};

use futures_util::{TryStreamExt, stream};

use super::{MediaType, RequestSummary, SizeLimit};
use crate::host::{Bytes, Head, Portable, Wire};
use crate::sync::BoxStream;
use crate::{Error, Result};

/// A body as it arrives. Dropping it closes the connection.
pub(crate) type Chunks = BoxStream<Result<Bytes>>;

/// A response. A JSON or plain-text body, and that of a failure, is already read. Any other is
/// still on the wire, and dropping the response then closes the connection.
pub struct Response {
    pub(crate) head: Head,
    pub(crate) body: Body,
    pub(crate) media_type: MediaType,
    /// For a body that is read after its call.
    pub(crate) limit: SizeLimit,
    /// Known once the response has left the pipeline.
    pub(crate) request: Option<Arc<RequestSummary>>,
    status: u16,
    remark: Option<Arc<Remark>>,
}

pub(crate) enum Body {
    /// Unread, as the host gave it.
    Wire(Wire),
    /// Unread, and passing through a stage.
    Piped(Portable<Chunks>),
    Buffered(Bytes),
    /// Someone else is to read it.
    Taken,
}

/// What a stage found out about a response.
pub(crate) enum Remark {
    /// A sentence for the error, if the status turns out to be one.
    Explanation(String),
    /// The failure that kept a stage from putting the status right.
    Cause(Error),
    UploadUrl(String),
}

impl Response {
    pub(crate) fn from_parts(status: u16, head: Head, body: Body) -> Self {
        let media_type = MediaType::new(&head.header("content-type").unwrap_or_default());
        let limit =
            SizeLimit { bytes: SizeLimit::DEFAULT_RESPONSE_BYTES, option: "max_response_size" };
        Self { head, body, media_type, limit, request: None, status, remark: None }
    }

    /// The HTTP status; 0 for an opaque response.
    pub fn status(&self) -> u16 {
        self.status
    }

    /// The reason phrase, such as "Not Found". HTTP/2 and HTTP/3 have none.
    pub fn status_text(&self) -> String {
        self.head.status_text()
    }

    /// Whether the status is 200 to 299.
    pub fn ok(&self) -> bool {
        (200..300).contains(&self.status)
    }

    /// The value of the header `name`.
    pub fn header(&self, name: &str) -> Option<String> {
        self.head.header(name)
    }

    /// All the headers that the browser shows, with their names in lower case.
    pub fn headers(&self) -> Vec<(String, String)> {
        self.head.headers()
    }

    /// The final URL, after redirects.
    pub fn url(&self) -> String {
        self.head.url()
    }

    /// Whether a redirect was followed.
    pub fn redirected(&self) -> bool {
        self.head.redirected()
    }

    /// The address of the upload, on the response of [`FarFetch::upload`](crate::FarFetch::upload).
    pub fn upload_url(&self) -> Option<&str> {
        match self.remark()? {
            Remark::UploadUrl(url) => Some(url),
            _ => None,
        }
    }

    /// A copy of the body, if it has been read. Middleware can look at it and pass the response on.
    pub fn buffered(&self) -> Option<Vec<u8>> {
        self.buffer()?.to_vec().ok()
    }

    /// Replaces the body. The status and the headers stay as they are.
    pub fn set_body(&mut self, bytes: impl Into<Vec<u8>>) {
        self.set_buffer(Bytes::from(bytes.into()));
    }

    pub(crate) fn buffer(&self) -> Option<&Bytes> {
        match &self.body {
            Body::Buffered(bytes) => Some(bytes),
            _ => None,
        }
    }

    pub(crate) fn set_buffer(&mut self, bytes: Bytes) {
        self.head.mark_read();
        self.body = Body::Buffered(bytes);
    }

    /// Whether there is not even an empty body, as after a `HEAD` or a 204.
    pub(crate) fn has_no_body(&self) -> bool {
        matches!(&self.body, Body::Wire(wire) if wire.is_absent())
    }

    pub(crate) fn take_chunks(&mut self) -> Chunks {
        match mem::replace(&mut self.body, Body::Taken) {
            Body::Wire(wire) => wire.into_chunks(),
            Body::Piped(chunks) => chunks.into_inner(),
            Body::Buffered(bytes) => Box::pin(stream::iter(Some(Ok(bytes)))),
            Body::Taken => Box::pin(stream::iter(None)),
        }
    }

    /// Passes the body through `stage` on its way to whoever reads it.
    pub(crate) fn pipe(&mut self, stage: impl FnOnce(Chunks) -> Chunks) {
        self.body = Body::Piped(Portable::new(stage(self.take_chunks())));
    }

    /// Buffers the body, within its limit.
    pub(crate) async fn read(&mut self) -> Result<()> {
        if self.buffer().is_some() {
            return Ok(());
        }
        let (mut chunks, mut parts, mut length) = (self.take_chunks(), Vec::new(), 0);
        while let Some(chunk) = chunks.try_next().await? {
            length += chunk.len();
            if length > self.limit.bytes {
                return Err(self.too_large());
            }
            parts.push(chunk);
        }
        self.set_buffer(Bytes::join(parts)?);
        Ok(())
    }

    /// How a decode error names the body. The type that came is often all that explains it.
    pub(crate) fn subject(&self) -> String {
        let media_type = match &*self.media_type.essence {
            "" => "no Content-Type",
            essence => essence,
        };
        match &self.request {
            Some(request) => format!("The body of {} ({media_type})", request.label()),
            None => format!("The body ({media_type})"),
        }
    }

    pub(crate) fn too_large(&self) -> Error {
        self.limit.exceeded_by("The response").with_response(self.view())
    }

    /// `Content-Length`, unless a visible `Content-Encoding` says that it counts other bytes than ours.
    pub(crate) fn declared_length(&self) -> Option<u64> {
        self.header("content-length").filter(|_| !self.is_encoded())?.parse().ok()
    }

    pub(crate) fn is_encoded(&self) -> bool {
        self.head.was_decoded()
            || self
                .header("content-encoding")
                .is_some_and(|name| !matches!(&*name, "" | "identity"))
    }

    pub(crate) fn remark(&self) -> Option<&Remark> {
        self.remark.as_deref()
    }

    pub(crate) fn with_remark(mut self, remark: Remark) -> Self {
        self.remark = Some(Arc::new(remark));
        self
    }

    /// The same response with `body` in place of its own.
    pub(crate) fn with_body(&self, body: Body) -> Self {
        Self {
            head: self.head.clone(),
            body,
            media_type: self.media_type.clone(),
            request: self.request.clone(),
            remark: self.remark.clone(),
            ..*self
        }
    }

    /// Another handle on the same response, which closes nothing when dropped.
    pub(crate) fn view(&self) -> Self {
        self.with_body(self.buffer().cloned().map_or(Body::Taken, Body::Buffered))
    }
}

// Its body can be read only by consuming it, so a panic cannot leave it half read.
impl std::panic::UnwindSafe for Response {}
impl std::panic::RefUnwindSafe for Response {}

impl fmt::Debug for Response {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter
            .debug_struct("Response")
            .field("status", &self.status)
            .field("content_type", &self.media_type.essence)
            .finish_non_exhaustive()
    }
}

//! A response, with its body buffered or still on the wire.

use std::future::poll_fn;
use std::ops::{Deref, DerefMut};
use std::sync::{Arc, OnceLock};
use std::task::{Poll, ready};
use std::{fmt, mem};

use futures_util::{StreamExt, stream};

use super::extensions::Extensions;
use super::limits::{LateLimits, SizeLimit};
use super::media_type::MediaType;
use super::request::RequestSummary;
use super::text::{bytes_of, split_at_any};
use crate::host::{Buffer, ResponseHead, UnreadBody};
use crate::pipeline::{Activity, Observers};
use crate::sync::{BoxStream, Slot};
use crate::{Error, Headers, Result};

/// A body as it arrives. Dropping it closes the connection.
pub(crate) type Chunks = BoxStream<Result<Buffer>>;

/// A response. A JSON or plain-text body, and that of a failure, is already read. Any other is
/// still on the wire, and dropping the response then closes the connection.
pub struct Response(Box<ResponseParts>);

/// Boxed, since every stage's future moves a response. It cannot be named outside the crate.
pub struct ResponseParts {
    pub(crate) head: ResponseHead,
    /// Copied from `head` when they are first asked for.
    pub(crate) headers: OnceLock<Headers>,
    pub(crate) body: ResponseBody,
    pub(crate) media_type: MediaType,
    /// For a body that is read after its call.
    pub(crate) limit: SizeLimit,
    /// For such a body too, if its call had a timeout.
    pub(crate) late_limits: Option<Arc<LateLimits>>,
    /// Known once the response has left the pipeline.
    pub(crate) request: Option<Arc<RequestSummary>>,
    pub(crate) extensions: Extensions,
    pub(crate) status: u16,
    /// Why the body is empty, if it broke off.
    body_error: Option<Error>,
}

pub(crate) enum ResponseBody {
    /// As its host gave it. Dropping it closes the connection.
    Unread(UnreadBody),
    /// Unread, and passing through a stage.
    Piped(Slot<Chunks>),
    /// Off the wire, and still to be read: its chunks, and last any error that broke it off.
    Recorded(Vec<Result<Buffer>>),
    Buffered(Buffer),
    /// Someone else is to read it.
    Taken,
}

impl Response {
    pub(crate) fn from_parts(status: u16, head: ResponseHead, body: ResponseBody) -> Self {
        let media_type = MediaType::new(&head.header("content-type").unwrap_or_default());
        let limit = SizeLimit::DEFAULT_RESPONSE;
        let (late_limits, request, extensions, body_error) = Default::default();
        Self(Box::new(ResponseParts {
            head,
            headers: OnceLock::new(),
            body,
            media_type,
            limit,
            late_limits,
            request,
            extensions,
            status,
            body_error,
        }))
    }

    /// Gives a response that was made by hand the URL that it answers.
    pub(crate) fn default_url(&mut self, asked: &str) {
        // An opaque response hides its URL.
        if self.status != 0 && self.url().is_empty() {
            self.head.set_url(split_at_any(asked, b"#").0);
        }
    }

    /// Where it leads, if it is a redirect.
    pub(crate) fn location(&self) -> Option<String> {
        let is_redirect = matches!(self.status, 301..=303 | 307 | 308);
        let location = is_redirect.then(|| self.head.location())??;
        // A header has one character for each byte, and browsers read this one as UTF-8.
        Some(
            bytes_of(&location).and_then(|bytes| String::from_utf8(bytes).ok()).unwrap_or(location),
        )
    }

    /// Whether the status may be for want of a credential.
    pub(crate) fn is_denial(&self) -> bool {
        matches!(self.status, 401 | 403)
    }

    pub(crate) fn buffer(&self) -> Option<&Buffer> {
        match &self.body {
            ResponseBody::Buffered(bytes) => Some(bytes),
            _ => None,
        }
    }

    pub(crate) fn set_buffer(&mut self, bytes: Buffer) {
        self.head.mark_read();
        self.body = ResponseBody::Buffered(bytes);
    }

    pub(crate) fn has_no_body(&self) -> bool {
        matches!(&self.body, ResponseBody::Unread(body) if body.is_absent())
    }

    /// Whether there is a body, and it has not been buffered.
    pub(crate) fn is_unread(&self) -> bool {
        self.buffer().is_none() && !self.has_no_body()
    }

    pub(crate) fn take_chunks(&mut self) -> Chunks {
        let at_hand = match mem::replace(&mut self.body, ResponseBody::Taken) {
            ResponseBody::Unread(body) => return body.into_chunks(),
            ResponseBody::Piped(chunks) => match chunks.take() {
                Some(chunks) => return chunks,
                None => Vec::new(),
            },
            ResponseBody::Recorded(chunks) => chunks,
            ResponseBody::Buffered(bytes) => vec![Ok(bytes)],
            ResponseBody::Taken => Vec::new(),
        };
        Box::pin(stream::iter(at_hand))
    }

    /// Passes the body through `stage` on its way to whoever reads it.
    pub(crate) fn pipe(&mut self, stage: impl FnOnce(Chunks) -> Chunks) {
        self.body = ResponseBody::Piped(Slot::holding(Some(stage(self.take_chunks()))));
    }

    /// Buffers the body, within its limit.
    pub(crate) async fn read(&mut self) -> Result<()> {
        if self.buffer().is_some() {
            return Ok(());
        }
        let mut parts = Vec::new();
        self.collect(&mut parts, &Observers::default()).await?;
        self.set_buffer(Buffer::join(parts)?);
        Ok(())
    }

    /// Moves the body into `parts`, where what has come stays if it fails or passes its limit.
    pub(crate) fn collect(
        &mut self,
        parts: &mut Vec<Buffer>,
        told: &Observers,
    ) -> impl Future<Output = Result<()>> {
        let (mut chunks, mut length) = (self.take_chunks(), 0);
        poll_fn(move |context| {
            while let Some(chunk) = ready!(chunks.poll_next_unpin(context)?) {
                length += chunk.len();
                parts.push(chunk);
                if length > self.limit.bytes {
                    return Poll::Ready(Err(self.too_large()));
                }
                told.tell(Activity::Receiving(length))?;
            }
            Poll::Ready(Ok(()))
        })
    }

    /// The body has broken off, or run out of time. An error status says all that matters, so that
    /// response stays, with an empty body: a 400 must not turn into a timeout, and be sent again.
    pub(crate) fn survive_break(&mut self, error: Error) -> Result<()> {
        if self.status < 400 || !error.is_connection_fault() {
            return Err(error);
        }
        self.set_buffer(Buffer::default());
        self.body_error = Some(error);
        Ok(())
    }

    /// Fails if the body [broke off](Self::survive_break), for a caller who counts the status as a
    /// success.
    pub(crate) fn check_whole(&self) -> Result<()> {
        self.body_error.clone().map_or(Ok(()), Err)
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

    /// The same response with `body` in place of its own.
    pub(crate) fn with_body(&self, body: ResponseBody) -> Self {
        Self(Box::new(ResponseParts {
            head: self.head.clone(),
            headers: OnceLock::new(),
            body,
            media_type: self.media_type.clone(),
            late_limits: self.late_limits.clone(),
            request: self.request.clone(),
            extensions: self.extensions.clone(),
            body_error: self.body_error.clone(),
            ..*self.0
        }))
    }

    /// For a response that a layer has made of `earlier`. It gets what the layer could not see.
    #[cfg(feature = "tower")]
    pub(crate) fn inherit(&mut self, earlier: &Self) {
        self.head.inherit(&earlier.head);
        self.extensions.fill_from(&earlier.extensions);
        self.body_error.clone_from(&earlier.body_error);
    }

    /// Another handle on the same response, which closes nothing when dropped.
    pub(crate) fn view(&self) -> Self {
        self.with_body(self.buffer().cloned().map_or(ResponseBody::Taken, ResponseBody::Buffered))
    }

    /// As [`view`](Self::view), with a recorded body to read too.
    pub(crate) fn replica(&self) -> Self {
        match &self.body {
            ResponseBody::Recorded(chunks) => {
                self.with_body(ResponseBody::Recorded(chunks.clone()))
            }
            _ => self.view(),
        }
    }
}

/// The extension of a response that says more, should its status turn out to be an error.
struct Explanation(String);

/// The extension of a response that has the failure which kept a stage from putting its status right.
pub(crate) struct StatusCause(pub(crate) Error);

impl Response {
    /// Adds a sentence to the message of this status's error.
    pub(crate) fn explain(&mut self, sentence: &str) {
        let all = format!("{}. {sentence}", self.explanation());
        self.extensions.insert(Explanation(all));
    }

    pub(super) fn explanation(&self) -> &str {
        self.extensions.get().map_or("", |Explanation(sentences)| sentences)
    }
}

#[doc(hidden)]
impl Deref for Response {
    type Target = ResponseParts;

    fn deref(&self) -> &ResponseParts {
        &self.0
    }
}

#[doc(hidden)]
impl DerefMut for Response {
    fn deref_mut(&mut self) -> &mut ResponseParts {
        &mut self.0
    }
}

impl fmt::Debug for Response {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter
            .debug_struct("Response")
            .field("status", &self.status)
            .field("content_type", &self.media_type.essence)
            .finish_non_exhaustive()
    }
}

//! The body of the requests and the responses that pass between FarFetch and tower.

use std::any::Any;
use std::fmt;
use std::mem::take;
use std::pin::Pin;
use std::task::{Context, Poll, Waker, ready};

use bytes::{Buf, Bytes};
use futures_util::{Stream, StreamExt, TryStreamExt, stream};
use http_body::{Frame, SizeHint};

use crate::host::feed::Outlet;
use crate::host::{Outgoing, body};
use crate::message::{BoxError, Chunks};
use crate::sync::{BoxStream, Slot};
use crate::{Error, ErrorKind, MaybeSend, Result, host};

/// An [`http_body::Body`] that streams. It has no trailers. The default one is empty.
///
/// It is `Send + Sync` in every build. Without the feature `send`, that of a response must still stay on
/// the thread of its client.
#[derive(Default)]
pub struct Body {
    source: Frames,
    /// What is left, if that is known.
    length: Option<u64>,
    /// The request's own body, for as long as nothing has been read.
    original: Option<Slot<body::RequestBody>>,
}

#[derive(Default)]
enum Frames {
    #[default]
    Ended,
    AtHand(Bytes),
    /// Fed by a call, and so free to go to any thread.
    Fed(Outlet),
    Streamed(Slot<BoxStream<Result<Bytes, BoxError>>>),
}

impl Body {
    fn new(source: Frames, length: Option<u64>) -> Self {
        Self { source, length, original: None }
    }

    fn streamed(
        chunks: impl Stream<Item = Result<Bytes, BoxError>> + MaybeSend + 'static,
        length: Option<u64>,
    ) -> Self {
        Self::new(Frames::Streamed(Slot::holding(Some(Box::pin(chunks)))), length)
    }

    pub(super) fn from_chunks(chunks: Chunks, length: Option<u64>) -> Self {
        let chunks = chunks.map(|chunk| Ok(chunk.map_err(host::explain)?.into_shared()?));
        Self::streamed(chunks, length)
    }

    pub(super) fn fed(outlet: Outlet, length: Option<u64>) -> Self {
        Self::new(Frames::Fed(outlet), length)
    }

    /// Reads `outgoing` only if it is polled. Until then `original` can take its place again.
    pub(super) fn unopened(
        original: body::RequestBody,
        outgoing: Outgoing,
        length: Option<u64>,
    ) -> Self {
        let body = outgoing.at_hand().map(Self::from).unwrap_or_else(|| {
            let chunks = stream::iter([outgoing]).flat_map(Outgoing::into_chunks);
            Self::from_chunks(Box::pin(chunks), length)
        });
        Self { original: Some(Slot::holding(Some(original))), ..body }
    }

    pub(super) fn wrap<B>(body: B) -> Self
    where
        B: http_body::Body<Error: Into<BoxError>> + MaybeSend + 'static,
    {
        let mut body = Box::new(body);
        if let Some(own) = (&mut *body as &mut dyn Any).downcast_mut() {
            return take(own);
        }
        if body.is_end_stream() {
            return Self::default();
        }
        let (length, mut body) = (body.size_hint().exact(), Box::into_pin(body));
        let frames = stream::poll_fn(move |context| {
            loop {
                let Some(frame) = ready!(body.as_mut().poll_frame(context)) else {
                    return Poll::Ready(None);
                };
                if let Ok(mut data) = frame.map_err(Into::into)?.into_data() {
                    return Poll::Ready(Some(Ok(data.copy_to_bytes(data.remaining()))));
                }
            }
        });
        Self::streamed(frames, length)
    }

    pub(super) fn take_original(&mut self) -> Option<body::RequestBody> {
        self.original.take()?.take()
    }

    pub(super) fn length(&self) -> Option<u64> {
        if let Frames::Ended = self.source { Some(0) } else { self.length }
    }

    /// The body as bytes if it knows its length and gives all of that at once, as one in memory does.
    /// Otherwise it is handed back.
    pub(super) fn into_bytes(self) -> Result<Bytes, BoxStream<Result<Bytes, BoxError>>> {
        let Some(length) = self.length() else { return Err(self.into_stream()) };
        let (mut rest, mut context) = (self.into_stream(), Context::from_waker(Waker::noop()));
        let mut read = Vec::new();
        while read.len() < 2
            && let Poll::Ready(next) = rest.poll_next_unpin(&mut context)
        {
            match (next, &*read) {
                (None, []) if length == 0 => return Ok(Bytes::new()),
                (None, [Ok(all)]) if Bytes::len(all) as u64 == length => return Ok(all.clone()),
                (None, _) => break,
                (Some(chunk), _) => read.push(chunk),
            }
        }
        Err(Box::pin(stream::iter(read).chain(rest)))
    }

    /// What is foreign among its errors stands for a broken connection.
    pub(super) fn into_chunks(self) -> Chunks {
        Box::pin(self.into_stream().map_ok(host::Buffer::from_shared).map_err(broken))
    }

    fn into_stream(mut self) -> BoxStream<Result<Bytes, BoxError>> {
        Box::pin(stream::poll_fn(move |context| self.poll_chunk(context)))
    }

    fn poll_chunk(&mut self, context: &mut Context) -> Poll<Option<Result<Bytes, BoxError>>> {
        self.original = None;
        let next = match &mut self.source {
            Frames::Ended => None,
            Frames::AtHand(bytes) => {
                let bytes = take(bytes);
                self.source = Frames::Ended;
                return Poll::Ready(Some(Ok(bytes)));
            }
            Frames::Fed(outlet) => ready!(outlet.poll_next_unpin(context)).map(|piece| Ok(piece?)),
            Frames::Streamed(slot) => {
                // Out of its slot, since no lock may be held over a user's code.
                let Some(mut chunks) = slot.take() else { return Poll::Ready(None) };
                let next = chunks.poll_next_unpin(context);
                slot.replace(Some(chunks));
                ready!(next)
            }
        };
        match &next {
            Some(Ok(chunk)) => {
                self.length = self.length.map(|left| left.saturating_sub(chunk.len() as u64))
            }
            _ => self.source = Frames::Ended,
        }
        Poll::Ready(next)
    }
}

fn broken(error: BoxError) -> Error {
    Error::from_foreign(error, ErrorKind::Network, "The body")
}

impl From<Bytes> for Body {
    fn from(bytes: Bytes) -> Self {
        let length = Some(bytes.len() as u64);
        if bytes.is_empty() { Self::default() } else { Self::new(Frames::AtHand(bytes), length) }
    }
}

impl http_body::Body for Body {
    type Data = Bytes;
    type Error = Error;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context,
    ) -> Poll<Option<Result<Frame<Bytes>>>> {
        self.poll_chunk(context).map_ok(Frame::data).map_err(broken)
    }

    fn is_end_stream(&self) -> bool {
        matches!(self.source, Frames::Ended)
    }

    fn size_hint(&self) -> SizeHint {
        self.length().map(SizeHint::with_exact).unwrap_or_default()
    }
}

impl fmt::Debug for Body {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Body").field("length", &self.length()).finish_non_exhaustive()
    }
}

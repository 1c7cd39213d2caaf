//! Streams for Rust callers.

use std::borrow::Cow;
use std::future::poll_fn;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll, ready};

use bytes::Bytes;
use futures_core::{FusedStream, Stream};
use futures_util::stream::try_unfold;
use serde::de::DeserializeOwned;

use super::caller::RustCaller;
use super::local::Local;
use crate::encoding::json;
use crate::host::Buffer;
use crate::message::{Chunks, RequestSummary};
use crate::stream::parse::{FIELD_END, SAME};
use crate::stream::{Format, Pieces, RecordStream};
use crate::sync::BoxStream;
use crate::{MaybeSend, Result, host};

/// A server-sent event.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Event {
    /// `"message"` unless the server named it.
    pub event: String,
    /// The data lines, joined by newlines.
    pub data: String,
    /// The last id that the server sent, or `""`.
    pub id: String,
}

impl Event {
    /// The data as JSON.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Decode`](crate::ErrorKind::Decode) if it is not a `T`.
    pub fn json<T: DeserializeOwned>(&self) -> Result<T> {
        json::parse(&self.data, &|| "The event".into())
    }
}

/// A [`Stream`] of events, values or chunks. It reads only when polled and ends after an error.
/// Dropping it closes the connection.
#[must_use = "a stream does nothing until it is polled"]
pub struct Items<T>(Option<Local<BoxStream<Result<T>>>>);

impl<T> Items<T> {
    fn new(stream: impl Stream<Item = Result<T>> + MaybeSend + 'static) -> Self {
        Self(Some(Local::new(Box::pin(stream))))
    }

    /// The next item, as `StreamExt::next` gives it.
    #[expect(clippy::should_implement_trait, reason = "it is asynchronous")]
    pub fn next(&mut self) -> impl Future<Output = Option<Result<T>>> + Unpin {
        poll_fn(|context| Pin::new(&mut *self).poll_next(context))
    }
}

impl<T> Stream for Items<T> {
    type Item = Result<T>;

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context) -> Poll<Option<Result<T>>> {
        let item = match self.0.as_mut().map(Local::get_mut) {
            Some(Ok(stream)) => ready!(stream.as_mut().poll_next(context)),
            Some(Err(error)) => Some(Err(error)),
            None => None,
        };
        if !matches!(item, Some(Ok(_))) {
            self.0 = None;
        }
        Poll::Ready(item)
    }
}

impl<T> FusedStream for Items<T> {
    fn is_terminated(&self) -> bool {
        self.0.is_none()
    }
}

/// Hands out a source's records field by field.
struct Records {
    source: RecordStream<RustCaller>,
    batch: Vec<u8>,
    position: usize,
}

impl Records {
    /// Boxed, because a stream moves its state for each item.
    fn new(caller: RustCaller, format: Format) -> Box<Self> {
        Box::new(Self { source: RecordStream::new(caller, format), batch: Vec::new(), position: 0 })
    }

    /// Whether there is a record to take.
    async fn fill(&mut self) -> Result<bool> {
        if self.position >= self.batch.len() || self.source.call.cancellation.cancel.is_due().await
        {
            let span = self.source.call.caller.span();
            let reading = async {
                match self.source.next().await {
                    Ok(batch) => Ok(batch),
                    Err(error) => Err(self.source.call.fail(error).await),
                }
            };
            self.batch = span.cover(reading).await?;
            self.position = 0;
        }
        Ok(!self.batch.is_empty())
    }

    fn field(&mut self) -> Cow<'_, str> {
        let rest = self.batch.get(self.position..).unwrap_or_default();
        let field = rest.split(|byte| *byte == FIELD_END).next().unwrap_or_default();
        self.position += field.len() + 1;
        String::from_utf8_lossy(field)
    }

    /// A field that may be [`SAME`] as `last`.
    fn repeating_field(&mut self, last: &mut String) -> String {
        let field = self.field();
        if field != SAME {
            *last = field.into();
        }
        last.clone()
    }
}

impl Items<Event> {
    pub(super) fn events(caller: RustCaller) -> Self {
        let state = (Records::new(caller, Format::Events), String::new(), String::new());
        Self::new(try_unfold(state, |(mut records, mut name, mut id)| async move {
            if !records.fill().await? {
                return Ok(None);
            }
            let event = Event {
                event: records.repeating_field(&mut name),
                data: records.field().into(),
                id: records.repeating_field(&mut id),
            };
            Ok(Some((event, (records, name, id))))
        }))
    }
}

impl<T: DeserializeOwned + 'static> Items<T> {
    pub(super) fn ndjson(caller: RustCaller) -> Self {
        let state = (Records::new(caller, Format::Ndjson), 0);
        Self::new(try_unfold(state, |(mut records, mut number)| async move {
            while records.fill().await? {
                number += 1;
                let line = records.field();
                if line.is_empty() {
                    continue;
                }
                match json::parse(&line, &|| format!("Line {number}")) {
                    Ok(value) => return Ok(Some((value, (records, number)))),
                    Err(error) => records.source.stop(error.with_line(number)),
                }
                records.batch.clear();
            }
            Ok(None)
        }))
    }
}

impl<T: From<Bytes> + 'static> Items<T> {
    /// `request` is named in an error.
    pub(super) fn chunks(chunks: Chunks, request: Option<Arc<RequestSummary>>) -> Self {
        let state = (Pieces::new(chunks), request);
        Self::new(try_unfold(state, |(mut pieces, request)| async move {
            match pieces.next().await.and_then(|piece| piece.map(Buffer::into_shared).transpose()) {
                Ok(piece) => Ok(piece.map(|piece| (piece.into(), (pieces, request)))),
                Err(error) => Err(host::explain(error.with_request(request))),
            }
        }))
    }
}

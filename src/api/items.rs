//! Streams for Rust callers.

use std::future::poll_fn;
use std::marker::PhantomData;
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use futures_core::{FusedStream, Stream};
use serde::de::DeserializeOwned;

use super::caller::RustCaller;
use crate::platform::Local;
use crate::stream::parse::{FIELD_END, SAME};
use crate::stream::{Format, Pieces, Source};
use crate::{BoxFuture, Error, Response, Result};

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
        serde_json::from_str(&self.data)
            .map_err(|error| Error::unexpected_json("The event", &error))
    }
}

/// A [`Stream`] of events, values or chunks. It reads only when polled and ends after an error.
/// Dropping it closes the connection.
#[must_use = "a stream does nothing until it is polled"]
pub struct Items<T>(Option<Local<Step<T>>>);

/// Resolves to the next item and the step after it.
struct Step<T>(BoxFuture<'static, Result<Yielded<T>>>);
type Yielded<T> = Option<(T, Step<T>)>;

trait Producer: 'static {
    type Item;
    async fn produce(&mut self) -> Result<Option<Self::Item>>;
}

fn step<P: Producer>(mut producer: Box<P>) -> Step<P::Item> {
    Step(Box::pin(async move { Ok(producer.produce().await?.map(|item| (item, step(producer)))) }))
}

impl<T> Items<T> {
    fn new(producer: impl Producer<Item = T>) -> Self {
        Self(Some(Local::new(step(Box::new(producer)))))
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
        let Some(current) = &mut self.0 else { return Poll::Ready(None) };
        let outcome = match current.get_mut() {
            Ok(step) => ready!(step.0.as_mut().poll(context)),
            Err(error) => Err(error),
        };
        self.0 = None;
        Poll::Ready(outcome.transpose().map(|outcome| {
            let (item, next) = outcome?;
            self.0 = Some(Local::new(next));
            Ok(item)
        }))
    }
}

impl<T> FusedStream for Items<T> {
    fn is_terminated(&self) -> bool {
        self.0.is_none()
    }
}

/// Hands out a source's records field by field.
struct Records {
    source: Source<RustCaller>,
    batch: Vec<u8>,
    position: usize,
}

impl Records {
    fn new(caller: RustCaller, format: Format) -> Self {
        Self { source: Source::new(caller, format), batch: Vec::new(), position: 0 }
    }

    /// Whether there is a record to take.
    async fn fill(&mut self) -> Result<bool> {
        if self.position >= self.batch.len() || self.source.call.cancel.latch.is_set() {
            self.batch = self.source.next().await?;
            self.position = 0;
        }
        Ok(!self.batch.is_empty())
    }

    fn field(&mut self) -> std::borrow::Cow<'_, str> {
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

struct Events {
    records: Records,
    name: String,
    id: String,
}

impl Producer for Events {
    type Item = Event;

    async fn produce(&mut self) -> Result<Option<Event>> {
        let Self { records, name, id } = self;
        Ok(records.fill().await?.then(|| Event {
            event: records.repeating_field(name),
            data: records.field().into(),
            id: records.repeating_field(id),
        }))
    }
}

impl Items<Event> {
    pub(super) fn events(caller: RustCaller) -> Self {
        Self::new(Events {
            records: Records::new(caller, Format::Events),
            name: String::new(),
            id: String::new(),
        })
    }
}

struct Lines<T> {
    records: Records,
    line: u64,
    item: PhantomData<T>,
}

impl<T: DeserializeOwned + 'static> Producer for Lines<T> {
    type Item = T;

    async fn produce(&mut self) -> Result<Option<T>> {
        while self.records.fill().await? {
            self.line += 1;
            let line = self.records.field();
            if line.is_empty() {
                continue;
            }
            match serde_json::from_str(&line) {
                Ok(value) => return Ok(Some(value)),
                Err(error) => {
                    let subject = format!("Line {}", self.line);
                    self.records
                        .source
                        .stop(Error::unexpected_json(&subject, &error).with_line(self.line));
                    self.records.batch.clear();
                }
            }
        }
        Ok(None)
    }
}

impl<T: DeserializeOwned + 'static> Items<T> {
    pub(super) fn ndjson(caller: RustCaller) -> Self {
        Self::new(Lines {
            records: Records::new(caller, Format::Ndjson),
            line: 0,
            item: PhantomData,
        })
    }
}

impl Producer for Pieces {
    type Item = Vec<u8>;

    async fn produce(&mut self) -> Result<Option<Vec<u8>>> {
        let piece = self.next().await?;
        Ok(Some(piece).filter(|piece| !piece.is_empty()))
    }
}

impl Items<Vec<u8>> {
    pub(crate) fn chunks(response: Response) -> Self {
        Self::new(Pieces::open(response))
    }
}

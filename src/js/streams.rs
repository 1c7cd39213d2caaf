//! Feeds the async iterators `events()` and `ndjson()`, a batch at a time.

use std::pin::pin;

use js_sys::{Array, JsString};
use wasm_bindgen::prelude::*;

use super::call::{CallKind, JsCall};
use super::client::FarFetch;
use super::response::parse_text;
use super::state::CallState;
use super::task::Task;
use crate::host::web::promise::settle;
use crate::host::web::text::decode_utf8;
use crate::host::{Buffer, Thrown};
use crate::stream::{Format, RecordStream};
use crate::{Error, ErrorKind, Result};

#[wasm_bindgen]
extern "C" {
    /// The iterator's side of a stream.
    pub type BatchSink;
    /// Resolves when the reader wants a batch.
    #[wasm_bindgen(method)]
    fn demand(this: &BatchSink) -> JsValue;
    /// NDJSON values come as an array. Events come as the text of the parser's records, which is
    /// quicker to slice than to pass one by one.
    #[wasm_bindgen(method)]
    fn deliver(this: &BatchSink, batch: &JsValue);
    /// An abort or a timeout has voided the rest of the last batch.
    #[wasm_bindgen(method)]
    fn discard(this: &BatchSink);
    /// Whether the reader has left its loop.
    #[wasm_bindgen(method, getter = isLeft)]
    fn is_left(this: &BatchSink) -> bool;
}

#[wasm_bindgen]
impl FarFetch {
    /// Feeds `sink` with events, or else with the values of NDJSON. It ends when the stream does.
    pub fn stream(self, state: CallState, sink: BatchSink, is_events: bool) -> Task {
        open(self, state, sink, if is_events { Format::Events } else { Format::Ndjson })
    }
}

/// The task lasts as long as the stream, so an abort closes the connection even while nobody reads.
pub(super) fn open(client: FarFetch, state: CallState, sink: BatchSink, format: Format) -> Task {
    let source = RecordStream::new(JsCall::new(client, state, CallKind::Stream), format);
    let mut batches = Box::new(Batches { source, format, line: 0 });
    Task::nested(batches.source.call.cancellation.cancel.clone(), async move {
        match batches.serve(&sink).await {
            Err(error) if !sink.is_left() => Err(batches.source.call.fail(error).await),
            _ => Ok(JsValue::UNDEFINED),
        }
    })
}

struct Batches {
    source: RecordStream<JsCall>,
    format: Format,
    line: u64,
}

impl Batches {
    async fn serve(&mut self, sink: &BatchSink) -> Result<()> {
        let cancel = self.source.call.cancellation.cancel.clone();
        loop {
            let records = self.source.next().await?;
            if records.is_empty() {
                return Ok(());
            }
            let passing_on = pin!(async {
                sink.deliver(&self.unpack(records).await?);
                settle(Ok(sink.demand()), ErrorKind::Usage).await
            });
            if cancel
                .interrupt(passing_on)
                .await
                .inspect_err(|error| cancel.cancel(error.clone()))
                .is_err()
            {
                sink.discard();
            }
        }
    }

    async fn unpack(&mut self, records: Vec<u8>) -> Result<JsValue> {
        // The decoder would take this for a byte order mark, but here it is text.
        let start = if records.starts_with("\u{FEFF}".as_bytes()) { "\u{FEFF}" } else { "" };
        let text = JsString::from(start).concat(&decode_utf8(&Buffer::from(records), false)?.0);
        Ok(match self.format {
            Format::Events => text.into(),
            Format::Ndjson => self.parse_lines(&text).await.into(),
        })
    }

    /// The values up to the first bad line, whose error comes in place of the next batch.
    async fn parse_lines(&mut self, text: &JsString) -> Array {
        let response = self.source.response.as_ref();
        let parser = response.and_then(|response| {
            let parser = self.source.call.caller.parsers.find(&response.media_type, true)?;
            Some((parser.clone(), response.head.raw().clone()))
        });
        let (lines, values) = (text.split("\r"), Array::new());
        lines.pop();
        for line in lines.iter() {
            self.line += 1;
            let parsed = match &parser {
                _ if line.is_falsy() => continue,
                Some((parser, response)) => parser.call(&[&line, response]).await,
                None => parse_text(line.unchecked_ref()).map_err(|complaint| {
                    Error::new(ErrorKind::Decode, format!("Line {} is not valid JSON", self.line))
                        .with_thrown(Some(Thrown::new(complaint, false)))
                }),
            };
            match parsed {
                Ok(value) => _ = values.push(&value),
                Err(error) => {
                    self.source.stop(error.with_line(self.line));
                    break;
                }
            }
        }
        values
    }
}

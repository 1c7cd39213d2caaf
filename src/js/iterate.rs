//! Feeds the async iterators `events()` and `ndjson()`, a batch at a time.

use std::pin::pin;

use wasm_bindgen::prelude::*;

use super::caller::JsCaller;
use super::handle::{allow_abort, deferred};
use crate::encoding::text::decode_utf8;
use crate::platform::{
    Callback, Latch, Value, global, ignore, list, name, number_text, push, spawn,
};
use crate::route::Reading;
use crate::stream::{Format, Source};
use crate::{Error, ErrorKind, Result};

/// Opens the stream that `state` describes, and keeps on it:
/// - `batch`, a promise of the next items, or of `undefined` at the end. NDJSON values come as an
///   array, and events as the text of the parser's records, which is quicker to slice than to split.
/// - `pull()`, which starts the reading of `batch`.
/// - `abort()`, which closes the connection. With `isLeft` set, the stream ends without an error.
/// - `isStale`, once an abort or a timeout has voided the rest of the last batch.
#[wasm_bindgen(js_name = openStream)]
pub fn open(state: JsValue, is_events: bool) {
    let format = if is_events { Format::Events } else { Format::Ndjson };
    let source = Source::new(JsCaller::new(&state, Reading::Stream), format);
    spawn(Box::pin(serve(state, Batches { source, format, line: 0 })));
}

/// A task, so that an abort closes the connection at once even while nobody is reading.
async fn serve(state: JsValue, mut batches: Batches) {
    let cancelled = batches.source.call.cancel.latch.clone();
    let _abort = allow_abort(&state, &cancelled);
    loop {
        let (promise, settle) = deferred();
        let demand = Latch::default();
        let asked = demand.clone();
        let pull = Callback::new(move |_, _| {
            asked.open();
            JsValue::UNDEFINED
        });
        state.set("batch", &promise);
        state.set("pull", pull.function());
        if cancelled.interrupt(pin!(demand)).await.is_err() {
            state.set("isStale", true);
            // Nobody may ever ask for it.
            ignore(&promise);
        }
        let mut batch = batches.source.next().await.and_then(|records| batches.unpack(records));
        if state.is_on("isLeft") {
            batch = Ok(JsValue::UNDEFINED);
        }
        let is_last = !batch.as_ref().is_ok_and(Value::exists);
        settle(batch);
        if is_last {
            return;
        }
    }
}

struct Batches {
    source: Source<JsCaller>,
    format: Format,
    line: u64,
}

impl Batches {
    fn unpack(&mut self, records: Vec<u8>) -> Result<JsValue> {
        if records.is_empty() {
            return Ok(JsValue::UNDEFINED);
        }
        let text = decode_utf8(&records)?;
        match self.format {
            Format::Events => Ok(text),
            Format::Ndjson => self.parse_lines(&text),
        }
    }

    /// The values up to the first bad line, whose error comes with the next batch.
    fn parse_lines(&mut self, text: &JsValue) -> Result<JsValue> {
        let lines = text.try_call("split", list![name("\r")])?;
        lines.call("pop", list![]);
        let (values, json) = (list![], global("JSON"));
        for line in &lines.items()? {
            self.line += 1;
            if line.is_falsy() {
                continue;
            }
            match json.try_call("parse", list![line]) {
                Ok(value) => push(&values, &value),
                Err(error) => {
                    let parts = ["Line ", &number_text(self.line as f64), " is not valid JSON"];
                    self.source.stop(
                        Error::compose(ErrorKind::Decode, &parts)
                            .because(&error)
                            .with_line(self.line),
                    );
                    break;
                }
            }
        }
        Ok(values)
    }
}

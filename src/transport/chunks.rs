//! A response's body, chunk by chunk.

use std::pin::Pin;
use std::task::{Context, Poll, ready};

use wasm_bindgen::JsValue;

use super::stand_in;
use crate::platform::{NULL, Value, Wait, ignore, list, wait};
use crate::{Error, ErrorKind, Result};

/// Dropping it before the end cancels the body.
pub(crate) struct Chunks {
    /// A stream's reader, or `undefined` after the end.
    reader: JsValue,
    reading: Option<Wait>,
}

impl Chunks {
    /// A body that cannot be opened fails its first read.
    pub(crate) fn open(raw: &JsValue) -> Self {
        let body = raw.get("body");
        let mut chunks = Self { reader: JsValue::UNDEFINED, reading: None };
        if body == *NULL {
            return chunks;
        }
        if cfg!(feature = "js") && !body.can("getReader") {
            chunks.reader = stand_in::reader(raw, &body);
        } else {
            match body.try_call("getReader", list![]) {
                Ok(reader) => chunks.reader = reader,
                failed => chunks.reading = Some(Wait::ready(failed)),
            }
        }
        chunks
    }

    pub(super) fn is_open(&self) -> bool {
        !self.reader.is_undefined()
    }

    /// The next `Uint8Array`; `undefined` at the end.
    pub(crate) fn poll_next(&mut self, context: &mut Context) -> Poll<Result<JsValue>> {
        if self.reading.is_none() && !self.is_open() {
            return Poll::Ready(Ok(JsValue::UNDEFINED));
        }
        let start = || wait(self.reader.try_call("read", list![]), ErrorKind::Network);
        let read = ready!(Pin::new(self.reading.get_or_insert_with(start)).poll(context));
        self.reading = None;
        Poll::Ready(read.and_then(|read| self.unwrap_chunk(&read)))
    }

    fn unwrap_chunk(&mut self, read: &JsValue) -> Result<JsValue> {
        if read.is_undefined() || read.is_on("done") {
            self.reader = JsValue::UNDEFINED;
            return Ok(JsValue::UNDEFINED);
        }
        let chunk = read.get("value");
        if chunk.number_at("BYTES_PER_ELEMENT") != 1.0 {
            return Err(Error::wrong_return("fetch", "a body of bytes"));
        }
        Ok(chunk)
    }
}

impl Drop for Chunks {
    fn drop(&mut self) {
        if self.is_open() {
            ignore(&self.reader.call("cancel", list![]));
        }
    }
}

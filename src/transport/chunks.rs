//! A response's body, chunk by chunk.

use wasm_bindgen::JsValue;

use super::stand_in;
use crate::platform::{Value, Wait, ignore, list, wait};
use crate::{Error, ErrorKind, Result};

/// A stream's reader, or `undefined` after the end. Dropping it before then cancels the body.
pub(crate) struct Chunks(JsValue);

impl Chunks {
    pub(crate) fn open(raw: &JsValue) -> Result<Self> {
        let body = raw.get("body");
        if body.is_null() {
            Ok(Self(JsValue::UNDEFINED))
        } else if cfg!(feature = "js") && !body.can("getReader") {
            Ok(Self(stand_in::reader(raw, &body)))
        } else {
            body.try_call("getReader", list![]).map(Self)
        }
    }

    /// Starts to read. [`chunk`](Self::chunk) takes the outcome.
    pub(crate) fn read(&self) -> Wait {
        match self.0.is_undefined() {
            true => Wait::nothing(),
            false => wait(self.0.try_call("read", list![]), ErrorKind::Network),
        }
    }

    /// The `Uint8Array` that was read; `None` at the end.
    pub(crate) fn chunk(&mut self, read: Result<JsValue>) -> Result<Option<JsValue>> {
        let read = read?;
        if read.is_undefined() || read.is_on("done") {
            self.0 = JsValue::UNDEFINED;
            return Ok(None);
        }
        let chunk = read.get("value");
        if chunk.number_at("BYTES_PER_ELEMENT") != 1.0 {
            return Err(Error::wrong_return("fetch", "a body of bytes"));
        }
        Ok(Some(chunk))
    }
}

impl Drop for Chunks {
    fn drop(&mut self) {
        if !self.0.is_undefined() {
            ignore(&self.0.call("cancel", list![]));
        }
    }
}

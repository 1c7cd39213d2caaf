//! A response's body, chunk by chunk.

use wasm_bindgen::JsValue;

use crate::platform::{Value, Wait, construct, global, ignore, list, try_call_global, wait};
use crate::{Error, ErrorKind, Result};

/// Dropping it before the end cancels the body.
pub(crate) struct Chunks(Source);

enum Source {
    /// A stream reader or an async iterator, and the names of its methods.
    Reader {
        reader: JsValue,
        read: &'static str,
        cancel: &'static str,
    },
    /// A stand-in with no stream, which can only give all at once.
    Whole(JsValue),
    Ended,
}

impl Chunks {
    pub(crate) fn open(raw: &JsValue) -> Result<Self> {
        let body = raw.get("body");
        if body.is_null() {
            return Ok(Self(Source::Ended));
        }
        if body.can("getReader") {
            let reader = body.try_call("getReader", list![])?;
            return Ok(Self(Source::Reader { reader, read: "read", cancel: "cancel" }));
        }
        // node-fetch has Node streams.
        let iterate = body.try_get(&global("Symbol").get("asyncIterator")).unwrap_or_default();
        Ok(Self(match iterate.apply(&body, list![]) {
            Ok(reader) => Source::Reader { reader, read: "next", cancel: "return" },
            Err(_) => Source::Whole(raw.clone()),
        }))
    }

    /// The next `Uint8Array`.
    pub(crate) async fn next(&mut self) -> Result<Option<JsValue>> {
        let (step, method) = self.step();
        let step = step.await;
        self.finish_step(step, method)
    }

    fn step(&self) -> (Wait, &'static str) {
        let (target, method) = match &self.0 {
            Source::Reader { reader, read, .. } => (reader, *read),
            Source::Whole(raw) => {
                let methods = ["arrayBuffer", "text", "json"].into_iter();
                (raw, { methods }.find(|method| raw.can(method)).unwrap_or(""))
            }
            Source::Ended => return (Wait::ready(Ok(JsValue::UNDEFINED)), ""),
        };
        let returned = if method.is_empty() {
            Ok(JsValue::UNDEFINED)
        } else {
            target.try_call(method, list![])
        };
        (wait(returned, ErrorKind::Network), method)
    }

    fn finish_step(&mut self, step: Result<JsValue>, method: &str) -> Result<Option<JsValue>> {
        let source = std::mem::replace(&mut self.0, Source::Ended);
        let step = step?;
        let chunk = match method {
            "" => return Ok(None),
            "arrayBuffer" => construct("Uint8Array", list![&step])?,
            "text" => step,
            "json" => try_call_global("JSON", "stringify", list![&step])?,
            _ if step.is_on("done") => return Ok(None),
            _ => {
                self.0 = source;
                step.get("value")
            }
        };
        if let Some(text) = chunk.as_string() {
            return Ok(Some(js_sys::Uint8Array::from(text.as_bytes()).into()));
        }
        if chunk.number_at("BYTES_PER_ELEMENT") != 1.0 {
            return Err(Error::compose(
                ErrorKind::Callback,
                &["A response's body must yield bytes"],
            ));
        }
        Ok(Some(chunk))
    }
}

impl Drop for Chunks {
    fn drop(&mut self) {
        if let Source::Reader { reader, cancel, .. } = &self.0 {
            ignore(&reader.call(cancel, list![]));
        }
    }
}

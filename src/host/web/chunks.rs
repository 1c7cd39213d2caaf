//! Reads a body chunk by chunk: a web stream, node-fetch's Node stream, or a mock with no stream.

use js_sys::{Function, JSON, Symbol};
use wasm_bindgen::prelude::*;

use super::error::{OrThrown, wrong_return};
use super::inspect::get;
use super::promise::{ignore, settle};
use crate::platform::web::body::is_web_stream;
use crate::platform::web::{Bytes, RawResponse};
use crate::{ErrorKind, Result};

#[wasm_bindgen]
extern "C" {
    type Stream;
    #[wasm_bindgen(catch, method, js_name = getReader)]
    fn get_reader(this: &Stream) -> Result<StreamReader, JsValue>;

    /// A stream, or its reader.
    pub(crate) type Cancellable;
    #[wasm_bindgen(catch, method)]
    pub(crate) fn cancel(this: &Cancellable) -> Result<JsValue, JsValue>;

    #[wasm_bindgen(extends = Cancellable)]
    type StreamReader;
    #[wasm_bindgen(catch, method)]
    fn read(this: &StreamReader) -> Result<JsValue, JsValue>;

    type AsyncIterator;
    #[wasm_bindgen(catch, method)]
    fn next(this: &AsyncIterator) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, js_name = return)]
    fn leave(this: &AsyncIterator) -> Result<JsValue, JsValue>;

    type Step;
    #[wasm_bindgen(catch, method, getter)]
    fn done(this: &Step) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter)]
    fn value(this: &Step) -> Result<Chunk, JsValue>;

    type Chunk;
    #[wasm_bindgen(catch, method, getter = BYTES_PER_ELEMENT)]
    fn element_size(this: &Chunk) -> Result<JsValue, JsValue>;
}

/// Dropping it before the end cancels the body.
pub(super) struct ChunkReader(Source);

enum Source {
    Stream(StreamReader),
    Iterator(AsyncIterator),
    /// A response that can only give its whole body.
    Whole(RawResponse),
    Ended,
}

impl ChunkReader {
    pub(super) fn of_response(raw: &RawResponse) -> Result<Self> {
        let body = raw.body().unwrap_or_default();
        if body.is_null() {
            return Ok(Self(Source::Ended));
        }
        Ok(Self::of_stream(&body)?.unwrap_or_else(|| Self(Source::Whole(raw.clone()))))
    }

    /// `None` if `body` is no stream.
    pub(super) fn of_stream(body: &JsValue) -> Result<Option<Self>> {
        if is_web_stream(body) {
            return Ok(Some(Self(Source::Stream(
                body.unchecked_ref::<Stream>().get_reader().or_usage()?,
            ))));
        }
        let iterate = get(body, &Symbol::async_iterator()).ok();
        let Some(iterate) = iterate.and_then(|iterate| iterate.dyn_into::<Function>().ok()) else {
            return Ok(None);
        };
        Ok(Some(Self(Source::Iterator(iterate.call0(body).or_usage()?.unchecked_into()))))
    }

    pub(super) async fn next(&mut self) -> Result<Option<Bytes>> {
        let step = match &self.0 {
            Source::Stream(reader) => reader.read(),
            Source::Iterator(iterator) => iterator.next(),
            Source::Whole(raw) => {
                let bytes = read_whole(raw).await;
                self.0 = Source::Ended;
                return bytes;
            }
            Source::Ended => return Ok(None),
        };
        let step: Step = settle(step, ErrorKind::Network).await?.unchecked_into();
        if step.done().map_or(true, |done| done.is_truthy()) {
            self.0 = Source::Ended;
            return Ok(None);
        }
        let chunk = step.value().or_kind(ErrorKind::Network)?;
        if chunk.element_size().is_ok_and(|size| size == 1) {
            return Ok(Some(Bytes::new(chunk.unchecked_into())));
        }
        // A Node stream with an encoding gives text.
        let text = chunk.as_string().filter(|_| matches!(self.0, Source::Iterator(_)));
        text.map(|text| Some(text.into_bytes().into()))
            .ok_or_else(|| wrong_return("fetch", "a body of bytes"))
    }
}

impl Drop for ChunkReader {
    fn drop(&mut self) {
        match &self.0 {
            Source::Stream(reader) => ignore(reader.cancel()),
            Source::Iterator(iterator) => ignore(iterator.leave()),
            Source::Whole(_) | Source::Ended => {}
        }
    }
}

async fn read_whole(raw: &RawResponse) -> Result<Option<Bytes>> {
    let function = |read: Result<JsValue, JsValue>| read.ok()?.dyn_into::<Function>().ok();
    let direct = function(raw.array_buffer_method()).or_else(|| function(raw.text_method()));
    let is_json = direct.is_none();
    let Some(read) = direct.or_else(|| function(raw.json_method())) else { return Ok(None) };
    let mut content = settle(read.call0(raw), ErrorKind::Network).await?;
    if is_json {
        content = JSON::stringify(&content).map(JsValue::from).unwrap_or_default();
    }
    match content.as_string() {
        Some(text) => Ok(Some(text.into_bytes().into())),
        None => Ok(Some(Bytes::allocate(&content)?)),
    }
}

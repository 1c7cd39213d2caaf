//! Reads a body chunk by chunk: a web stream, node-fetch's Node stream, or a mock with no stream.

use std::task::{Context, Poll, ready};

use futures_util::FutureExt;
use js_sys::{Function, JSON, Symbol};
use wasm_bindgen::prelude::*;

use super::body::{is_one_shot, is_web_stream};
use super::buffer::Buffer;
use super::error::{OrThrown, wrong_return};
use super::head::RawResponse;
use super::promise::{Settling, ignore, settle};
use super::value::{get, method};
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

    type IteratorResult;
    #[wasm_bindgen(catch, method, getter)]
    fn done(this: &IteratorResult) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter)]
    fn value(this: &IteratorResult) -> Result<Chunk, JsValue>;

    type Chunk;
    #[wasm_bindgen(catch, method, getter = BYTES_PER_ELEMENT)]
    fn element_size(this: &Chunk) -> Result<JsValue, JsValue>;
}

/// Dropping it before the end cancels the body.
pub(super) struct ChunkReader {
    source: ReadBy,
    /// The read that is under way.
    step: Option<Settling>,
}

enum ReadBy {
    Stream(StreamReader),
    Iterator(AsyncIterator),
    /// A response that can only give its whole body, by this method.
    Whole {
        raw: RawResponse,
        read: Function,
        is_json: bool,
    },
    Ended,
}

impl ChunkReader {
    pub(super) fn of_response(raw: &RawResponse) -> Result<Self> {
        let body = raw.body().unwrap_or_default();
        if let Some(reader) = Self::of_stream(&body)? {
            return Ok(reader);
        }
        let direct = method(raw, "arrayBuffer").or_else(|| method(raw, "text"));
        let is_json = direct.is_none();
        let source = match direct.or_else(|| method(raw, "json")) {
            Some(read) if !body.is_null() => ReadBy::Whole { raw: raw.clone(), read, is_json },
            _ => ReadBy::Ended,
        };
        Ok(Self { source, step: None })
    }

    /// `None` if `body` is no stream.
    pub(super) fn of_stream(body: &JsValue) -> Result<Option<Self>> {
        let source = if is_web_stream(body) {
            ReadBy::Stream(body.unchecked_ref::<Stream>().get_reader().or_usage()?)
        } else if is_one_shot(body) {
            let iterate: Function = get(body, &Symbol::async_iterator())?.unchecked_into();
            ReadBy::Iterator(iterate.call0(body).or_usage()?.unchecked_into())
        } else {
            return Ok(None);
        };
        Ok(Some(Self { source, step: None }))
    }

    pub(super) fn poll_next(&mut self, context: &mut Context) -> Poll<Result<Option<Buffer>>> {
        let step = match &mut self.step {
            Some(step) => step,
            none => none.insert(settle(
                match &self.source {
                    ReadBy::Stream(reader) => reader.read(),
                    ReadBy::Iterator(iterator) => iterator.next(),
                    ReadBy::Whole { raw, read, .. } => read.call0(raw),
                    ReadBy::Ended => return Poll::Ready(Ok(None)),
                },
                ErrorKind::Network,
            )),
        };
        let step = ready!(step.poll_unpin(context));
        self.step = None;
        Poll::Ready(self.chunk_in(step?))
    }

    fn chunk_in(&mut self, step: JsValue) -> Result<Option<Buffer>> {
        if let ReadBy::Whole { is_json, .. } = self.source {
            self.source = ReadBy::Ended;
            let content = if is_json {
                JSON::stringify(&step).map(Into::into).unwrap_or_default()
            } else {
                step
            };
            return Ok(Some(text_in(&content).map_or_else(|| Buffer::allocate(&content), Ok)?));
        }
        let step: IteratorResult = step.unchecked_into();
        if step.done().map_or(true, |done| done.is_truthy()) {
            self.source = ReadBy::Ended;
            return Ok(None);
        }
        let chunk = step.value().or_kind(ErrorKind::Network)?;
        if chunk.element_size().is_ok_and(|size| size == 1) {
            return Ok(Some(Buffer::new(chunk.unchecked_into())));
        }
        // A Node stream with an encoding gives text.
        let text = text_in(&chunk).filter(|_| matches!(self.source, ReadBy::Iterator(_)));
        text.map(Some).ok_or_else(|| wrong_return("fetch", "a body of bytes"))
    }
}

fn text_in(value: &JsValue) -> Option<Buffer> {
    Some(value.as_string()?.into_bytes().into())
}

impl Drop for ChunkReader {
    fn drop(&mut self) {
        match &self.source {
            ReadBy::Stream(reader) => ignore(reader.cancel()),
            ReadBy::Iterator(iterator) => ignore(iterator.leave()),
            ReadBy::Whole { .. } | ReadBy::Ended => {}
        }
    }
}

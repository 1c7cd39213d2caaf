//! A body that has not been read.

use std::cell::{Cell, OnceCell};
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll, ready};

use futures_core::Stream;
use wasm_bindgen::prelude::*;
use web_sys::AbortController;

use super::buffer::Buffer;
use super::chunks::{Cancellable, ChunkReader};
use super::error::wrong_return;
use super::head::{RawResponse, ResponseHead};
use super::promise::ignore;
use super::value::defined;
use crate::message::{Chunks, ResponseBody};
use crate::sync::Portable;
use crate::{Error, Response, Result};

/// The body of one of the platform's responses. Dropping it closes the connection, unless it was
/// released.
pub(crate) struct FetchBody {
    raw: RawResponse,
    /// A response that middleware made, or that was shared, has none.
    controller: Option<AbortController>,
    /// If the body is a stream of our own, the error that ended it. It keeps its kind that way.
    pub(super) failure: Option<Rc<OnceCell<Error>>>,
    is_released: Cell<bool>,
}

impl FetchBody {
    pub(super) fn unread(
        raw: RawResponse,
        controller: Option<AbortController>,
        failure: Option<Rc<OnceCell<Error>>>,
    ) -> ResponseBody {
        let body = Self { raw, controller, failure, is_released: Cell::new(false) };
        ResponseBody::Unread(Portable::new(body))
    }

    /// That of `response`, if nothing has taken it.
    pub(crate) fn of(response: &Response) -> Option<&Self> {
        let ResponseBody::Unread(body) = &response.body else { return None };
        Some(body)
    }

    pub(crate) fn controller(&self) -> Option<&AbortController> {
        self.controller.as_ref()
    }

    /// Whether it is a stream of our own.
    #[cfg(feature = "js-core")]
    pub(crate) fn is_piped(&self) -> bool {
        self.failure.is_some()
    }

    /// Hands over the duty to read or cancel the body.
    pub(super) fn release(&self) {
        self.is_released.set(true);
    }
}

pub(crate) type UnreadBody = Portable<FetchBody>;

impl UnreadBody {
    /// Whether there is not even an empty body, as after a `HEAD` or a 204.
    pub(crate) fn is_absent(&self) -> bool {
        self.raw.body().is_ok_and(|body| body.is_null())
    }

    pub(crate) fn into_chunks(self) -> Chunks {
        Box::pin(BodyChunks { reader: None, body: self })
    }
}

/// The reader is dropped first, so that its cancellation comes before the abort.
struct BodyChunks {
    /// Made when the first chunk is asked for, since it locks the body.
    reader: Option<ChunkReader>,
    body: UnreadBody,
}

impl BodyChunks {
    fn poll_chunk(&mut self, context: &mut Context) -> Poll<Result<Option<Buffer>>> {
        match &mut self.reader {
            Some(reader) => reader.poll_next(context),
            none => none.insert(ChunkReader::of_response(&self.body.raw)?).poll_next(context),
        }
    }
}

impl Stream for BodyChunks {
    type Item = Result<Buffer>;

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context) -> Poll<Option<Result<Buffer>>> {
        let chunk = match ready!(self.poll_chunk(context)) {
            Ok(chunk) => chunk,
            Err(error) => {
                let own = self.body.failure.as_ref().and_then(|failure| failure.get().cloned());
                return Poll::Ready(Some(Err(own.unwrap_or(error))));
            }
        };
        if chunk.is_none() {
            self.body.release();
        }
        Poll::Ready(chunk.map(Ok))
    }
}

impl Drop for FetchBody {
    fn drop(&mut self) {
        if self.is_released.get() {
            return;
        }
        if let Some(body) = defined(self.raw.body()) {
            ignore(body.unchecked_ref::<Cancellable>().cancel());
        }
        if let Some(controller) = &self.controller {
            controller.abort();
        }
    }
}

/// What `source`, such as `fetch`, answered with.
pub(crate) fn adopt(
    raw: JsValue,
    controller: Option<AbortController>,
    source: &str,
) -> Result<Response> {
    let raw: RawResponse = raw.unchecked_into();
    let is_ok = || raw.ok().is_ok_and(|is_ok| is_ok.is_truthy());
    let status = raw.status().ok().and_then(|status| status.as_f64());
    let status = status.or_else(|| is_ok().then_some(200.0));
    let status = status.ok_or_else(|| wrong_return(source, "a Response"))?;
    Ok(from_raw(status as u16, raw, controller))
}

pub(crate) fn from_raw(
    status: u16,
    raw: RawResponse,
    controller: Option<AbortController>,
) -> Response {
    let head = ResponseHead::new(raw.clone());
    Response::from_parts(status, head, FetchBody::unread(raw, controller, None))
}

//! A body that has not been read.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use futures_util::{TryStreamExt, stream};
use wasm_bindgen::prelude::*;
use web_sys::AbortController;

use super::chunks::ChunkReader;
use super::error::{OrThrown, wrong_return};
use super::expose::expose;
use super::head::{Head, RawResponse};
use super::promise::ignore;
use super::rebuild::rebuild;
use super::threading::Portable;
use super::value::present;
use crate::model::{Body, Chunks, Spawner};
use crate::{Error, Response, Result};

#[wasm_bindgen]
extern "C" {
    /// A stream, or its reader.
    pub(crate) type Cancellable;
    #[wasm_bindgen(catch, method)]
    pub(crate) fn cancel(this: &Cancellable) -> Result<JsValue, JsValue>;
}

/// Dropping it closes the connection, unless it was released.
pub(crate) struct Wire(Portable<State>);

struct State {
    raw: RawResponse,
    /// A response that middleware made, or that was shared, has none.
    controller: Option<AbortController>,
    /// If the body is a stream of our own, the error that ended it. It keeps its kind that way.
    failure: Option<Rc<OnceCell<Error>>>,
    is_released: Cell<bool>,
}

impl Wire {
    pub(super) fn new(
        raw: RawResponse,
        controller: Option<AbortController>,
        failure: Option<Rc<OnceCell<Error>>>,
    ) -> Self {
        Self(Portable::new(State { raw, controller, failure, is_released: Cell::new(false) }))
    }

    pub(crate) fn controller(&self) -> Option<&AbortController> {
        self.0.controller.as_ref()
    }

    pub(crate) fn is_absent(&self) -> bool {
        self.0.raw.body().is_ok_and(|body| body.is_null())
    }

    /// Hands over the duty to read or cancel the body.
    pub(crate) fn release(&self) {
        self.0.is_released.set(true);
    }

    pub(crate) fn into_chunks(self) -> Chunks {
        let failure = self.0.failure.clone();
        // The reader is dropped first, so that its cancellation comes before the abort.
        let chunks = stream::try_unfold((None, self), |(reader, wire)| async {
            let mut open =
                (reader.map_or_else(|| ChunkReader::of_response(&wire.0.raw), Ok)?, wire);
            let chunk = open.0.next().await?;
            if chunk.is_none() {
                open.1.release();
            }
            Ok(chunk.map(|chunk| (chunk, (Some(open.0), open.1))))
        });
        Box::pin(chunks.map_err(move |error| {
            failure.as_ref().and_then(|failure| failure.get().cloned()).unwrap_or(error)
        }))
    }
}

impl Drop for State {
    fn drop(&mut self) {
        if self.is_released.get() {
            return;
        }
        if let Some(body) = present(self.raw.body()) {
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
    Response::from_parts(
        status,
        Head::new(raw.clone()),
        Body::Wire(Wire::new(raw, controller, None)),
    )
}

pub(crate) async fn prepare_to_duplicate(response: &mut Response, spawner: Spawner) -> Result<()> {
    if matches!(response.body, Body::Piped(_)) { expose(response, spawner) } else { Ok(()) }
}

/// An independent copy. Neither can abort the other's body afterwards.
pub(crate) fn duplicate(response: &mut Response) -> Result<Response> {
    let Body::Wire(wire) = &response.body else {
        let mut copy = response.view();
        copy.head = Head::new(rebuild(response));
        return Ok(copy);
    };
    let (raw, failure) = (wire.0.raw.clone(), wire.0.failure.clone());
    let clone = web_sys::Response::clone(raw.unchecked_ref()).or_usage()?;
    let clone: RawResponse = clone.unchecked_into();
    wire.release();
    response.body = Body::Wire(Wire::new(raw, None, failure.clone()));
    let mut copy = response.with_body(Body::Wire(Wire::new(clone.clone(), None, failure)));
    copy.head = Head::new(clone);
    Ok(copy)
}

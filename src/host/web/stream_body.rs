//! A Rust caller's stream as a body for `fetch`.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use web_sys::AbortController;

use super::body::RequestBody;
use super::readable::Readable;
use crate::message::OneShot;
use crate::pipeline::Spawner;
use crate::{Error, ErrorKind, Response, Result};

pub(crate) fn stream_body(source: OneShot, spawner: Spawner) -> Result<(RequestBody, StreamWatch)> {
    let Readable { stream, controller, failure } = Readable::new(source.read(), spawner)?;
    Ok((stream.into(), StreamWatch { controller, failure, is_answered: Cell::new(false) }))
}

/// `fetch` calls any failure of its body a network error. This knows better.
pub(crate) struct StreamWatch {
    controller: AbortController,
    failure: Rc<OnceCell<Error>>,
    /// Node may still be sending then.
    is_answered: Cell<bool>,
}

impl StreamWatch {
    /// `label` names the request.
    pub(crate) async fn over(
        &self,
        label: String,
        sending: impl Future<Output = Result<Response>>,
    ) -> Result<Response> {
        let outcome = sending.await;
        // Any other kind says only that the reader has left.
        if let Some(own) = self.failure.get().filter(|error| error.kind() == ErrorKind::Usage) {
            return Err(own.clone());
        }
        self.is_answered.set(outcome.is_ok());
        outcome.map_err(|error| explain(error, &label))
    }
}

/// Lets go of the caller's stream, which would else wait for the garbage collector.
impl Drop for StreamWatch {
    fn drop(&mut self) {
        if !self.is_answered.get() {
            self.controller.abort();
        }
    }
}

/// Chromium's refusal looks like any other failure.
fn explain(error: Error, label: &str) -> Error {
    if error.kind() != ErrorKind::Network || !error.message().is_empty() {
        return error;
    }
    let message = format!(
        "{label} failed on the network: {error}. Its body is a stream, which a browser can send \
         only over HTTP/2 or HTTP/3"
    );
    error.with_message(message)
}

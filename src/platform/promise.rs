//! Awaiting JavaScript values.

use std::future::poll_fn;
use std::pin::Pin;
use std::task::{Context, Poll};

use wasm_bindgen::JsValue;

use super::{Callback, Latch, Value, builtins, global, list};
use crate::{Error, ErrorKind, Result};

/// See [`wait`]. Dropping it frees everything, and leaves the promise marked as handled.
pub(crate) struct Wait(Option<Box<(Latch, Option<Callback>)>>);

impl Wait {
    pub(crate) fn ready(outcome: Result<JsValue>) -> Self {
        let latch = Latch::default();
        latch.set(outcome);
        Self(Some(Box::new((latch, None))))
    }

    /// Ready with `undefined`.
    pub(crate) fn nothing() -> Self {
        Self(None)
    }

    /// Does the job of an `async fn` with one `await`, without a state machine and its destructor.
    pub(crate) fn map<T>(
        mut self,
        mut finish: impl FnMut(Result<JsValue>) -> T,
    ) -> impl Future<Output = T> {
        poll_fn(move |context| Pin::new(&mut self).poll(context).map(&mut finish))
    }
}

/// Awaits what a call returned; anything but a thenable is ready at once. A throw or a rejection
/// is an error of `kind`.
pub(crate) fn wait(returned: Result<JsValue>, kind: ErrorKind) -> Wait {
    let promise = match returned {
        Ok(value) if value.is_object() && value.can("then") => value,
        other => return Wait::ready(other.map_err(|error| error.with_kind(kind))),
    };
    let latch = Latch::default();
    let outcome = latch.clone();
    let settle = Callback::new(move |fulfilled, value| {
        outcome.set(match fulfilled.is_truthy() {
            true => Ok(value),
            false => Err(Error::thrown(kind, value)),
        });
        JsValue::UNDEFINED
    });
    let (fulfil, reject) = (settle.bound(&JsValue::TRUE), settle.bound(&JsValue::FALSE));
    if let Err(thrown) =
        builtins::resolve(&promise).and_then(|promise| promise.then(&fulfil, &reject))
    {
        latch.set(Err(Error::thrown(kind, thrown)));
    }
    Wait(Some(Box::new((latch, Some(settle)))))
}

/// Marks a promise, if it is one, as handled.
pub(crate) fn ignore(promise: &JsValue) {
    promise.call("catch", list![global("Boolean")]);
}

impl Future for Wait {
    type Output = Result<JsValue>;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context) -> Poll<Self::Output> {
        match &mut self.0 {
            Some(waiting) => Pin::new(&mut waiting.0).poll(context),
            None => Poll::Ready(Ok(JsValue::UNDEFINED)),
        }
    }
}

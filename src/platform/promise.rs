//! Awaiting JavaScript values.

use std::pin::Pin;
use std::task::{Context, Poll};

use wasm_bindgen::JsValue;

use super::{Callback, Latch, Value, global};
use crate::{Error, ErrorKind, Result};

/// See [`wait`]. Dropping it frees everything, and leaves the promise marked as handled.
pub(crate) enum Wait {
    Ready(Result<JsValue>),
    Pending { latch: Latch, _settle: Callback },
}

/// Awaits what a call returned; anything but a thenable is ready at once. A throw or a rejection
/// is an error of `kind`.
pub(crate) fn wait(returned: Result<JsValue>, kind: ErrorKind) -> Wait {
    let promise = match returned {
        Ok(value) if value.is_object() && value.get("then").is_function() => value,
        Ok(value) => return Wait::Ready(Ok(value)),
        Err(error) => return Wait::Ready(Err(error.with_kind(kind))),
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
    let handlers = [&settle.bound(&JsValue::TRUE), &settle.bound(&JsValue::FALSE)];
    if let Err(error) = global("Promise").call("resolve", &[&promise]).try_call("then", &handlers) {
        latch.set(Err(error.with_kind(kind)));
    }
    Wait::Pending { latch, _settle: settle }
}

impl Future for Wait {
    type Output = Result<JsValue>;

    fn poll(self: Pin<&mut Self>, context: &mut Context) -> Poll<Self::Output> {
        match self.get_mut() {
            Self::Ready(outcome) => Poll::Ready(std::mem::replace(outcome, Ok(JsValue::UNDEFINED))),
            Self::Pending { latch, .. } => Pin::new(latch).poll(context),
        }
    }
}

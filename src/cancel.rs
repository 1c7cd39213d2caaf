//! What can end a call from outside: a signal, or the total timeout.

use std::any::Any;

use wasm_bindgen::JsValue;

use crate::platform::{Callback, Latch, Timer, Value, construct, name};
use crate::{Error, ErrorKind, Result};

/// Dropping it leaves no listener and no timer behind.
#[derive(Default)]
pub(crate) struct Cancel {
    pub(crate) latch: Latch,
    listener: Option<Box<dyn Any>>,
    deadline: Option<Box<dyn Any>>,
}

impl Cancel {
    /// Follows `signal`, if there is one, in place of the last.
    pub(crate) fn watch(&mut self, signal: JsValue) -> Result<()> {
        self.listener = None;
        if signal.exists() {
            self.listener = Some(Box::new(Listener::attach(signal, &self.latch)?));
        }
        self.latch.check()
    }

    /// Starts the total timeout, once: a stream's reconnections do not extend it.
    pub(crate) fn expire_after(&mut self, milliseconds: f64) {
        if self.deadline.is_none() {
            let error = Error::timeout("The call", milliseconds, "totalTimeout");
            self.deadline = Some(Box::new(Timer::start(milliseconds, &self.latch, Err(error))));
        }
    }
}

struct Listener {
    signal: JsValue,
    function: JsValue,
    _callback: Callback,
}

impl Listener {
    fn attach(signal: JsValue, latch: &Latch) -> Result<Self> {
        if signal.get("aborted").is_truthy() {
            latch.set(Err(aborted(signal.get("reason"))));
        }
        let latch = latch.clone();
        let callback = Callback::new(move |signal, _| {
            latch.set(Err(aborted(signal.get("reason"))));
            JsValue::UNDEFINED
        });
        let function = callback.bound(&signal);
        signal
            .try_call("addEventListener", &[name("abort"), &function])
            .map_err(|_| Error::invalid("signal", "an AbortSignal"))?;
        Ok(Self { signal, function, _callback: callback })
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        self.signal.call("removeEventListener", &[name("abort"), &self.function]);
    }
}

/// The error for an abort with `reason`, which may be any value.
pub(crate) fn aborted(mut reason: JsValue) -> Error {
    if reason.is_undefined() {
        let arguments = [name("The call was aborted"), name("AbortError")];
        reason = construct("DOMException", &arguments).unwrap_or_default();
    }
    Error::thrown(ErrorKind::Abort, reason)
}

/// An `AbortController` that aborts when dropped, unless it was taken out.
pub(crate) struct AbortOnDrop(pub(crate) JsValue);

impl AbortOnDrop {
    pub(crate) fn new() -> Self {
        Self(construct("AbortController", &[]).unwrap_or_default())
    }

    pub(crate) fn disarm(&mut self) -> JsValue {
        std::mem::take(&mut self.0)
    }
}

impl Drop for AbortOnDrop {
    fn drop(&mut self) {
        self.0.call("abort", &[]);
    }
}

//! What can end a call from outside: a signal, or the total timeout.

mod follower;
mod unread_body;

use std::any::Any;

use wasm_bindgen::JsValue;

use self::follower::Follower;
use crate::error::spelt;
use crate::platform::{Latch, Timer, UNDEFINED, Value, construct, list};
use crate::{Error, ErrorKind, Response, Result};

/// Dropping it leaves no listener and no timer behind.
#[derive(Default)]
pub(crate) struct Cancel {
    pub(crate) latch: Latch,
    /// Boxed, like the timer, so that an app that sets none links none of its code.
    signal: Option<Box<dyn Signal>>,
    deadline: Option<Box<dyn Any>>,
}

trait Signal {
    fn extend_to(&self, response: &Response);
}

impl Signal for Follower {
    fn extend_to(&self, response: &Response) {
        unread_body::link(&self.signal, response);
    }
}

impl Cancel {
    /// Follows `signal`, if there is one, in place of the last.
    pub(crate) fn watch(&mut self, signal: JsValue) -> Result<()> {
        self.signal = None;
        if signal.exists() {
            self.signal = Some(Box::new(Follower::attach(signal, &self.latch)?));
        }
        self.latch.check()
    }

    /// Keeps the signal in force for a body that is still on the wire.
    pub(crate) fn extend_to(&self, response: &Response) {
        if let Some(signal) = &self.signal {
            signal.extend_to(response);
        }
    }

    #[cfg(feature = "js")]
    pub(crate) fn lift_deadline(&mut self) {
        self.deadline = None;
    }

    /// Starts the total timeout, once: a stream's reconnections do not extend it.
    pub(crate) fn expire_after(&mut self, milliseconds: f64) {
        if self.deadline.is_none() {
            let error =
                Error::timeout("The call", milliseconds, spelt("totalTimeout", "total_timeout"));
            self.deadline = Some(Box::new(Timer::start(milliseconds, &self.latch, Err(error))));
        }
    }
}

/// The error for an abort with `reason`, which may be any value.
pub(crate) fn aborted(mut reason: JsValue) -> Error {
    if reason.is_undefined() {
        let arguments = list!["The call was aborted", "AbortError"];
        reason = construct("DOMException", arguments).unwrap_or_default();
    }
    Error::thrown(ErrorKind::Abort, reason)
}

/// Calls `abort` on an `AbortController` or an XHR when dropped, unless that was taken out.
pub(crate) struct AbortOnDrop<'a> {
    pub(crate) target: JsValue,
    /// Has the caller's reason, if the caller aborted.
    pub(crate) cancelled: &'a Latch,
}

impl<'a> AbortOnDrop<'a> {
    pub(crate) fn new(cancelled: &'a Latch) -> Self {
        Self { target: construct("AbortController", list![]).unwrap_or_default(), cancelled }
    }

    pub(crate) fn disarm(&mut self) -> JsValue {
        std::mem::take(&mut self.target)
    }
}

impl Drop for AbortOnDrop<'_> {
    fn drop(&mut self) {
        if !self.target.is_undefined() {
            let error = self.cancelled.check().err();
            self.target.call(
                "abort",
                list![error.as_ref().and_then(Error::js_value).unwrap_or(UNDEFINED)],
            );
        }
    }
}

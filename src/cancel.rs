//! What can end a call from outside: a signal, or the total timeout.

use std::any::Any;

use wasm_bindgen::JsValue;

use crate::error::spelt;
use crate::platform::{Callback, Latch, Timer, UNDEFINED, Value, bind, construct, list, name};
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
            self.listener = Some(Box::new(Follower::attach(signal, &self.latch)?));
        }
        self.latch.check()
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

thread_local! {
    /// For each signal that is being followed, the one listener on it and the set of its followers.
    /// One for each call would make Node warn of a leak, and take quadratic time to add.
    static FOLLOWED: JsValue = construct("WeakMap", list![]).unwrap_or_default();
}

struct Follower {
    signal: JsValue,
    function: JsValue,
    _callback: Callback,
}

impl Follower {
    fn attach(signal: JsValue, latch: &Latch) -> Result<Self> {
        if !signal.is_object() || !signal.can("addEventListener") {
            return Err(Error::invalid("signal", "an AbortSignal"));
        }
        if signal.is_on("aborted") {
            latch.set(Err(aborted(signal.get("reason"))));
        }
        let latch = latch.clone();
        let callback = Callback::new(move |signal, _| {
            latch.set(Err(aborted(signal.get("reason"))));
            JsValue::UNDEFINED
        });
        let function = callback.bound(&signal);
        let followers = followers_of(&signal);
        followers.call("add", list![&function]);
        if followers.number_at("size") == 1.0 {
            signal.call("addEventListener", list![name("abort"), followers.get("listener")]);
        }
        Ok(Self { signal, function, _callback: callback })
    }
}

fn followers_of(signal: &JsValue) -> JsValue {
    let followed = FOLLOWED.with(JsValue::clone);
    let mut followers = followed.call("get", list![signal]);
    if followers.is_undefined() {
        followers = construct("Set", list![]).unwrap_or_default();
        followers.set("listener", bind(notify, &followers));
        followed.call("set", list![signal, &followers]);
    }
    followers
}

fn notify(followers: JsValue, _event: JsValue) -> JsValue {
    for follower in &followers.items().unwrap_or_default() {
        drop(follower.apply(UNDEFINED, list![]));
    }
    JsValue::UNDEFINED
}

impl Drop for Follower {
    fn drop(&mut self) {
        let followers = followers_of(&self.signal);
        followers.call("delete", list![&self.function]);
        if !followers.is_on("size") {
            self.signal
                .call("removeEventListener", list![name("abort"), followers.get("listener")]);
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

/// An `AbortController` that aborts when dropped, unless it was taken out.
pub(crate) struct AbortOnDrop(pub(crate) JsValue);

impl AbortOnDrop {
    pub(crate) fn new() -> Self {
        Self(construct("AbortController", list![]).unwrap_or_default())
    }

    pub(crate) fn disarm(&mut self) -> JsValue {
        std::mem::take(&mut self.0)
    }
}

impl Drop for AbortOnDrop {
    fn drop(&mut self) {
        self.0.call("abort", list![]);
    }
}

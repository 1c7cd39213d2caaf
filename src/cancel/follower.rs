//! Follows a caller's signal for the length of a call.

use wasm_bindgen::JsValue;

use super::aborted;
use crate::platform::{Callback, Latch, UNDEFINED, Value, bind, construct, list, name, once};
use crate::{Error, Result};

pub(super) struct Follower {
    pub(super) signal: JsValue,
    function: JsValue,
    _callback: Callback,
}

impl Follower {
    #[inline(never)]
    pub(super) fn attach(signal: JsValue, latch: &Latch) -> Result<Self> {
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

/// The set of a signal's followers, with the one `listener` that serves them. One for each call
/// would make Node warn of a leak, and take quadratic time to add.
fn followers_of(signal: &JsValue) -> JsValue {
    let followed = once!(construct("WeakMap", list![]).unwrap_or_default());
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

//! Follows a caller's signal for the length of a call.

use std::cell::RefCell;
use std::rc::Rc;

use js_sys::Object;
use slab::Slab;
use wasm_bindgen::prelude::*;

use super::attached::Attached;
use super::error::aborted;
use super::unread_body;
use super::value::is_method;
use crate::model::Cancel;
use crate::{Error, Response, Result};

#[wasm_bindgen]
extern "C" {
    /// An `AbortSignal` of any realm, or a polyfill's.
    #[wasm_bindgen(extends = Object)]
    #[derive(Clone)]
    pub(super) type SignalLike;
    #[wasm_bindgen(catch, method, getter)]
    fn aborted(this: &SignalLike) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter)]
    pub(super) fn reason(this: &SignalLike) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter = addEventListener)]
    fn add_listener_method(this: &SignalLike) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, js_name = addEventListener)]
    pub(super) fn listen(this: &SignalLike, event: &str, listener: &JsValue)
    -> Result<(), JsValue>;
    #[wasm_bindgen(catch, method, js_name = removeEventListener)]
    pub(super) fn unlisten(
        this: &SignalLike,
        event: &str,
        listener: &JsValue,
    ) -> Result<(), JsValue>;
}

impl SignalLike {
    fn to_error(&self) -> Error {
        aborted(self.reason().unwrap_or_default())
    }
}

/// The one listener that serves all the calls on a signal. One for each call would make Node warn
/// of a leak, and take quadratic time to add.
struct Listener {
    signal: SignalLike,
    calls: Rc<RefCell<Slab<Cancel>>>,
    on_abort: Closure<dyn Fn()>,
}

impl Listener {
    fn new(signal: &SignalLike) -> Self {
        let calls = Rc::<RefCell<Slab<Cancel>>>::default();
        let (listed, source) = (calls.clone(), signal.clone());
        let on_abort = Closure::new(move || {
            let error = source.to_error();
            listed.borrow().iter().for_each(|(_, call)| call.cancel(error.clone()));
        });
        _ = signal.listen("abort", on_abort.as_ref());
        Self { signal: signal.clone(), calls, on_abort }
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        _ = self.signal.unlisten("abort", self.on_abort.as_ref());
    }
}

/// Dropping it leaves nothing on the signal.
pub(crate) struct Follower {
    listener: Rc<Attached<Listener>>,
    index: usize,
}

impl Follower {
    /// Cancels `call` when `signal` aborts, or at once if it has.
    pub(crate) fn new(signal: &JsValue, call: &Cancel) -> Result<Self> {
        let signal: &SignalLike = signal.unchecked_ref();
        if !signal.is_object() || !is_method(signal.add_listener_method()) {
            return Err(Error::invalid("signal", "an AbortSignal"));
        }
        if signal.aborted().is_ok_and(|is_aborted| is_aborted.is_truthy()) {
            call.cancel(signal.to_error());
        }
        call.check()?;
        let listener = Attached::to(signal, || Listener::new(signal));
        let index = listener.calls.borrow_mut().insert(call.clone());
        Ok(Self { listener, index })
    }

    #[cfg(feature = "js-core")]
    pub(crate) fn signal(&self) -> JsValue {
        self.listener.signal.clone().into()
    }

    /// Keeps the signal in force for a body that is still on the wire.
    pub(crate) fn extend_to(&self, response: &Response) {
        unread_body::link(&self.listener.signal, response);
    }
}

impl Drop for Follower {
    fn drop(&mut self) {
        self.listener.calls.borrow_mut().try_remove(self.index);
    }
}

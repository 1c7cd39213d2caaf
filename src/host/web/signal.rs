//! Follows a caller's signal for the length of a call.

use std::cell::RefCell;
use std::rc::Rc;

use js_sys::Object;
use slab::Slab;
use wasm_bindgen::prelude::*;
use web_sys::AbortSignal;

use super::attached::Attached;
use super::environment::SPAWNER;
use super::error::aborted;
use super::init::{Init, init_setter};
use super::late_abort;
use super::response::expose;
use super::value::{method, property};
use crate::message::ResponseBody;
use crate::pipeline::{Cancel, Signal, Subscription};
use crate::sync::{Shared, hook};
use crate::{Error, Response, Result};

#[wasm_bindgen]
extern "C" {
    /// An `AbortSignal` of any realm, or a polyfill's.
    #[wasm_bindgen(extends = Object)]
    #[derive(Clone)]
    pub(crate) type SignalLike;
    #[wasm_bindgen(catch, method, getter)]
    pub(crate) fn aborted(this: &SignalLike) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, js_name = addEventListener)]
    pub(crate) fn listen(this: &SignalLike, event: &str, listener: &JsValue)
    -> Result<(), JsValue>;
    #[wasm_bindgen(catch, method, js_name = removeEventListener)]
    pub(crate) fn unlisten(
        this: &SignalLike,
        event: &str,
        listener: &JsValue,
    ) -> Result<(), JsValue>;
}

fn to_error(signal: &SignalLike) -> Error {
    aborted(property(signal, "reason").unwrap_or_default())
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
            let error = to_error(&source);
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
pub(crate) struct SignalSubscription {
    listener: Rc<Attached<Listener>>,
    index: usize,
}

impl SignalSubscription {
    /// Cancels `call` when `signal` aborts, or at once if it has.
    pub(crate) fn new(signal: &JsValue, call: &Cancel) -> Result<Self> {
        let signal: &SignalLike = signal.unchecked_ref();
        if !signal.is_object() || method(signal, "addEventListener").is_none() {
            return Err(Error::invalid("signal", "an AbortSignal"));
        }
        if signal.aborted().is_ok_and(|is_aborted| is_aborted.is_truthy()) {
            call.cancel(to_error(signal));
        }
        call.check()?;
        let listener = Attached::to(signal, || Listener::new(signal));
        let index = listener.calls.borrow_mut().insert(call.clone());
        Ok(Self { listener, index })
    }
}

impl Subscription for SignalSubscription {
    fn extend_to(&self, response: &mut Response) -> Result<()> {
        late_abort::link(&self.listener.signal, response);
        Ok(())
    }
}

impl Drop for SignalSubscription {
    fn drop(&mut self) {
        self.listener.calls.borrow_mut().try_remove(self.index);
    }
}

/// Reaches a body that passes through a stage too, which a Rust caller gets as it is.
struct PipedSubscription(SignalSubscription);

impl Subscription for PipedSubscription {
    fn extend_to(&self, response: &mut Response) -> Result<()> {
        // It gets a controller that way.
        if matches!(response.body, ResponseBody::Piped(_)) {
            expose(response, SPAWNER)?;
        }
        self.0.extend_to(response)
    }
}

/// For the call to follow, and what puts it among the settings of `fetch`.
pub(crate) fn follow(signal: &AbortSignal) -> (Signal, hook!(Fn(&mut Init))) {
    let (set, signal) = (init_setter("signal".into(), signal.clone()), signal.clone());
    let subscribe: Signal = Shared::new(move |call| {
        Ok(Box::new(PipedSubscription(SignalSubscription::new(&signal, call)?)))
    });
    (subscribe, set)
}

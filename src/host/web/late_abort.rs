//! Lets a caller's signal abort a body that is read after its call is over, as with `fetch`.
//!
//! Nothing tells when such a body has been read, so the link lasts until it is garbage collected.
//! It hangs on a signal derived from the caller's, which leaves no listener on that one. Deriving
//! one for every request would be simpler, but Node 20 never frees its record of them.

use js_sys::{Array, Function};
use wasm_bindgen::prelude::*;
use web_sys::{AbortController, Event};

use super::exported::{bind, export};
use super::signal::SignalLike;
use super::unread_body::FetchBody;
use super::value::{defined, hide, property};
use crate::Response;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(catch, js_namespace = AbortSignal, js_name = any)]
    fn derive(signals: &Array) -> Result<SignalLike, JsValue>;

    type WeakRef;
    #[wasm_bindgen(catch, constructor)]
    fn new(target: &AbortController) -> Result<WeakRef, JsValue>;
    #[wasm_bindgen(method, js_name = deref)]
    fn target(this: &WeakRef) -> Option<AbortController>;

    type FinalizationRegistry;
    #[wasm_bindgen(catch, constructor)]
    fn new(clean_up: &JsValue) -> Result<FinalizationRegistry, JsValue>;
    #[wasm_bindgen(method)]
    fn register(this: &FinalizationRegistry, target: &AbortController, held: &Array);
}

thread_local! {
    static ABORT: Function = export(abort);
    static LINKS: Option<FinalizationRegistry> =
        FinalizationRegistry::new(&export(unlink)).ok();
}

pub(super) fn link(signal: &SignalLike, response: &Response) {
    let Some(controller) = FetchBody::of(response).and_then(FetchBody::controller) else { return };
    let raw = response.head.raw();
    // Once `body` has been touched, WebKit reports an abort as a TypeError.
    let holder = if is_webkit() { Some(JsValue::from(raw)) } else { defined(raw.body()) };
    let Some(holder) = holder else { return };
    let (Ok(derived), Ok(weak)) = (derive(&Array::of1(signal)), WeakRef::new(controller)) else {
        return;
    };
    // Only this holds the controller, which may itself lead back to the body.
    hide(&holder, "_controller", controller);
    let listener = bind(&ABORT, &weak);
    _ = derived.listen("abort", &listener);
    LINKS.with(|links| {
        links.iter().for_each(|links| links.register(controller, &Array::of2(&derived, &listener)));
    });
}

/// Only its engine gives an error a `line`.
fn is_webkit() -> bool {
    JsValue::from("line").js_in(&js_sys::Error::new(""))
}

fn abort(controller: JsValue, event: JsValue) -> Result<JsValue, JsValue> {
    let (controller, event): (WeakRef, Event) =
        (controller.unchecked_into(), event.unchecked_into());
    if let Some((controller, signal)) = controller.target().zip(event.target()) {
        controller.abort_with_reason(&property(&signal, "reason").unwrap_or_default());
    }
    Ok(JsValue::UNDEFINED)
}

fn unlink(signal_and_listener: JsValue, _: JsValue) -> Result<JsValue, JsValue> {
    let signal_and_listener: Array = signal_and_listener.unchecked_into();
    let signal: SignalLike = signal_and_listener.get(0).unchecked_into();
    _ = signal.unlisten("abort", &signal_and_listener.get(1));
    Ok(JsValue::UNDEFINED)
}

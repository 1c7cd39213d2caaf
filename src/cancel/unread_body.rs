//! Lets a caller's signal abort a body that is read after its call is over, as with `fetch`.
//!
//! Nothing tells when such a body has been read, so the link lasts until it is garbage collected.
//! It hangs on a signal derived from the caller's, which leaves no listener on that one. Deriving
//! one for every request would be simpler, but Node 20 never frees its record of them.

use wasm_bindgen::JsValue;

use crate::Response;
use crate::platform::{UNDEFINED, Value, bind, construct, list, name, once, try_call_global};

pub(super) fn link(signal: &JsValue, response: &Response) {
    let (body, controller) = (response.raw.get("body"), &response.controller);
    if response.bytes.is_some() || !body.is_object() || !controller.exists() {
        return;
    }
    let Ok(derived) = try_call_global("AbortSignal", "any", list![list![signal]]) else { return };
    // Only the body holds the controller, which may itself lead back to the body.
    body.hide("_controller", controller);
    let weak_controller = construct("WeakRef", list![controller]).unwrap_or_default();
    let listener = bind(abort, &weak_controller);
    derived.call("addEventListener", list![name("abort"), &listener]);
    once!(construct("FinalizationRegistry", list![bind(unlink, UNDEFINED)]).unwrap_or_default())
        .call("register", list![controller, list![derived, listener]]);
}

fn abort(weak_controller: JsValue, event: JsValue) -> JsValue {
    weak_controller.call("deref", list![]).call("abort", list![event.get("target").get("reason")])
}

fn unlink(_: JsValue, signal_and_listener: JsValue) -> JsValue {
    let listener = signal_and_listener.get("1");
    signal_and_listener.get("0").call("removeEventListener", list![name("abort"), listener])
}

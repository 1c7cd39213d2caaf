//! A caller's signal.

use js_sys::Object;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// An `AbortSignal` of any realm, or a polyfill's.
    #[wasm_bindgen(extends = Object)]
    #[derive(Clone)]
    pub(crate) type SignalLike;
    #[wasm_bindgen(catch, method, getter)]
    pub(crate) fn aborted(this: &SignalLike) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter)]
    pub(crate) fn reason(this: &SignalLike) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter = addEventListener)]
    pub(crate) fn add_listener_method(this: &SignalLike) -> Result<JsValue, JsValue>;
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

//! The imports. Those beyond the four generic ones are on every call's path, where looking a
//! function up by name and listing its arguments would take ten crossings in place of one.

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(thread_local_v2, js_name = globalThis)]
    pub(super) static GLOBAL: JsValue;

    pub(super) type Any;
    #[wasm_bindgen(catch, method, structural, indexing_getter)]
    pub(super) fn index(this: &Any, key: &JsValue) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, structural, indexing_setter)]
    pub(super) fn put(this: &Any, key: &JsValue, value: &JsValue) -> Result<(), JsValue>;
    #[wasm_bindgen(catch, js_namespace = Reflect)]
    pub(super) fn apply(f: &JsValue, this: &JsValue, list: &JsValue) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, js_namespace = Reflect)]
    pub(super) fn construct(class: &JsValue, list: &JsValue) -> Result<JsValue, JsValue>;

    #[wasm_bindgen(catch, js_namespace = Object)]
    pub(super) fn keys(value: &JsValue) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, js_namespace = Object, js_name = assign)]
    pub(super) fn copy_properties(target: &JsValue, source: &JsValue) -> Result<(), JsValue>;
    #[wasm_bindgen(catch, js_namespace = Object, js_name = defineProperty)]
    pub(super) fn define(
        target: &JsValue,
        key: &JsValue,
        descriptor: &JsValue,
    ) -> Result<(), JsValue>;
    #[wasm_bindgen(catch, js_namespace = Promise)]
    pub(super) fn resolve(value: &JsValue) -> Result<Any, JsValue>;
    #[wasm_bindgen(catch, method)]
    pub(super) fn then(this: &Any, fulfilled: &JsValue, rejected: &JsValue) -> Result<(), JsValue>;

    // Only for a function of our own, so they cannot throw.
    #[wasm_bindgen(method)]
    pub(super) fn bind(this: &Any, receiver: &JsValue, index: u32, generation: u32) -> JsValue;
    #[wasm_bindgen(method, js_name = bind)]
    pub(super) fn bind_with(
        this: &Any,
        receiver: &JsValue,
        index: u32,
        generation: u32,
        first: &JsValue,
    ) -> JsValue;
}

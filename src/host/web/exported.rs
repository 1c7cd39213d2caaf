//! Functions of ours that JavaScript keeps. It alone holds what is bound to them, so that can be
//! collected, and WebAssembly has nothing to free.

use std::thread::LocalKey;

use js_sys::Function;
use wasm_bindgen::prelude::*;

/// For a `thread_local`.
pub(crate) fn export(handler: fn(JsValue, JsValue) -> Result<JsValue, JsValue>) -> Function {
    Closure::<dyn Fn(_, _) -> _>::new(handler).into_js_value().unchecked_into()
}

/// `exported` with its first argument given.
pub(crate) fn bind(exported: &'static LocalKey<Function>, first: &JsValue) -> JsValue {
    exported.with(|function| function.bind1(&JsValue::UNDEFINED, first).into())
}

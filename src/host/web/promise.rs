//! Awaiting what JavaScript returned.

use js_sys::{Function, Promise};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

use super::error::OrThrown;
use crate::platform::web::value::is_method;
use crate::{ErrorKind, Result};

#[wasm_bindgen]
extern "C" {
    type Thenable;
    #[wasm_bindgen(catch, method, getter)]
    fn then(this: &Thenable) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, js_name = catch)]
    fn on_rejection(this: &Thenable, handler: &Function) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, js_namespace = Promise, js_name = resolve)]
    fn to_promise(value: &JsValue) -> Result<Promise, JsValue>;

    /// A function that does nothing worth noticing.
    #[wasm_bindgen(thread_local_v2, js_name = Boolean)]
    static HARMLESS: Function;
}

/// Anything but a thenable is ready at once, so a call whose hooks are synchronous stays so. A
/// throw or a rejection is an error of `kind`.
pub(crate) async fn settle(returned: Result<JsValue, JsValue>, kind: ErrorKind) -> Result<JsValue> {
    let value = returned.or_kind(kind)?;
    if !value.is_object() || !is_method(value.unchecked_ref::<Thenable>().then()) {
        return Ok(value);
    }
    JsFuture::from(to_promise(&value).or_kind(kind)?).await.or_kind(kind)
}

/// Marks a promise, if it is one, as handled.
pub(crate) fn ignore(returned: Result<JsValue, JsValue>) {
    if let Some(promise) = returned.ok().filter(JsValue::is_object) {
        _ = HARMLESS.with(|handler| promise.unchecked_ref::<Thenable>().on_rejection(handler));
    }
}

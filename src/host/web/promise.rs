//! Awaiting what JavaScript returned.

use std::future::ready;

use js_sys::{Function, Promise};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

use super::error::OrThrown;
use super::value::is_method;
use crate::{BoxFuture, ErrorKind, Result};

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

    type Console;
    #[wasm_bindgen(thread_local_v2, js_name = console)]
    static CONSOLE: Console;
    #[wasm_bindgen(method, getter)]
    fn error(this: &Console) -> Function;
}

/// Anything but a thenable is ready at once, so a call whose hooks are synchronous stays so. A
/// throw or a rejection is an error of `kind`.
pub(crate) fn settle(returned: Result<JsValue, JsValue>, kind: ErrorKind) -> Settling {
    match returned {
        Ok(value) if value.is_object() && is_method(value.unchecked_ref::<Thenable>().then()) => {
            let waiting = to_promise(&value).map(JsFuture::from);
            Box::pin(async move { waiting.or_kind(kind)?.await.or_kind(kind) })
        }
        outcome => Box::pin(ready(outcome.or_kind(kind))),
    }
}

pub(crate) type Settling = BoxFuture<'static, Result<JsValue>>;

/// Sends a rejection of `value`, if it is a promise, to the console. Unhandled, it would end a Node process.
#[cfg(feature = "js-core")]
pub(crate) fn log_rejection(value: &JsValue) {
    if value.is_object() {
        _ = value.unchecked_ref::<Thenable>().on_rejection(&CONSOLE.with(Console::error));
    }
}

/// Marks a promise, if it is one, as handled.
pub(crate) fn ignore(returned: Result<JsValue, JsValue>) {
    if let Some(promise) = returned.ok().filter(JsValue::is_object) {
        _ = HARMLESS.with(|handler| promise.unchecked_ref::<Thenable>().on_rejection(handler));
    }
}

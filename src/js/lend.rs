//! Lets a hook read the body of a failure, and leaves it there for the caller.

use js_sys::{Array, Function, Promise, Reflect};
use wasm_bindgen::prelude::*;

use crate::Response;
use crate::host::web::body::is_web_stream;
use crate::host::web::exported::{bind, export};
use crate::host::web::value::{hide, property};

/// The methods of a `Response` that read its body whole.
pub(super) const WHOLE_READS: [&str; 6] =
    ["arrayBuffer", "blob", "bytes", "formData", "json", "text"];

thread_local! {
    /// Bound to a response and the name of a method.
    static READ_CLONE: Function = export(|bound, _, _| {
        read_clone(bound.unchecked_ref()).or_else(|error| Ok(Promise::reject(&error).into()))
    });
}

/// From now on those methods read a clone, so nothing is copied unless one of them is called.
pub(super) fn lend(response: &Response) {
    let raw = response.head.raw();
    if response.ok() || !raw.body().is_ok_and(|body| is_web_stream(&body)) {
        return;
    }
    for name in WHOLE_READS {
        if property(raw, name).is_some_and(|method| method.is_function()) {
            hide(raw, name, &bind(&READ_CLONE, &Array::of2(raw, &name.into())));
        }
    }
}

fn read_clone(bound: &Array) -> Result<JsValue, JsValue> {
    let clone = web_sys::Response::clone(bound.get(0).unchecked_ref())?;
    // Some versions of Node cancel the original's body when a clone is collected.
    bound.push(&clone);
    Reflect::get(&clone, &bound.get(1))?.unchecked_into::<Function>().call0(&clone)
}

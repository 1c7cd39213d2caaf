//! Starts a call, and gives JavaScript its promise and the means to abort it.

use wasm_bindgen::prelude::*;

use super::caller::JsCaller;
use super::error::to_js;
use crate::call::Call;
use crate::cancel::aborted;
use crate::platform::{
    Callback, Latch, UNDEFINED, Value, bind, construct, is_nested_too_deep, list, name, object,
    spawn,
};
use crate::route::Reading;
use crate::{BoxFuture, Error, Result};

/// A promise of `future`, which starts at once.
pub(super) fn promise(future: BoxFuture<'static, Result<JsValue>>) -> JsValue {
    let (promise, settle) = deferred();
    if is_nested_too_deep() {
        settle(Err(Error::usage(&[
            "Calls are nested 128 deep: does a hook or middleware call its own client without end?",
        ])));
    } else {
        spawn(Box::pin(async move { settle(future.await) }));
    }
    promise
}

pub(super) fn deferred() -> (JsValue, impl FnOnce(Result<JsValue>)) {
    let settlers = object! {};
    let kept = settlers.clone();
    let executor = Callback::new(move |resolve, reject| {
        kept.set("resolve", &resolve);
        kept.set("reject", &reject);
        JsValue::UNDEFINED
    });
    let promise = construct("Promise", list![executor.function()]).unwrap_or_default();
    (promise, move |outcome: Result<JsValue>| {
        match outcome {
            Ok(value) => settlers.call("resolve", list![&value]),
            Err(error) => settlers.call("reject", list![to_js(&error)]),
        };
    })
}

/// Makes `state.abort(reason)` fail `cancelled`, until the result is dropped.
pub(super) fn allow_abort(state: &JsValue, cancelled: &Latch) -> Callback {
    let cancelled = cancelled.clone();
    let abort = Callback::new(move |reason, _| {
        cancelled.set(Err(aborted(reason)));
        JsValue::UNDEFINED
    });
    state.set("abort", abort.function());
    abort
}

/// Makes the call that `state` describes by `client`, `url`, `options` and `isBare`.
#[wasm_bindgen]
pub fn send(state: JsValue) -> Result<JsValue, JsValue> {
    let reading = if state.is_on("isBare") { Reading::Never } else { Reading::Parsed };
    let mut call = Call::new(JsCaller::new(&state, reading));
    Ok(promise(Box::pin(async move {
        let _abort = allow_abort(&state, &call.cancel.latch);
        let response = match call.send().await {
            Ok(response) => response,
            Err(error) => {
                let error = call.fail(error).await;
                state.set("kind", name(error.kind().as_str()));
                return Err(error);
            }
        };
        state.set("bytes", response.bytes.as_ref().unwrap_or(UNDEFINED));
        if response.bytes.is_none() {
            state.set("abort", bind(abort_body, &response.controller));
        }
        Ok(response.release())
    })))
}

/// After the call, only a body that is still on the wire can be aborted.
fn abort_body(controller: JsValue, reason: JsValue) -> JsValue {
    controller.call("abort", list![&reason])
}

/// Whether the global `fetch` is being called by a client at this moment.
#[wasm_bindgen(js_name = isCallingGlobalFetch)]
pub fn is_calling_global_fetch() -> bool {
    crate::transport::is_calling_global_fetch()
}

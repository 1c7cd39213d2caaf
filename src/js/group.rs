//! `FarFetch.all` and `FarFetch.race`.

use std::thread::LocalKey;

use js_sys::{Array, Function, Promise};
use wasm_bindgen::prelude::*;

use super::client::FarFetch;
use super::errors::to_js;
use super::inspect::items;
use super::options::is_iterable;
use crate::Error;
use crate::host::web::exported::export;
use crate::host::web::promise::ignore;

#[wasm_bindgen]
extern "C" {
    type Member;
    #[wasm_bindgen(catch, method)]
    fn abort(this: &Member, reason: &JsValue) -> Result<(), JsValue>;
    #[wasm_bindgen(method, setter)]
    fn set_abort(this: &Member, abort: &JsValue);
    #[wasm_bindgen(catch, method)]
    fn then(this: &Member, on_success: &JsValue, on_failure: &JsValue) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, js_namespace = Promise, js_name = resolve)]
    fn to_promise(value: &JsValue) -> Result<Member, JsValue>;
}

// Each gets the calls that are undecided, the promise that it serves, and that promise's own argument.
thread_local! {
    static ON_SUCCESS: Function = export(|calls, call, value| Ok(decide(&calls, &call, value)));
    static ON_FAILURE: Function = export(|calls, call, error| Err(decide(&calls, &call, error)));
    static ON_ABORT: Function = export(|calls, group, reason| {
        abort_others(&calls, &group, &reason);
        // Whoever aborts has dealt with the rejection.
        ignore(Ok(group));
        Ok(JsValue::UNDEFINED)
    });
}

pub(super) fn start(calls: &JsValue, is_race: bool) -> Promise {
    let listed = if is_iterable(calls) {
        items(calls, "calls")
    } else {
        Err(Error::invalid("calls", "iterable"))
    };
    let undecided: Array = listed.iter().flatten().collect();
    let bind = |handler: &'static LocalKey<Function>, own: &JsValue| {
        handler.with(|handler| JsValue::from(handler.bind2(&JsValue::UNDEFINED, &undecided, own)))
    };
    // Each call gets one reaction and no more, or V8 could not trace its errors to the caller.
    let watch = |call: &JsValue| {
        let on_success = if is_race { bind(&ON_SUCCESS, call) } else { JsValue::UNDEFINED };
        let on_failure = bind(&ON_FAILURE, call);
        let watched = to_promise(call).and_then(|call| call.then(&on_success, &on_failure));
        watched.unwrap_or_else(|error| Promise::reject(&error).into())
    };
    let group = match listed.map(|calls| calls.iter().map(watch).collect::<Array>()) {
        Ok(watched) if is_race => Promise::race(&watched),
        Ok(watched) => Promise::all(&watched),
        Err(error) => Promise::reject(&to_js(&error)),
    };
    group.unchecked_ref::<Member>().set_abort(&bind(&ON_ABORT, &group));
    group
}

/// The deciding call is spared: its body may still be on the wire.
fn decide(undecided: &JsValue, call: &JsValue, outcome: JsValue) -> JsValue {
    abort_others(undecided, call, &JsValue::UNDEFINED);
    outcome
}

/// Empties the list, so that only the first decision counts.
fn abort_others(undecided: &JsValue, spared: &JsValue, reason: &JsValue) {
    let undecided: &Array = undecided.unchecked_ref();
    let calls = undecided.slice(0, undecided.length());
    undecided.set_length(0);
    for call in calls.iter().filter(|call| call != spared) {
        _ = call.unchecked_ref::<Member>().abort(reason);
    }
}

#[wasm_bindgen]
impl FarFetch {
    /// `Promise.race` or `Promise.all` of `calls`, with `abort()`.
    pub fn group(calls: JsValue, is_race: bool) -> Result<Promise, JsValue> {
        Ok(start(&calls, is_race))
    }
}

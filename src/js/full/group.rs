//! `FarFetch.all` and `FarFetch.race`.

use js_sys::{Array, Function, Promise};
use wasm_bindgen::prelude::*;

use crate::Error;
use crate::host::web::inspect::items;
use crate::host::web::promise::ignore;
use crate::js::error::to_js;
use crate::js::options::is_iterable;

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

/// Gets the calls that are undecided, the promise that it serves, and that promise's own argument.
type Handler = fn(Array, JsValue, JsValue) -> Result<JsValue, JsValue>;

thread_local! {
    static ON_SUCCESS: Function = function(|calls, call, value| Ok(decide(&calls, &call, value)));
    static ON_FAILURE: Function = function(|calls, call, error| Err(decide(&calls, &call, error)));
    static ON_ABORT: Function = function(|calls, group, reason| {
        abort_others(&calls, &group, &reason);
        // Whoever aborts has dealt with the rejection.
        ignore(Ok(group));
        Ok(JsValue::UNDEFINED)
    });
}

/// JavaScript alone holds what is bound to it, so a group that never settles can be collected.
fn function(handler: Handler) -> Function {
    Closure::<dyn Fn(_, _, _) -> _>::new(handler).into_js_value().unchecked_into()
}

pub(super) fn start(calls: &JsValue, is_race: bool) -> Promise {
    let listed =
        if is_iterable(calls) { items(calls) } else { Err(Error::invalid("calls", "iterable")) };
    let undecided: Array = listed.iter().flatten().collect();
    let bind = |handler: &Function, own: &JsValue| {
        JsValue::from(handler.bind2(&JsValue::UNDEFINED, &undecided, own))
    };
    // Each call gets one reaction and no more, or V8 could not trace its errors to the caller.
    let watch = |call: &JsValue| {
        let on_success = if is_race {
            ON_SUCCESS.with(|handler| bind(handler, call))
        } else {
            JsValue::UNDEFINED
        };
        let on_failure = ON_FAILURE.with(|handler| bind(handler, call));
        let watched = to_promise(call).and_then(|call| call.then(&on_success, &on_failure));
        watched.unwrap_or_else(|error| Promise::reject(&error).into())
    };
    let group = match listed.map(|calls| calls.iter().map(watch).collect::<Array>()) {
        Ok(watched) if is_race => Promise::race(&watched),
        Ok(watched) => Promise::all(&watched),
        Err(error) => Promise::reject(&to_js(&error)),
    };
    group.unchecked_ref::<Member>().set_abort(&ON_ABORT.with(|handler| bind(handler, &group)));
    group
}

/// The deciding call is spared: its body may still be on the wire.
fn decide(undecided: &Array, call: &JsValue, outcome: JsValue) -> JsValue {
    abort_others(undecided, call, &JsValue::UNDEFINED);
    outcome
}

/// Empties the list, so that only the first decision counts.
fn abort_others(undecided: &Array, spared: &JsValue, reason: &JsValue) {
    let calls = undecided.to_vec();
    undecided.set_length(0);
    for call in calls.iter().filter(|call| *call != spared) {
        _ = call.unchecked_ref::<Member>().abort(reason);
    }
}

//! `FarFetch.all` and `FarFetch.race`.

use wasm_bindgen::prelude::*;

use super::error::to_js;
use super::settings::is_iterable;
use crate::Error;
use crate::platform::{UNDEFINED, Value, bind, global, ignore, list, try_call_global};

/// `Promise.race` or `Promise.all` of `calls`, with `abort()`.
#[wasm_bindgen]
pub fn group(calls: JsValue, is_race: bool) -> Result<JsValue, JsValue> {
    let promises = global("Promise");
    let listed = match is_iterable(&calls) {
        true => try_call_global("Array", "from", list![&calls]),
        false => Err(Error::invalid("calls", "iterable")),
    };
    let result = match &listed {
        Ok(list) => promises.call(if is_race { "race" } else { "all" }, list![list]),
        Err(error) => promises.call("reject", list![to_js(error)]),
    };
    let list = listed.unwrap_or_default();
    for call in &list.items().unwrap_or_default() {
        let decide = bind(on_decided, &list![&list, call]);
        promises
            .call("resolve", list![call])
            .call("then", list![if is_race { &decide } else { UNDEFINED }, &decide]);
    }
    result.set("abort", bind(on_abort, &list![&list, &result]));
    Ok(result)
}

/// The deciding call is spared: its body may still be on the wire.
fn on_decided(list_and_call: JsValue, _: JsValue) -> JsValue {
    abort_others(&list_and_call, UNDEFINED)
}

fn on_abort(list_and_result: JsValue, reason: JsValue) -> JsValue {
    // Whoever aborts has dealt with the rejection.
    ignore(&list_and_result.get("1"));
    abort_others(&list_and_result, &reason)
}

/// Empties the list, so that only the first decision counts.
fn abort_others(list_and_spared: &JsValue, reason: &JsValue) -> JsValue {
    let spared = list_and_spared.get("1");
    for call in &list_and_spared.get("0").call("splice", list![0.0]).items().unwrap_or_default() {
        if *call != spared {
            call.call("abort", list![reason]);
        }
    }
    JsValue::UNDEFINED
}

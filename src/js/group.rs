//! `FarFetch.all` and `FarFetch.race`.

use wasm_bindgen::prelude::*;

use super::error::to_js;
use super::settings::is_iterable;
use crate::Error;
use crate::platform::{UNDEFINED, Value, array, bind, global};

/// `Promise.race` or `Promise.all` of `calls`, with `abort()`.
#[wasm_bindgen]
pub fn group(calls: JsValue, is_race: bool) -> JsValue {
    let promises = global("Promise");
    let listed = match is_iterable(&calls) {
        true => global("Array").try_call("from", &[&calls]),
        false => Err(Error::invalid("calls", "iterable")),
    };
    let result = match &listed {
        Ok(list) => promises.call(if is_race { "race" } else { "all" }, &[list]),
        Err(error) => promises.call("reject", &[&to_js(error)]),
    };
    let list = listed.unwrap_or_default();
    for call in &list.items().unwrap_or_default() {
        let decide = bind(on_decided, &array(&[&list, call]));
        promises
            .call("resolve", &[call])
            .call("then", &[if is_race { &decide } else { UNDEFINED }, &decide]);
    }
    result.set("abort", &bind(on_abort, &array(&[&list, &result])));
    result
}

/// The deciding call is spared: its body may still be on the wire.
fn on_decided(list_and_call: JsValue, _: JsValue) -> JsValue {
    abort_others(&list_and_call, UNDEFINED)
}

fn on_abort(list_and_result: JsValue, reason: JsValue) -> JsValue {
    // Whoever aborts has dealt with the rejection.
    list_and_result.get("1").call("catch", &[&global("Boolean")]);
    abort_others(&list_and_result, &reason)
}

/// Empties the list, so that only the first decision counts.
fn abort_others(list_and_spared: &JsValue, reason: &JsValue) -> JsValue {
    let spared = list_and_spared.get("1");
    for call in &list_and_spared.get("0").call("splice", &[&0.0.into()]).items().unwrap_or_default()
    {
        if *call != spared {
            call.call("abort", &[reason]);
        }
    }
    JsValue::UNDEFINED
}

//! Changing a client's options: `setDefaultOptions`, `extend` and `use`.

use wasm_bindgen::prelude::*;

use super::describe::query_format;
use super::error::to_js;
use super::merge::Merged;
use crate::Result;
use crate::encoding::scan::parts;
use crate::encoding::{fields_of, merge_fields, query_string};
use crate::platform::{Value, bind, call_global, construct, list, name, object, push};

const PROPERTIES: &str =
    "baseURL dynamicOptions beforeSend afterSend errorHandler errorMsgTemplate";

/// The client's properties with `options` merged in, as a new object.
#[wasm_bindgen(js_name = mergeClient)]
pub fn merge_client(client: JsValue, options: JsValue) -> Result<JsValue, JsValue> {
    merged_properties(&client, &options).map_err(|error| to_js(&error))
}

fn merged_properties(client: &JsValue, options: &JsValue) -> Result<JsValue> {
    let mut merged = Merged::new();
    merged.add(&client.get("defaultOptions"), "defaultOptions")?;
    merged.add(options, "options")?;
    let defaults = call_global("Object", "assign", list![&merged.init, &merged.own]);
    merged.headers.write_to(&defaults);
    if !merged.middleware.is_empty() {
        defaults.set("middleware", to_array(&merged.middleware));
    }
    match &*merged.params {
        [] => {}
        [only] => defaults.set("URLParams", only),
        layers => {
            let mut fields = Vec::new();
            for layer in layers {
                merge_fields(&mut fields, fields_of(layer, "URLParams")?)?;
            }
            let query = query_string(&fields, query_format(&merged.own)?)?;
            defaults.set("URLParams", construct("URLSearchParams", list![query])?);
        }
    }
    let properties = object! {"defaultOptions" => &defaults};
    for key in parts(PROPERTIES, b' ') {
        let given = options.get(key);
        properties.set(key, &if given.is_undefined() { client.get(key) } else { given });
        call_global("Reflect", "deleteProperty", list![&defaults, name(key)]);
    }
    Ok(properties)
}

fn to_array(items: &[JsValue]) -> JsValue {
    let list = list![];
    for item in items {
        push(&list, item);
    }
    list
}

/// Adds `middleware` to the client's defaults, and returns the function that removes it.
#[wasm_bindgen(js_name = useMiddleware)]
pub fn use_middleware(client: JsValue, middleware: JsValue) -> Result<JsValue, JsValue> {
    let properties = merge_client(client.clone(), object! {"middleware" => list![&middleware]})?;
    client.set("defaultOptions", properties.get("defaultOptions"));
    Ok(bind(remove_middleware, &list![&client, &middleware]))
}

fn remove_middleware(client_and_middleware: JsValue, _: JsValue) -> JsValue {
    // Taken out, so that calling the remover again cannot remove a later `use` of the same function.
    let taken = client_and_middleware.call("splice", list![0.0]);
    let (client, middleware) = (taken.get("0"), taken.get("1"));
    let defaults = client.get("defaultOptions").shallow_copy();
    let remaining = defaults.get("middleware").call("slice", list![]);
    let index = remaining.call("lastIndexOf", list![&middleware]);
    if index.as_f64().is_some_and(|index| index >= 0.0) {
        remaining.call("splice", list![&index, 1.0]);
        defaults.set("middleware", &remaining);
        client.set("defaultOptions", &defaults);
    }
    JsValue::UNDEFINED
}

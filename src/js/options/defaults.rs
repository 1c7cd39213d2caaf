//! Merges options into a client's own, for `setDefaultOptions` and `extend`.

use js_sys::{Array, Object, Reflect};
use wasm_bindgen::JsValue;

use super::{Key, MergedOptions, option_of};
use crate::Result;
use crate::encoding::merge_fields;
use crate::host::web::init::headers_record;
use crate::host::web::value::{get, set_own};
use crate::js::client::FarFetch;

/// The options that are properties of the client itself.
const PROPERTIES: [&str; 6] =
    ["baseURL", "dynamicOptions", "beforeSend", "afterSend", "errorHandler", "errorMsgTemplate"];

pub(crate) fn merged_properties(client: &FarFetch, options: &JsValue) -> Result<Object> {
    let mut merged = MergedOptions::default();
    merged.add(&client.default_options, "defaultOptions")?;
    merged.add(options, "options")?;
    let (properties, defaults) = (Object::new(), to_object(merged)?);
    for name in PROPERTIES {
        let key = JsValue::from(name);
        let given = option_of(options, name).ok().filter(|given| !given.is_undefined());
        set_own(&properties, name, &given.map_or_else(|| get(&client.client, &key), Ok)?);
        _ = Reflect::delete_property::<JsValue>(&defaults, &key);
    }
    set_own(&properties, "defaultOptions", &defaults);
    Ok(properties)
}

fn to_object(merged: MergedOptions) -> Result<Object> {
    let options = merged.init.clone().unwrap_or_default();
    let set = |key: Key, value: &JsValue| set_own(&options, key.name(), value);
    merged.given.iter().for_each(|(key, given)| set(*key, &given.value));
    if let Some(headers) = headers_record(&merged.headers) {
        set(Key::Headers, &headers);
    }
    if !merged.middleware.is_empty() {
        set(Key::Middleware, &merged.middleware.iter().collect::<Array>());
    }
    match &*merged.params {
        [] => {}
        [only] => set(Key::UrlParams, only),
        layers => {
            // As pairs, which keep a repeated key and leave the format to each call.
            let fields = merge_fields(layers, "URLParams", Vec::new())?;
            let pairs = fields.iter().map(|field| Array::of2(&(&field.key).into(), &field.value));
            set(Key::UrlParams, &pairs.collect::<Array>());
        }
    }
    Ok(options)
}

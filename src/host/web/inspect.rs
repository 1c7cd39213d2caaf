//! Reading a user's values. What a getter or a proxy throws is an error of usage.

use js_sys::{Array, Reflect};
use wasm_bindgen::prelude::*;

use super::error::OrThrown;
use crate::Result;
use crate::platform::web::value;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(catch, js_namespace = Object, js_name = keys)]
    fn own_keys(value: &JsValue) -> Result<Array, JsValue>;
}

/// `String(value)`.
pub(crate) fn to_js_text(value: &JsValue) -> Result<js_sys::JsString> {
    value::string_of(value).or_usage()
}

pub(crate) fn to_text(value: &JsValue) -> Result<String> {
    to_js_text(value).map(String::from)
}

/// The items of an iterable or array-like.
#[cfg(feature = "js-core")]
pub(crate) fn items(value: &JsValue) -> Result<Vec<JsValue>> {
    Ok(value::array_from(value).or_usage()?.to_vec())
}

/// The names of the own enumerable properties.
#[cfg(feature = "js-core")]
pub(crate) fn keys(value: &JsValue) -> Result<Vec<JsValue>> {
    Ok(own_keys(value).or_usage()?.to_vec())
}

/// The own enumerable properties.
#[cfg(feature = "js-core")]
pub(crate) fn entries(value: &JsValue) -> Result<Vec<(String, JsValue)>> {
    keys(value)?
        .iter()
        .map(|key| Ok((key.as_string().unwrap_or_default(), get(value, key)?)))
        .collect()
}

pub(crate) fn get(target: &JsValue, key: &JsValue) -> Result<JsValue> {
    Reflect::get(target, key).or_usage()
}

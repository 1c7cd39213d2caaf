//! Reading a user's values. What a getter or a proxy throws is an error of usage, and so is a value
//! too large to copy, which `option` then names.

use js_sys::{Array, Function, Symbol};
use wasm_bindgen::prelude::*;

use crate::Result;
use crate::host::Text;
use crate::host::web::error::OrThrown;
use crate::host::web::value::{get, to_js_text};
use crate::message::InputLimit;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(catch, js_namespace = Object, js_name = keys)]
    fn own_keys(value: &JsValue) -> Result<Array, JsValue>;
}

pub(crate) fn to_text(value: &JsValue, option: &str) -> Result<String> {
    to_text_within(&mut { InputLimit::TEXT }, value, option)
}

pub(crate) fn to_text_within(
    left: &mut InputLimit,
    value: &JsValue,
    option: &str,
) -> Result<String> {
    // The text of a list is at least that long, and WebKit takes minutes over that of a sparse one.
    if value.is_object() {
        left.check(length_of(value)?.unwrap_or_default(), option)?;
    }
    let text = Text(to_js_text(value)?);
    left.spend(text.len(), option)?;
    Ok(text.into())
}

pub(crate) fn length_of(value: &JsValue) -> Result<Option<usize>> {
    Ok(get(value, &"length".into())?.as_f64().map(|length| length as usize))
}

/// The items of an iterable or array-like. It may be sparse, or have no end.
pub(crate) fn items(value: &JsValue, option: &str) -> Result<Vec<JsValue>> {
    let mut items = Vec::new();
    let iterate: Function = get(value, &Symbol::iterator())?.unchecked_into();
    let length = length_of(value)?.unwrap_or_default();
    InputLimit::VALUES.check(length, option)?;
    // Another iterable may have a length and no indices.
    if Array::is_array(value) || !iterate.is_function() {
        for index in 0..length as u32 {
            items.push(get(value, &index.into())?);
        }
        return Ok(items);
    }
    let iterator: js_sys::Iterator = iterate.call0(value).or_usage()?.unchecked_into();
    loop {
        let step = iterator.next().or_usage()?;
        if get(&step, &"done".into())?.is_truthy() {
            return Ok(items);
        }
        items.push(get(&step, &"value".into())?);
        InputLimit::FIELDS.check(items.len(), option)?;
    }
}

/// The names of the own enumerable properties.
pub(crate) fn keys(value: &JsValue) -> Result<Array> {
    own_keys(value).or_usage()
}

/// The own enumerable properties.
pub(crate) fn entries(value: &JsValue, option: &str) -> Result<Vec<(String, JsValue)>> {
    let (keys, mut names) = (keys(value)?, InputLimit::TEXT);
    InputLimit::FIELDS.check(keys.length() as usize, option)?;
    let mut entries = Vec::new();
    for index in 0..keys.length() {
        let key = Text(keys.get(index).unchecked_into());
        names.spend(key.len(), option)?;
        let property = get(value, &key.0)?;
        entries.push((key.into(), property));
    }
    Ok(entries)
}

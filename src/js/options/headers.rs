//! A layer of the option `headers`.

use wasm_bindgen::JsValue;

use super::objects::{is_array, is_iterable, is_plain};
use crate::host::web::inspect::{entries, items, to_text};
use crate::platform::web::value::exists;
use crate::{Error, Headers, Result};

/// The headers that `layer` sets, and the names of those that it removes.
pub(super) fn read(layer: &JsValue) -> Result<Vec<(String, Option<String>)>> {
    let invalid = || Error::invalid("headers", "an object, a Headers or a list of pairs");
    let mut changes = Vec::new();
    if !exists(layer) {
        return Ok(changes);
    }
    if !layer.is_object() {
        return Err(invalid());
    }
    if !is_iterable(layer) {
        for (name, value) in entries(layer)? {
            let value = text(&name, &value)?;
            changes.push((name, value));
        }
        return Ok(changes);
    }
    // As in `fetch`, a name that is repeated among pairs adds up.
    let mut seen = Headers::default();
    for pair in &items(layer)? {
        let pair = if is_array(pair) == Some(true) { items(pair)? } else { Vec::new() };
        let [name, value] = &*pair else { return Err(invalid()) };
        let name = to_text(name)?;
        let separator = if name.eq_ignore_ascii_case("cookie") { "; " } else { ", " };
        let value = text(&name, value)?.map(|value| match seen.get(&name) {
            Some(earlier) => format!("{earlier}{separator}{value}"),
            None => value,
        });
        value.iter().try_for_each(|value| seen.set(&name, value))?;
        changes.push((name, value));
    }
    Ok(changes)
}

fn text(name: &str, value: &JsValue) -> Result<Option<String>> {
    if value.is_function() || value.is_symbol() || is_plain(value) {
        return Err(Error::invalid(&format!("headers.{name}"), "text"));
    }
    exists(value).then(|| to_text(value)).transpose()
}

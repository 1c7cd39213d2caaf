//! The options that say how a query and a form are written.

use std::rc::Rc;

use js_sys::{Array, Map, Object};
use wasm_bindgen::prelude::*;

use crate::encoding::{Field, Payload};
use crate::host::web::error::wrong_return;
use crate::host::web::value::{Class, get, set_own, to_js_text};
use crate::js::hook::Hook;
use crate::js::options::{OptionValue, option_of};
use crate::message::InputLimit;
use crate::message::text::trim_start;
use crate::{Error, FilesFormat, QueryFormat, Result};

const NAMES: &str = "json, repeat, brackets, indices, comma or explode";

fn named(name: &JsValue) -> Option<QueryFormat> {
    let formats = [
        ("json", QueryFormat::Json),
        ("repeat", QueryFormat::Repeat),
        ("brackets", QueryFormat::Brackets),
        ("indices", QueryFormat::Indices),
        ("comma", QueryFormat::Comma),
        ("explode", QueryFormat::Explode),
    ];
    formats.iter().find(|(other, _)| name == other).map(|(_, format)| *format)
}

pub(crate) fn set_query(
    payload: &mut Payload<JsValue>,
    option: &OptionValue,
    this: &JsValue,
) -> Result<()> {
    if let Some(write) = option.value.dyn_ref().cloned() {
        let write = Hook::new(write, this);
        payload.query.write = Some(Rc::new(move |fields| custom_query(&write, fields)));
    } else if let Some(format) = option.convert(&format!("a function, {NAMES}"), named)? {
        payload.query.format = format;
    }
    Ok(())
}

pub(crate) fn of_params(
    option: &OptionValue,
) -> Result<Option<Rc<dyn Fn(&str) -> Result<Option<QueryFormat>>>>> {
    let Some(formats) = option.object()? else { return Ok(None) };
    Ok(Some(Rc::new(move |name| {
        let given = option_of(&formats, name)?;
        let invalid = || Error::invalid(&format!("paramFormats.{name}"), NAMES);
        given.is_truthy().then(|| named(&given).ok_or_else(invalid)).transpose()
    })))
}

pub(crate) fn of_form(option: &OptionValue) -> Result<Option<QueryFormat>> {
    option.convert(NAMES, named)
}

pub(crate) fn of_files(option: &OptionValue) -> Result<FilesFormat> {
    let named = option.convert("brackets or repeat", |name| match name {
        _ if name == "brackets" => Some(FilesFormat::Brackets),
        _ => (name == "repeat").then_some(FilesFormat::Repeat),
    });
    Ok(named?.unwrap_or_default())
}

/// A key that is repeated, as a `URLSearchParams` may do, gets a list of its values.
fn to_params(fields: &[Field<JsValue>]) -> Result<Object> {
    let (params, lists) = (Object::new(), Map::new());
    for Field { key, value, .. } in fields {
        let name = JsValue::from(key);
        if !Object::has_own(&params, &name) {
            set_own(&params, key, value);
            continue;
        }
        if !lists.has(&name) {
            // A new list, as the earlier value may be the caller's own array.
            let list = Array::new().concat(get(&params, &name)?.unchecked_ref::<Array>());
            set_own(&params, key, &list);
            lists.set(&name, &list);
        }
        lists.get(&name).unchecked_into::<Array>().push(value);
    }
    Ok(params)
}

fn custom_query(write: &Hook, fields: &[Field<JsValue>]) -> Result<String> {
    let query = write.call_now(&[&to_params(fields)?.into()])?;
    if !query.is_string() && Class::of(&query) != Class::UrlSearchParams {
        return Err(wrong_return("queryFormat", "a string or URLSearchParams"));
    }
    // An unescaped `#` would turn the rest of the query into a fragment, which is never sent.
    let query = to_js_text(&query)?;
    InputLimit::TEXT.check(query.length() as usize, "URLParams")?;
    let query = String::from(query.replace_all("#", "%23"));
    Ok(trim_start(&query, b"?").into())
}

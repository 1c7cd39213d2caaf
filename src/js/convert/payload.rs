//! The options that go into the URL and the body.

use std::rc::Rc;

use js_sys::{Array, Object};
use wasm_bindgen::prelude::*;

use crate::encoding::{Field, PathParams, Payload, fields_of};
use crate::host::web::error::wrong_return;
use crate::host::web::inspect::{get, to_js_text, to_text};
use crate::js::call::{CallKind, JsCall};
use crate::js::error::usage_error;
use crate::js::hook::Hook;
use crate::js::options::{Key, OptionValue, Options, option_of};
use crate::js::{files, json};
use crate::model::{Allowance, trim};
use crate::platform::Text;
use crate::platform::web::body::is_sendable;
use crate::platform::web::value::{Class, exists, set_own};
use crate::{Error, FilesFormat, QueryFormat, Result};

pub(super) fn payload(call: &JsCall, method: &str) -> Result<Payload<JsValue>> {
    let (options, mut payload) = (&call.options, Payload::new(json_writer(None)));
    options.params.iter().for_each(|layer| payload.add_params(layer.clone()));
    if options.own_params.is_object() {
        payload.own_params.push(options.own_params.clone());
    }
    payload.own_data = Some(options.data.own.clone()).filter(exists);
    payload.has_defaults = options.has_default_fields;
    payload.is_data_body = options.data_as_body.named(Key::DataAsBody).flag()?;
    payload.has_own_type = options.has_own_type;
    payload.query_format = query_format(options)?;
    if let Some(format) = options.query_format.value.dyn_ref().cloned() {
        let format = Hook::new(format, call.this());
        payload.write_query = Some(Rc::new(move |fields| custom_query(&format, fields)));
    }
    // The client's default data is not meant for an upload.
    if !matches!(call.kind, CallKind::Upload { .. })
        || [&options.data, &options.body, &options.files].iter().any(|given| exists(&given.own))
    {
        let files = options.files.named(Key::Files);
        payload.attachments =
            files.is_on().then(|| files::attachments(&files.value)).transpose()?;
        payload.body = options.body.value.clone();
        add_data(options, method, &mut payload)?;
    }
    Ok(payload)
}

pub(super) fn json_writer(stringify: Option<Hook>) -> Rc<dyn Fn(&JsValue) -> Result<Text>> {
    Rc::new(move |data| json::write(data, stringify.as_ref()))
}

/// What `fetch` takes as it is becomes the body.
fn add_data(options: &Options, method: &str, payload: &mut Payload<JsValue>) -> Result<()> {
    let has_files = payload.attachments.is_some();
    let is_query = payload.sends_data_as_query(method);
    let has_fields = |value: &JsValue| {
        exists(value) && fields_of(value, "data").is_ok_and(|fields| !fields.is_empty())
    };
    if is_query && has_fields(&options.own_params) && has_fields(&options.data.own) {
        return Err(usage_error(&format!(
            "Give `data` or `URLParams`, not both: on {method} each is the query"
        )));
    }
    let has_own_body = exists(&options.body.own);
    if has_own_body && exists(&options.files.own) && has_files {
        return Err(Error::usage("Give `body` or `files`, not both. Fields go in `data`"));
    }
    let data = options.data.value.clone();
    if !exists(&data) || has_own_body && !exists(&options.data.own) {
        return Ok(());
    }
    let class = Class::of(&data);
    let is_fields = match class {
        Class::FormData => has_files,
        Class::UrlSearchParams => has_files || is_query,
        _ => false,
    };
    if is_fields || !is_sendable(&data, class) {
        payload.data = Some(data);
    } else if has_files {
        return Err(Error::invalid("data", "an object to go beside `files`"));
    } else {
        payload.body = data;
    }
    Ok(())
}

pub(super) fn path_params(option: &OptionValue) -> Result<Option<PathParams>> {
    let convert = |params| PathParams::new("pathParams", move |key| path_param(&params, key));
    Ok(option.object()?.map(convert))
}

/// Empty, and so refused, unless it is a primitive.
fn path_param(params: &JsValue, key: &str) -> Result<String> {
    let value = option_of(params, key)?;
    if !exists(&value) || value.is_function() {
        Ok(String::new())
    } else if value.is_object() || value.is_symbol() || value.as_f64().is_some_and(f64::is_nan) {
        Err(Error::invalid(&format!("pathParams.{key}"), "a string or a number"))
    } else {
        to_text(&value, "pathParams")
    }
}

pub(crate) fn query_format(options: &Options) -> Result<QueryFormat> {
    let expected = "json, repeat, brackets, indices, comma or a function";
    let option = options.query_format.named(Key::QueryFormat);
    let name = option.as_text()?.unwrap_or_default();
    let named = option.convert(expected, |format| {
        Some(match &*name {
            _ if format.is_function() => QueryFormat::Json,
            "json" => QueryFormat::Json,
            "repeat" => QueryFormat::Repeat,
            "brackets" => QueryFormat::Brackets,
            "indices" => QueryFormat::Indices,
            "comma" => QueryFormat::Comma,
            _ => return None,
        })
    });
    Ok(named?.unwrap_or_default())
}

pub(super) fn files_format(option: &OptionValue) -> Result<FilesFormat> {
    let name = option.as_text()?.unwrap_or_default();
    let named = option.convert("brackets or repeat", |_| match &*name {
        "brackets" => Some(FilesFormat::Brackets),
        "repeat" => Some(FilesFormat::Repeat),
        _ => None,
    });
    Ok(named?.unwrap_or_default())
}

fn custom_query(format: &Hook, fields: &[Field<JsValue>]) -> Result<String> {
    let params = Object::new();
    for Field { key, value, .. } in fields {
        // A `URLSearchParams` may repeat a key.
        if Object::has_own(&params, &key.into()) {
            // A new list, as the earlier value may be the caller's own array.
            let values = Array::new().concat(get(&params, &key.into())?.unchecked_ref::<Array>());
            values.push(value);
            set_own(&params, key, &values);
        } else {
            set_own(&params, key, value);
        }
    }
    let query = format.call_now(&[&params])?;
    if !query.is_string() && Class::of(&query) != Class::UrlSearchParams {
        return Err(wrong_return("queryFormat", "a string or URLSearchParams"));
    }
    // An unescaped `#` would turn the rest of the query into a fragment, which is never sent.
    let query = to_js_text(&query)?;
    Allowance::TEXT.check(query.length() as usize, "URLParams")?;
    let query = String::from(query.replace_all("#", "%23"));
    Ok(trim::start(&query, b"?").into())
}

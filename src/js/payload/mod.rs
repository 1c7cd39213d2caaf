//! The options that go into the URL and the body.

pub(super) mod data;
pub(super) mod formats;
mod json;

use std::rc::Rc;

use wasm_bindgen::{JsCast, JsValue};

use super::call::{CallKind, JsCall};
use super::errors::usage_error;
use super::hook::Hook;
use super::inspect::{entries, items, to_text_within};
use super::options::{BODY_KEYS, Key, MergedOptions, OptionValue, option_of};
use crate::encoding::{Attachment, PathParams, Payload, fields_of};
use crate::host::web::body::is_sendable;
use crate::host::web::value::{Class, exists};
use crate::host::{File, Text};
use crate::message::InputLimit;
use crate::{Error, Result};

pub(super) fn payload(call: &JsCall, method: &str) -> Result<Payload<JsValue>> {
    let (options, mut payload) = (&call.options, Payload::new(json_writer(None)));
    payload.own_data = Some(options[Key::Data].own.clone()).filter(exists);
    payload.has_defaults = options.has_default_fields;
    // A client's default is meant for DELETE, since GET and HEAD can have no body.
    payload.is_data_body = options.value(Key::DataAsBody).flag()?
        && (method == "DELETE" || options[Key::DataAsBody].own.is_truthy());
    payload.has_own_type = options.has_own_type;
    // The client's default data is not meant for an upload.
    if !matches!(call.kind, CallKind::Upload { .. })
        || BODY_KEYS.iter().any(|key| exists(&options[*key].own))
    {
        let files = options.value(Key::Files);
        payload.attachments = files.is_on().then(|| attachments(&files.value)).transpose()?;
        payload.body = options[Key::Body].value.clone();
        add_data(options, method, &mut payload)?;
    }
    if options.own_params.is_object() {
        payload.query.own.push(options.own_params.clone());
        // A query that the client gave as `data` yields to them, as any default does.
        let is_default = payload.own_data.is_none() && payload.sends_data_as_query(method);
        if let Some(data) = payload.data.take_if(|_| is_default) {
            payload.query.add_layer(data);
        }
    }
    options.params.iter().for_each(|layer| payload.query.add_layer(layer.clone()));
    Ok(payload)
}

pub(super) fn json_writer(stringify: Option<Hook>) -> Rc<dyn Fn(&JsValue) -> Result<Text>> {
    Rc::new(move |data| json::write(data, stringify.as_ref()))
}

/// What `fetch` takes as it is becomes the body.
fn add_data(options: &MergedOptions, method: &str, payload: &mut Payload<JsValue>) -> Result<()> {
    let has_files = payload.attachments.is_some();
    let is_query = payload.sends_data_as_query(method);
    let has_fields = |value: &JsValue| {
        exists(value) && fields_of(value, "data").is_ok_and(|fields| !fields.is_empty())
    };
    if is_query && has_fields(&options.own_params) && has_fields(&options[Key::Data].own) {
        return Err(usage_error(&format!(
            "Give `data` or `URLParams`, not both: on {method} each is the query"
        )));
    }
    let has_own_body = exists(&options[Key::Body].own);
    if has_own_body && exists(&options[Key::Files].own) && has_files {
        return Err(Error::usage("Give `body` or `files`, not both. Fields go in `data`"));
    }
    let data = options[Key::Data].value.clone();
    if !exists(&data) || has_own_body && !exists(&options[Key::Data].own) {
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

/// One that is missing has no items, and so is refused.
fn path_param(params: &JsValue, key: &str) -> Result<Vec<String>> {
    let (value, name) = (option_of(params, key)?, format!("pathParams.{key}"));
    let values = match Class::of(&value) {
        Class::Array => items(&value, &name)?,
        _ if !exists(&value) || value.is_function() => Vec::new(),
        _ => vec![value],
    };
    let (mut texts, mut left) = (Vec::new(), InputLimit::TEXT);
    for value in &values {
        let is_number = value.as_f64().is_some_and(|number| !number.is_nan()) || value.is_bigint();
        if !(is_number || value.is_string() || value.as_bool().is_some()) {
            return Err(Error::invalid(&name, "a string, a number or a list of them"));
        }
        texts.push(to_text_within(&mut left, value, "pathParams")?);
    }
    Ok(texts)
}

pub(super) fn attachments(files: &JsValue) -> Result<Vec<Attachment>> {
    let mut attachments = Vec::new();
    if Class::of(files) == Class::Object {
        for (key, value) in &entries(files, "files")? {
            add(&mut attachments, value, [key, key], &format!("files.{key}"))?;
        }
    } else {
        add(&mut attachments, files, ["file", "files"], "files")?;
    }
    Ok(attachments)
}

/// Adds one file under the first name, or a list under the second.
fn add(
    attachments: &mut Vec<Attachment>,
    value: &JsValue,
    names: [&str; 2],
    option: &str,
) -> Result<()> {
    let is_list = matches!(Class::of(value), Class::Array | Class::FileList);
    let files = if is_list { items(value, option)? } else { vec![value.clone()] };
    for file in files.iter().filter(|file| exists(file)) {
        if Class::of(file) != Class::Blob {
            return Err(Error::invalid(option, "a File, a Blob or a list of them"));
        }
        let file = File::from_blob(file.unchecked_ref())?;
        InputLimit::FIELDS.check(attachments.len() + 1, option)?;
        InputLimit::TEXT.check(names[0].len().saturating_mul(files.len()), option)?;
        attachments.push(Attachment::file(names[usize::from(is_list)].into(), file, is_list));
    }
    Ok(())
}

//! Encodes the request that merged options describe.

use js_sys::{Array, Object};
use wasm_bindgen::prelude::*;

use super::error::usage_error;
use super::hook::Hook;
use super::options::{Key, Merged};
use super::{files, json};
use crate::encoding::{Draft, Field, fields_of, path_params, sends_data_as_query};
use crate::host::web::body::is_sendable;
use crate::host::web::error::wrong_return;
use crate::host::web::value::{Class, exists, get, set_own, to_text};
use crate::model::url;
use crate::{Error, FilesFormat, QueryFormat, Request, Result};

#[wasm_bindgen]
extern "C" {
    type UrlLike;
    #[wasm_bindgen(catch, method, getter)]
    fn href(this: &UrlLike) -> Result<JsValue, JsValue>;
}

/// A string or `URL` as text.
pub(super) fn url_text(url: &JsValue, option: &str) -> Result<String> {
    let text = url.as_string().or_else(|| url.unchecked_ref::<UrlLike>().href().ok()?.as_string());
    text.ok_or_else(|| Error::invalid(option, "a string or a URL"))
}

/// Hooks among the options get `client` as `this`.
pub(super) fn request(
    base_url: &str,
    url: &str,
    merged: &Merged,
    client: &JsValue,
) -> Result<Request> {
    let mut url = url::join(base_url, url, "baseURL")?;
    if let Some(params) = merged.get(Key::PathParams).object()? {
        url = path_params::fill(&url, "pathParams", &|key| path_param(&params, key))?;
    }
    let mut request = merged.to_request(url)?;
    let files = merged.get(Key::Files);
    let attachments = files.is_on().then(|| files::attachments(&files.value)).transpose()?;
    let data = place_data(merged, &mut request, attachments.is_some())?;

    let format = merged.get(Key::QueryFormat);
    let write_custom = format.hook(client).ok().flatten();
    let write_custom = write_custom.map(|hook| move |fields: &[_]| custom_query(&hook, fields));
    let stringify = merged.get(Key::Stringify).hook(client)?;
    Draft {
        params: &merged.params,
        params_option: "URLParams",
        data: data.as_ref(),
        attachments: attachments.as_deref(),
        query_format: query_format(merged)?,
        files_format: files_format(merged)?,
        write_query: write_custom.as_ref().map(|write| write as _),
        write_json: &|data| json::write(data, stringify.as_ref()),
        has_own_type: merged.has_own_type,
    }
    .encode(&mut request)?;
    Ok(request)
}

/// The data that is still to be encoded. What `fetch` takes as it is becomes the body.
fn place_data(merged: &Merged, request: &mut Request, has_files: bool) -> Result<Option<JsValue>> {
    let is_query = !has_files && sends_data_as_query(&request.method);
    let has_fields = |key| {
        let value = merged.own(key);
        exists(&value) && fields_of(&value, "").is_ok_and(|fields| !fields.is_empty())
    };
    if is_query && has_fields(Key::UrlParams) && has_fields(Key::Data) {
        let method = &request.method;
        return Err(usage_error(&format!(
            "Give `data` or `URLParams`, not both: on {method} each is the query"
        )));
    }
    let has_own_body = exists(&merged.own(Key::Body));
    if has_own_body && exists(&merged.own(Key::Files)) && has_files {
        return Err(Error::usage("Give `body` or `files`, not both. Fields go in `data`"));
    }
    let data = merged.get(Key::Data).value;
    if !exists(&data) || has_own_body && !exists(&merged.own(Key::Data)) {
        return Ok(None);
    }
    let class = Class::of(&data);
    let is_fields = match class {
        Class::FormData => has_files,
        Class::UrlSearchParams => has_files || is_query,
        _ => false,
    };
    if is_fields || !is_sendable(&data, class) {
        return Ok(Some(data));
    }
    if has_files {
        return Err(Error::invalid("data", "an object to go beside `files`"));
    }
    request.body = data;
    Ok(None)
}

/// Empty, and so refused, unless it is a primitive.
fn path_param(params: &JsValue, key: &str) -> Result<String> {
    let value = get(params, &key.into())?;
    if !exists(&value) || value.is_function() {
        Ok(String::new())
    } else if value.is_object() || value.is_symbol() || value.as_f64().is_some_and(f64::is_nan) {
        Err(Error::invalid(&format!("pathParams.{key}"), "a string or a number"))
    } else {
        to_text(&value)
    }
}

pub(super) fn query_format(merged: &Merged) -> Result<QueryFormat> {
    let expected = "json, repeat, brackets, indices, comma or a function";
    let named = merged.get(Key::QueryFormat).convert(expected, |format| {
        Some(match &*format.as_string().unwrap_or_default() {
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

fn files_format(merged: &Merged) -> Result<FilesFormat> {
    let named = merged.get(Key::FilesFormat).convert("brackets or repeat", |format| match &*format
        .as_string(
    )? {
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
    Ok(to_text(&query)?.trim_start_matches('?').replace('#', "%23"))
}

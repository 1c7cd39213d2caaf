//! Encodes the request that merged options describe.

use wasm_bindgen::JsValue;

use super::data::{is_body, is_form};
use super::error::far_fetch_error;
use super::files;
use super::hook::Hook;
use super::merge::Merged;
use super::settings::{Settings, Type, checked, option};
use crate::encoding::scan::trim_start;
use crate::encoding::{Draft, Fields, fields_of, path_params, sends_data_as_query, url};
use crate::error::concat;
use crate::platform::{Value, list, name, object, to_text};
use crate::{Error, ErrorKind, QueryFormat, Request, Result};

/// A string or `URL` as text.
pub(super) fn url_text(url: &JsValue, option: &str) -> Result<String> {
    let text = url.as_string().or_else(|| url.get("href").as_string());
    text.ok_or_else(|| Error::invalid(option, "a string or a URL"))
}

/// `given` is the call's own layer of options.
pub(super) fn request(
    base_url: &str,
    url: String,
    merged: &Merged,
    settings: &Settings,
    given: &JsValue,
) -> Result<Request> {
    let mut url = if base_url.is_empty() { url } else { url::join(base_url, &url)? };
    let params = checked(&settings.values, "pathParams", Type::Object)?;
    if params.exists() {
        url = path_params::fill(&url, &|key| path_param(&params, key))?;
    }
    let mut request = merged.to_request(url)?;
    let files = option(&settings.values, "files");
    let files = if files.exists() { Some(files::fields(&files)?) } else { None };
    let goes_in_query = files.is_none() && sends_data_as_query(&request.method);
    if goes_in_query && has_fields(&given.get("URLParams")) && has_fields(&given.get("data")) {
        return Err(two_queries(&request.method));
    }

    let data = merged.own.get("data");
    let is_outranked = given.has("body") && !given.has("data");
    let mut data = Some(&data).filter(|data| data.exists() && !is_outranked);
    if let Some(value) = data {
        let class = value.class();
        let is_fields =
            is_form(&class) && (goes_in_query && class != "FormData" || files.is_some());
        if !is_fields && is_body(value, &class) {
            if files.is_some() {
                return Err(Error::invalid("data", "an object to go beside `files`"));
            }
            request.body = value.clone();
            data = None;
        }
    }

    let custom = settings.hook("queryFormat");
    let write_custom = |fields: &Fields<JsValue>| custom_query(&custom, fields);
    Draft {
        params: &merged.params,
        data,
        files: files.as_deref(),
        format: query_format(&settings.values)?,
        write_query: if custom.is_set() { Some(&write_custom) } else { None },
    }
    .encode(&mut request)?;
    Ok(request)
}

#[inline(never)]
fn two_queries(method: &str) -> Error {
    let message =
        concat(&["Give `data` or `URLParams`, not both: on ", method, " each is the query"]);
    let details = object! {"message" => message, "kind" => name("usage")};
    Error::thrown(ErrorKind::Usage, far_fetch_error(&details))
}

fn has_fields(value: &JsValue) -> bool {
    value.exists() && fields_of(value, "").is_ok_and(|fields| !fields.is_empty())
}

/// Empty, and so refused, unless it is a primitive.
fn path_param(params: &JsValue, key: &str) -> Result<String> {
    let value = params.try_get(&key.into())?;
    if !value.exists() || value.is_function() {
        Ok(String::new())
    } else if value.is_object() || value.is_symbol() || value.as_f64().is_some_and(f64::is_nan) {
        Err(Error::invalid(&concat(&["pathParams.", key]), "a string or a number"))
    } else {
        to_text(&value)
    }
}

pub(super) fn query_format(options: &JsValue) -> Result<QueryFormat> {
    let format = option(options, "queryFormat");
    if format.exists() && !format.is_function() {
        named_format(&format)
    } else {
        Ok(QueryFormat::Json)
    }
}

#[inline(never)]
fn named_format(format: &JsValue) -> Result<QueryFormat> {
    Ok(match &*format.text() {
        "json" => QueryFormat::Json,
        "repeat" => QueryFormat::Repeat,
        "brackets" => QueryFormat::Brackets,
        "indices" => QueryFormat::Indices,
        "comma" => QueryFormat::Comma,
        _ => {
            let expected = "json, repeat, brackets, indices, comma or a function";
            return Err(Error::invalid("queryFormat", expected));
        }
    })
}

fn custom_query(format: &Hook, fields: &Fields<JsValue>) -> Result<String> {
    let params = object! {};
    for field in fields {
        // A `URLSearchParams` may repeat a key.
        let key = JsValue::from(field.key.as_str());
        if params.call("hasOwnProperty", list![&key]).is_truthy() {
            // A new list, as the earlier value may be the caller's own array.
            let values = list![params.try_get(&key)?, list![&field.value]];
            params.set_own(&key, &list![].try_call("concat", values)?);
        } else {
            params.set_own(&key, &field.value);
        }
    }
    let query = format.call_now(list![&params])?;
    if !query.is_string() && query.class() != "URLSearchParams" {
        return Err(Error::wrong_return("queryFormat", "a string or URLSearchParams"));
    }
    // An unescaped `#` would turn the rest of the query into a fragment, which is never sent.
    let query = query.call("toString", list![]).call("replaceAll", list![name("#"), name("%23")]);
    Ok(trim_start(&query.text(), b"?").into())
}

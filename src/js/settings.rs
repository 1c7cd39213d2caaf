//! The options that every entry has.

use std::mem::take;
use std::rc::Rc;

use js_sys::JsString;
use wasm_bindgen::JsValue;

use super::call::{CallKind, JsCall};
use super::hook::Hook;
#[cfg(not(feature = "js"))]
use super::options::OptionValue;
use super::options::{Key, is_request, option_of, url_text};
use super::payload;
use super::payload::formats;
use crate::Result;
use crate::encoding::Payload;
use crate::features::body_failures::WatchFiles;
use crate::features::timeout::Timeout;
use crate::features::validate_status::ValidateStatus;
use crate::host::web::error::wrong_return;
use crate::message::text::split_at_any;
use crate::pipeline::{OptionNames, Settings};

const NAMES: OptionNames = OptionNames {
    base_url: "baseURL",
    query: "URLParams",
    max_response_size: "maxResponseSize",
    max_event_size: "maxEventSize",
    idle_timeout: "idleTimeout",
    or_list_it: match cfg!(feature = "js") {
        true => ", or list the origin in `auth.origins` or `allowedOrigins`",
        false => "",
    },
};

pub(crate) fn convert(call: &mut JsCall) -> Result<Box<Settings<Payload<JsValue>>>> {
    call.client.mistake.clone().map_or(Ok(()), Err)?;
    call.options.value(Key::MapError).function()?;
    let target = call.state.url();
    let url = match is_request(&target) {
        true => url_text(&option_of(&target, "url")?, "url")?,
        false => url_text(&target, "url")?,
    };
    let method = call.options.method()?;
    let payload = payload::payload(call, &method)?;
    let mut settings = Settings::new(&NAMES, method, url, payload);
    if call.client.base_url.is_truthy() {
        settings.base_url = url_text(&call.client.base_url, NAMES.base_url)?;
    }
    (settings.headers, settings.init) = (take(&mut call.options.headers), call.options.init());
    settings.held_headers = take(&mut call.options.held_headers);
    #[cfg(feature = "js")]
    match call.kind {
        CallKind::Fetch => settings.reader.reading = crate::pipeline::Reading::Never,
        CallKind::Stream => settings.reader.stream(),
        _ => {}
    }
    settings.set(WatchFiles);
    let state = call.state.clone();
    settings.reader.also_read(move |_| state.wants_body());

    let mut rest = Vec::new();
    for (key, _) in call.options.given.iter().filter(|(key, _)| key.is_setting()) {
        let option = call.options.value(*key);
        match key {
            Key::QueryFormat => formats::set_query(&mut settings.payload, &option, call.this())?,
            Key::ParamFormats => settings.payload.query.param_format = formats::of_params(&option)?,
            Key::FormFormat => settings.payload.form_format = formats::of_form(&option)?,
            Key::FilesFormat => settings.payload.files_format = formats::of_files(&option)?,
            Key::PathParams => settings.path_params = payload::path_params(&option)?,
            Key::Fetch => settings.sender.fetch = option.function()?,
            Key::Timeout => settings.set_if_given(option.time_limit()?.map(Timeout)),
            Key::ValidateStatus => {
                settings.set_if_given(option.hook(call.this())?.map(validate_status))
            }
            Key::MaxResponseSize => {
                let limit = &mut settings.reader.limit.bytes;
                *limit = option.size_limit()?.unwrap_or(*limit);
            }
            _ => rest.push((*key, option)),
        }
    }
    if !matches!(call.kind, CallKind::Fetch) {
        if settings.path_params.is_some() {
            restore_braces(&mut settings.url, &target);
            restore_braces(&mut settings.base_url, &call.client.base_url);
        }
        let may_be_read = call.client.before_send.is_some()
            || settings.sender.fetch.is_some()
            || !call.options.middleware.is_empty();
        call.options.check_unknown(&settings.method, may_be_read)?;
    }
    #[cfg(feature = "js")]
    super::features::convert(call, &rest, &mut settings)?;
    #[cfg(not(feature = "js"))]
    refuse(call, &rest)?;
    Ok(settings)
}

/// A `URL` or a `Request` has encoded the braces of its placeholders. In a string, encoded ones are text.
fn restore_braces(url: &mut String, given: &JsValue) {
    if given.is_object() {
        let (path, rest) = split_at_any(url, b"?#");
        let path = JsString::from(path).replace_all("%7B", "{").replace_all("%7D", "}");
        *url = String::from(path) + rest;
    }
}

fn validate_status(validate: Hook) -> ValidateStatus {
    ValidateStatus(Rc::new(move |status| {
        validate.ask(&[&status.into()], |answer| {
            answer.as_bool().ok_or_else(|| wrong_return("validateStatus", "a boolean"))
        })
    }))
}

/// Fails on the first option in use that the core entry lacks.
#[cfg(not(feature = "js"))]
fn refuse(call: &JsCall, options: &[(Key, OptionValue)]) -> Result<()> {
    let middleware = call.options.middleware.first().map(|_| Key::Middleware);
    let used = options.iter().find(|(_, option)| option.is_on()).map(|(key, _)| *key);
    middleware.or(used).map_or(Ok(()), |key| {
        Err(crate::Error::usage(format!(
            "`{}` is not in far-fetch-wasm/core. Import far-fetch-wasm",
            key.name()
        )))
    })
}

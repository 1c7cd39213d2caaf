//! Which feature each option sets.

use std::rc::Rc;

use wasm_bindgen::prelude::*;

use super::call::{CallKind, JsCall};
use super::hook::Hook;
use super::middleware::JsMiddleware;
use super::options::{Key, OptionValue, is_plain};
use super::response::Parsers;
use super::task::SPAWNER;
use super::uploads::bucket;
use super::{auth, payload, reports, retry, stores, uploads};
use crate::encoding::Payload;
use crate::features::auth::XsrfSettings;
use crate::features::client_state::ClientState;
use crate::features::concurrency::{Concurrency, Limiter, Loan};
use crate::features::dedupe::Dedupe;
use crate::features::idle_timeout::IdleTimeout;
use crate::features::middleware::MiddlewareList;
use crate::features::origins::AllowedOrigins;
use crate::features::progress::{DownloadProgress, UploadProgress};
use crate::features::retry::RetrySettings;
use crate::host::web::fetch::extensions_behind;
use crate::message::MediaType;
use crate::pipeline::{Reading, Settings};
use crate::stream::{MaxEventSize, Reconnect};
use crate::transfer::bucket::BucketCall;
use crate::transfer::{Resume, TusDeletion, TusUpload};
use crate::{Error, Result};

pub(crate) fn convert(
    call: &mut JsCall,
    options: &[(Key, OptionValue)],
    settings: &mut Settings<Payload<JsValue>>,
) -> Result<()> {
    call.parsers = Parsers::default();
    for (key, option) in options {
        convert_option(*key, option, call, settings)?;
    }
    settings.set_if_given(stores::of_client(call).ok().map(ClientState::kept_in));
    let enclosing = call.signal.as_ref().and_then(extensions_behind);
    settings.set_if_given(enclosing.and_then(|extensions| extensions.get::<Loan>().cloned()));
    if !call.options.middleware.is_empty() {
        let hooks = call.options.middleware.iter().map(|it| Hook::new(it.clone(), call.this()));
        settings.set(MiddlewareList(hooks.map(|hook| Rc::new(JsMiddleware(hook)) as _).collect()));
    }
    let this = call.this();
    let (bucket, upload) = match &call.kind {
        CallKind::Upload { bucket, file } => (bucket, Some(uploads::upload(file, options, this)?)),
        CallKind::CancelUpload { bucket } => (bucket, None),
        _ => return Ok(()),
    };
    match (bucket, upload) {
        (Some(bucket), upload) => {
            let bucket = bucket::bucket(bucket, &call.state.options(), this)?;
            settings.set(BucketCall { bucket, upload });
        }
        (None, Some(upload)) => settings.set(TusUpload(upload)),
        (None, None) => settings.set(TusDeletion),
    }
    settings.set(uploads::upload_origins(call)?);
    Ok(())
}

fn convert_option(
    key: Key,
    option: &OptionValue,
    call: &mut JsCall,
    settings: &mut Settings<Payload<JsValue>>,
) -> Result<()> {
    let this = call.this();
    match key {
        Key::Retry => match retry::retry(option, call)? {
            Some(retry) => settings.set_shared(retry),
            None => settings.turn_off::<RetrySettings>(),
        },
        Key::Auth => {
            settings.set_if_given(auth::auth(option, call)?);
            settings.set_if_given(auth::origins(option)?);
        }
        Key::Xsrf => settings.set_if_given(xsrf(option)?),
        Key::AllowedOrigins => settings
            .set_if_given(option.texts()?.map(|urls| AllowedOrigins { urls, option: key.name() })),
        Key::IdleTimeout => match option.time_limit()? {
            Some(limit) => settings.set(IdleTimeout { limit, spawner: SPAWNER }),
            None => settings.turn_off::<IdleTimeout>(),
        },
        Key::Resume => settings.set_if_given(option.flag()?.then_some(Resume)),
        Key::Dedupe => settings.set_if_given(option.flag()?.then_some(Dedupe(SPAWNER))),
        Key::Concurrency => {
            let limit = option.small_count()?.map(|limit| Concurrency::new(limit, key.name()));
            settings.set_if_given(limit.transpose()?)
        }
        Key::SharedLimit => settings.set_if_given(shared_limit(option)?),
        Key::Log => settings.set_if_given(reports::log(option, this)?),
        Key::OnPendingChange => settings.set_if_given(reports::pending_calls(option, call)?),
        Key::OnDownloadProgress => {
            settings.set_if_given(reports::progress(option, this)?.map(DownloadProgress))
        }
        Key::OnUploadProgress => settings.set_if_given(
            reports::progress(option, this)?.map(|hook| UploadProgress { hook, spawner: SPAWNER }),
        ),
        Key::MaxEventSize => settings.set_if_given(option.size_limit()?.map(MaxEventSize)),
        Key::Reconnect => {
            settings.set_if_given(option.flag().map(|_| option.value.as_bool())?.map(Reconnect))
        }
        Key::OnReconnectError => settings.set_if_given(retry::on_reconnect_error(option, call)?),
        Key::Stringify => settings.payload.write_json = payload::json_writer(option.hook(this)?),
        Key::ResponseType => {
            let stream = option.convert("\"stream\"", |name| (name == "stream").then_some(()))?;
            if stream.is_some() && settings.reader.reading == Reading::Parsed {
                settings.reader.stream();
            }
        }
        Key::Parsers => {
            let parsers = parsers(option, this)?;
            call.parsers = parsers.clone();
            settings.reader.has_parser =
                Some(Rc::new(move |response| parsers.for_response(response).is_some()));
        }
        Key::Endpoint => settings.set_if_given(uploads::endpoint(option)?),
        // Those of an upload are converted together.
        _ => {}
    }
    Ok(())
}

fn parsers(option: &OptionValue, this: &JsValue) -> Result<Parsers> {
    let mut parsers = Vec::new();
    for (key, function) in &option.entries()? {
        if function.is_truthy() && !function.is_function() {
            return Err(Error::invalid(&format!("parsers.{key}"), "a function"));
        }
        let hook = function.dyn_ref().cloned().map(|function| Hook::new(function, this));
        parsers.push((MediaType::new(key).essence, hook));
    }
    Ok(Parsers(Some(Rc::new(parsers))))
}

fn shared_limit(option: &OptionValue) -> Result<Option<Limiter>> {
    // A plain object is copied when options are merged, and would be another limit for each call.
    let is_instance = |value: &JsValue| (value.is_object() && !is_plain(value)).then_some(());
    if option.convert("a SharedLimit", is_instance)?.is_none() {
        return Ok(None);
    }
    let limit = option.property("sharedLimit.requests")?.small_count()?.unwrap_or_default();
    let limit = Concurrency::new(limit, Key::SharedLimit.name())?;
    Ok(Some(Limiter { limit, store: stores::of(option.value.unchecked_ref()) }))
}

fn xsrf(option: &OptionValue) -> Result<Option<XsrfSettings>> {
    let usual = XsrfSettings::default();
    if option.value == true {
        return Ok(Some(usual));
    }
    if option.object()?.is_none() {
        return Ok(None);
    }
    let cookie = option.property("xsrf.cookie")?.text()?;
    let header = option.property("xsrf.header")?.text()?;
    Ok(Some(XsrfSettings {
        cookie: cookie.unwrap_or(usual.cookie),
        header: header.unwrap_or(usual.header),
    }))
}

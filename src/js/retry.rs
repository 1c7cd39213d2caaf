//! The options `retry` and `onReconnectError`.

use std::future::ready;
use std::rc::Rc;
use std::time::Duration;

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::call::JsCall;
use super::errors::{realised, to_js};
use super::hook::{AsIs, to_record};
use super::options::OptionValue;
use super::response::{Parsers, decorate, preserve_body};
use super::shell::shell;
use crate::features::retry::{FailedAttempt, RetryRules, RetrySettings};
use crate::host::web::clock::from_milliseconds;
use crate::host::web::error::wrong_return;
use crate::host::web::response::restore;
use crate::host::web::value::exists;
use crate::message::milliseconds;
use crate::stream::OnReconnectError;
use crate::{Error, Response, Result};

pub(super) fn retry(option: &OptionValue, call: &JsCall) -> Result<Option<Rc<RetrySettings>>> {
    if option.value.as_f64().is_some() {
        return Ok(option.small_count()?.map(RetrySettings::times).map(Rc::new));
    }
    if option.value == true {
        return Ok(Some(Rc::default()));
    }
    if option.object().map_err(|_| option.invalid("a boolean, a count or an object"))?.is_none() {
        return Ok(None);
    }
    let mut retry = RetrySettings::default();
    change_rules(&mut retry.rules, option)?;
    let (this, delay) = (call.this(), option.property("retry.delay")?);
    if let Ok(Some(hook)) = delay.hook(this) {
        retry.delay = Some(Rc::new(move |failed| {
            hook.ask(&[&failed.number.into(), &response_of(failed)], to_delay)
        }));
    }
    if let Some(hook) = option.property("retry.shouldRetry")?.hook(this)? {
        retry.should_retry =
            Some(Rc::new(move |failed| hook.ask(&[&failure_record(failed, None)], to_decision)));
    }
    if let Some(hook) = option.property("retry.onRetry")?.hook(this)? {
        retry.on_retry = Some(Rc::new(move |failed, delay| {
            hook.ask(&[&failure_record(failed, Some(delay))], |_| Ok(()))
        }));
    }
    if retry.delay.is_some() || retry.should_retry.is_some() || retry.on_retry.is_some() {
        let parsers = call.parsers.clone();
        retry.prepare_error =
            Some(Rc::new(move |error| Box::pin(prepare_error(error, parsers.clone()))));
    }
    if retry.delay.is_none() {
        let fixed = delay.duration()?;
        retry.delay = Some(Rc::new(move |_| Box::pin(ready(Ok(fixed)))));
    }
    Ok(Some(Rc::new(retry)))
}

fn change_rules(rules: &mut RetryRules, option: &OptionValue) -> Result<()> {
    if option.property("retry.limit").is_ok_and(|limit| exists(&limit.value)) {
        _ = shell().check_unknown_option("retry.limit", &JsValue::TRUE, false);
    }
    if let Some(statuses) = option.property("retry.statusCodes")?.statuses()? {
        rules.statuses = statuses;
    }
    rules.chosen_retries = option.property("retry.retries")?.small_count()?;
    rules.max_delay = option.property("retry.maxDelay")?.duration()?;
    if let Some(methods) = option.property("retry.methods")?.texts()? {
        rules.methods = methods;
    }
    Ok(())
}

fn to_decision(answer: JsValue) -> Result<Option<bool>> {
    let invalid = || wrong_return("retry.shouldRetry", "a boolean or undefined");
    exists(&answer).then(|| answer.as_bool().ok_or_else(invalid)).transpose()
}

fn to_delay(answer: JsValue) -> Result<Option<Duration>> {
    match answer.as_f64() {
        Some(delay) if delay >= 0.0 => Ok(Some(from_milliseconds(delay))),
        _ if answer.is_undefined() => Ok(None),
        _ => Err(wrong_return("retry.delay", "a number, 0 or more")),
    }
}

pub(super) fn on_reconnect_error(
    option: &OptionValue,
    call: &JsCall,
) -> Result<Option<OnReconnectError>> {
    let Some(hook) = option.hook(call.this())? else { return Ok(None) };
    let parsers = call.parsers.clone();
    Ok(Some(OnReconnectError(Rc::new(move |&FailedAttempt { number, ref error }, delay| {
        let (hook, error) = (hook.clone(), prepare_error(error.clone(), parsers.clone()));
        Box::pin(async move {
            let failed = FailedAttempt { number, error: error.await };
            hook.call(&[&failure_record(&failed, Some(delay))]).await.map(drop)
        })
    }))))
}

/// The error as the call would reject with it, its response parsed.
async fn prepare_error(mut error: Error, parsers: Parsers) -> Error {
    if let Some(mut response) = error.response().map(Response::view) {
        if response.buffer().is_some() {
            restore(&mut response);
            _ = decorate(&mut response, &parsers).await;
        }
        preserve_body(&response);
        error = error.with_response(response);
    }
    realised(error)
}

#[derive(Serialize)]
struct FailureRecord {
    attempt: u32,
    kind: &'static str,
    error: AsIs,
    response: AsIs,
    #[serde(skip_serializing_if = "Option::is_none")]
    delay: Option<f64>,
}

fn failure_record(failed: &FailedAttempt, delay: Option<Duration>) -> JsValue {
    to_record(&FailureRecord {
        attempt: failed.number,
        kind: failed.error.kind().as_str(),
        error: AsIs(to_js(&failed.error)),
        response: AsIs(response_of(failed)),
        delay: delay.map(milliseconds),
    })
}

fn response_of(failed: &FailedAttempt) -> JsValue {
    failed.error.response().map(|response| response.head.raw().into()).unwrap_or_default()
}

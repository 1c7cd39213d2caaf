//! The options `retry` and `onReconnectError`.

use std::rc::Rc;
use std::time::Duration;

use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::features::{FailedAttempt, Retry, RetryHooks, RetryRules};
use crate::host::web::clock::from_milliseconds;
use crate::host::web::error::wrong_return;
use crate::js::call::JsCall;
use crate::js::error::{realised, to_js};
use crate::js::hook::{AsIs, Hook, to_record};
use crate::js::options::{OptionValue, misplaced};
use crate::js::parse::{Parsers, decorate};
use crate::model::milliseconds;
use crate::platform::web::value::{exists, present};
use crate::stream::OnReconnectError;
use crate::{BoxFuture, Error, Result};

#[wasm_bindgen]
extern "C" {
    type RetryOptions;
    #[wasm_bindgen(catch, method, getter)]
    fn retries(this: &RetryOptions) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter)]
    fn delay(this: &RetryOptions) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter = maxDelay)]
    fn max_delay(this: &RetryOptions) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter = statusCodes)]
    fn status_codes(this: &RetryOptions) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter)]
    fn methods(this: &RetryOptions) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter = shouldRetry)]
    fn should_retry(this: &RetryOptions) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter = onRetry)]
    fn on_retry(this: &RetryOptions) -> Result<JsValue, JsValue>;
    /// ky's name for `retries`.
    #[wasm_bindgen(catch, method, getter)]
    fn limit(this: &RetryOptions) -> Result<JsValue, JsValue>;
}

pub(super) fn retry(option: &OptionValue, call: &JsCall) -> Result<Option<Retry>> {
    let mut retry = Retry::default();
    if option.value.as_f64().is_some() {
        retry.rules.retries = option.small_count()?.unwrap_or_default();
    } else if option.value != true {
        let given =
            option.object().map_err(|_| option.invalid("a boolean, a count or an object"))?;
        let Some(given) = given.map(RetryOptions::unchecked_from_js) else { return Ok(None) };
        retry = Retry { rules: rules(&given)?, hooks: Some(Rc::new(Hooks::new(&given, call)?)) };
    }
    Ok(Some(retry))
}

pub(super) fn on_reconnect_error(
    option: &OptionValue,
    call: &JsCall,
) -> Result<Option<OnReconnectError>> {
    let Some(hook) = option.hook(call.this())? else { return Ok(None) };
    let parsers = call.parsers.clone();
    Ok(Some(OnReconnectError(Rc::new(move |mut failed, delay| {
        let (hook, parsers) = (hook.clone(), parsers.clone());
        Box::pin(async move {
            failed.error = present_failure(failed.error, &parsers).await;
            hook.call(&[&failure_record(&failed, Some(delay))]).await.map(drop)
        })
    }))))
}

fn rules(given: &RetryOptions) -> Result<RetryRules> {
    if present(given.limit()).is_some() {
        misplaced::warn("retry.limit", "retry.limit", "`retry.retries`");
    }
    let usual = RetryRules::default();
    let codes = OptionValue::read("retry.statusCodes", given.status_codes())?;
    let statuses = codes.list()?.map(|list| {
        let statuses = list.iter().map(|status| status.as_f64().map(|status| status as u16));
        statuses.collect::<Option<_>>().ok_or_else(|| codes.invalid("an array of numbers"))
    });
    Ok(RetryRules {
        retries: OptionValue::read("retry.retries", given.retries())?
            .small_count()?
            .unwrap_or(usual.retries),
        max_delay: OptionValue::read("retry.maxDelay", given.max_delay())?
            .duration()?
            .unwrap_or(usual.max_delay),
        statuses: statuses.transpose()?.unwrap_or(usual.statuses),
        methods: OptionValue::read("retry.methods", given.methods())?
            .texts()?
            .unwrap_or(usual.methods),
    })
}

struct Hooks {
    should_retry: Option<Hook>,
    fixed_delay: Option<Duration>,
    delay: Option<Hook>,
    on_retry: Option<Hook>,
    parsers: Parsers,
}

impl Hooks {
    fn new(given: &RetryOptions, call: &JsCall) -> Result<Self> {
        let (this, delay) = (call.this(), OptionValue::read("retry.delay", given.delay())?);
        Ok(Self {
            fixed_delay: if delay.value.is_function() { None } else { delay.duration()? },
            delay: delay.hook(this).ok().flatten(),
            should_retry: OptionValue::read("retry.shouldRetry", given.should_retry())?
                .hook(this)?,
            on_retry: OptionValue::read("retry.onRetry", given.on_retry())?.hook(this)?,
            parsers: call.parsers.clone(),
        })
    }
}

impl RetryHooks for Hooks {
    fn present(&self, error: Error) -> BoxFuture<'_, Error> {
        Box::pin(async move {
            match [&self.should_retry, &self.delay, &self.on_retry]
                .iter()
                .any(|hook| hook.is_some())
            {
                true => present_failure(error, &self.parsers).await,
                false => error,
            }
        })
    }

    fn should_retry(&self, failed: &FailedAttempt) -> BoxFuture<'_, Result<Option<bool>>> {
        let asked =
            self.should_retry.as_ref().map(|hook| hook.call(&[&failure_record(failed, None)]));
        Box::pin(async {
            let Some(asked) = asked else { return Ok(None) };
            let answer = Some(asked.await?).filter(exists);
            let invalid = || wrong_return("retry.shouldRetry", "a boolean or undefined");
            answer.map(|answer| answer.as_bool().ok_or_else(invalid)).transpose()
        })
    }

    fn delay(&self, failed: &FailedAttempt) -> BoxFuture<'_, Result<Option<Duration>>> {
        let asked = self
            .delay
            .as_ref()
            .map(|hook| hook.call(&[&failed.number.into(), &response_of(failed)]));
        Box::pin(async {
            let Some(asked) = asked else { return Ok(self.fixed_delay) };
            let answer = asked.await?;
            match answer.as_f64() {
                Some(delay) if delay >= 0.0 => Ok(Some(from_milliseconds(delay))),
                _ if answer.is_undefined() => Ok(None),
                _ => Err(wrong_return("retry.delay", "a number, 0 or more")),
            }
        })
    }

    fn on_retry(&self, failed: &FailedAttempt, delay: Duration) -> BoxFuture<'_, Result<()>> {
        let told =
            self.on_retry.as_ref().map(|hook| hook.call(&[&failure_record(failed, Some(delay))]));
        Box::pin(async {
            let Some(told) = told else { return Ok(()) };
            told.await.map(drop)
        })
    }
}

/// The error as the call would reject with it, its response parsed.
async fn present_failure(mut error: Error, parsers: &Parsers) -> Error {
    if let Some(mut response) =
        error.response().filter(|response| response.buffer().is_some()).map(|it| it.view())
    {
        _ = decorate(&mut response, parsers).await;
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

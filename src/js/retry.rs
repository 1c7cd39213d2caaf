//! The option `retry`.

use std::rc::Rc;

use wasm_bindgen::JsValue;

use super::error::to_js;
use super::hook::Hook;
use super::parse::decorate;
use super::settings::Settings;
use crate::middleware::{RetryHooks, RetryRules, Retrying};
use crate::platform::{Value, Wait, list, name, object};
use crate::route::{Route, Stage};
use crate::{Error, Result};

pub(super) fn install(route: &mut Route, settings: &Settings) -> Result<()> {
    let Some(given) = settings.get("retry") else { return Ok(()) };
    let mut rules = RetryRules::default();
    if given.as_f64().is_some() {
        rules.retries = settings.count("retry")?.unwrap_or_default();
    } else if given != JsValue::TRUE {
        settings
            .object("retry")
            .map_err(|_| settings.invalid("retry", "a boolean, a count or an object"))?;
    }
    let retry = settings.nested(given, "retry.");
    rules.retries = retry.count("retries")?.unwrap_or(rules.retries);
    rules.max_delay = retry.number("maxDelay")?.unwrap_or(rules.max_delay);
    if let Some(statuses) = retry.list("statusCodes")? {
        rules.statuses.clear();
        for status in &statuses {
            let status = status
                .as_f64()
                .ok_or_else(|| retry.invalid("statusCodes", "an array of numbers"))?;
            rules.statuses.push(status as u16);
        }
    }
    if let Some(methods) = retry.texts("methods")? {
        rules.methods.clear();
        methods.iter().for_each(|method| rules.add_method(method));
    }
    let delay = retry.bind(retry.get("delay").unwrap_or_default());
    if !delay.is_set() {
        retry.number("delay")?;
    }
    let hooks = Hooks {
        delay,
        should_retry: retry.hook("shouldRetry")?,
        on_retry: retry.hook("onRetry")?,
        settings: settings.clone(),
    };
    route.add(Stage::Retry, Rc::new(Retrying { rules, hooks }));
    Ok(())
}

struct Hooks {
    /// A function, or the milliseconds themselves.
    delay: Hook,
    should_retry: Hook,
    on_retry: Hook,
    settings: Settings,
}

impl RetryHooks for Hooks {
    type Failure = JsValue;

    async fn describe(&self, attempt: u32, error: &Error) -> JsValue {
        if !(self.delay.is_set() || self.should_retry.is_set() || self.on_retry.is_set()) {
            return JsValue::UNDEFINED;
        }
        let (mut error, mut raw) = (error.clone(), JsValue::UNDEFINED);
        if let Some(mut response) = error.response().map(crate::Response::view) {
            drop(decorate(&mut response, &self.settings).await);
            raw = response.raw.clone();
            error = error.with_response(response);
        }
        object! {
            "attempt" => f64::from(attempt),
            "kind" => name(error.kind().as_str()),
            "error" => to_js(&error),
            "response" => &raw,
        }
    }

    fn should_retry(&self, failure: &JsValue) -> Wait {
        self.should_retry.call(list![failure])
    }

    fn delay(&self, failure: &JsValue) -> Wait {
        match self.delay.is_set() {
            true => self.delay.call(list![failure.get("attempt"), failure.get("response")]),
            false => Wait::ready(Ok(self.delay.function.clone())),
        }
    }

    fn on_retry(&self, failure: &JsValue, delay: f64) -> Wait {
        let details = failure.shallow_copy();
        details.set("delay", delay);
        self.on_retry.call(list![details])
    }
}

//! The option `retry`.

use std::rc::Rc;

use wasm_bindgen::JsValue;

use super::error::with_response_to_js;
use super::parse::decorate;
use super::reader::Reader;
use super::settings::{Settings, Type, option};
use crate::middleware::{RetryHooks, RetryRules, Retrying};
use crate::platform::{UNDEFINED, Value, Wait, list, name, object};
use crate::route::{Route, Stage};
use crate::{Error, Response};

pub(super) fn install(route: &mut Route, options: &Reader) {
    let given = options.any("retry");
    if !given.exists() {
        return;
    }
    let mut rules = RetryRules::default();
    if given.as_f64().is_some() {
        rules.retries = options.count("retry", 0);
    } else if given != JsValue::TRUE {
        options.get_as("retry", Type::Object, "a boolean, a count or an object");
    }
    let retry = options.nested(&given, "retry.");
    rules.retries = retry.count("retries", rules.retries);
    rules.max_delay = retry.number("maxDelay", rules.max_delay);
    if let Some(statuses) = retry.list("statusCodes") {
        rules.statuses.clear();
        for status in &statuses {
            match status.as_f64() {
                Some(status) => rules.statuses.push(status as u16),
                None => retry.refuse("statusCodes", "an array of numbers"),
            }
        }
    }
    if let Some(methods) = retry.texts("methods") {
        rules.methods.clear();
        methods.iter().for_each(|method| rules.add_method(method));
    }
    if !given.can("delay") {
        retry.get("delay", Type::Number);
    }
    retry.get("shouldRetry", Type::Function);
    retry.get("onRetry", Type::Function);
    let settings =
        |values: &JsValue| Settings { values: values.clone(), client: options.client.clone() };
    let hooks = Hooks { retry: settings(&given), call: settings(options.values) };
    route.add(Stage::Retry, Rc::new(Retrying { rules, hooks }));
}

struct Hooks {
    retry: Settings,
    call: Settings,
}

impl RetryHooks for Hooks {
    type Failure = JsValue;

    async fn describe(&self, attempt: u32, error: &Error) -> JsValue {
        let retry = &self.retry.values;
        if !(retry.can("delay") || retry.can("shouldRetry") || retry.can("onRetry")) {
            return JsValue::UNDEFINED;
        }
        let mut response = error.response().map(Response::view);
        if let Some(response) = &mut response {
            drop(decorate(response, &self.call).await);
        }
        failure(attempt, error, response)
    }

    fn should_retry(&self, failure: &JsValue) -> Wait {
        self.retry.call("shouldRetry", list![failure])
    }

    fn delay(&self, failure: &JsValue) -> Wait {
        match self.retry.values.can("delay") {
            true => {
                self.retry.call("delay", list![failure.get("attempt"), failure.get("response")])
            }
            false => Wait::ready(Ok(option(&self.retry.values, "delay"))),
        }
    }

    fn on_retry(&self, failure: &JsValue, delay: f64) -> Wait {
        let details = failure.shallow_copy();
        details.set("delay", delay);
        self.retry.call("onRetry", list![details])
    }
}

fn failure(attempt: u32, error: &Error, decorated: Option<Response>) -> JsValue {
    object! {
        "attempt" => f64::from(attempt),
        "kind" => name(error.kind().as_str()),
        "error" => with_response_to_js(error, decorated.as_ref()),
        "response" => decorated.as_ref().map_or(UNDEFINED, |response| &response.raw),
    }
}

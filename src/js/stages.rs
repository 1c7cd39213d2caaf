//! Switches on the stages that a call's options ask for.

use std::rc::Rc;

use wasm_bindgen::JsValue;

use super::caller::Inputs;
use super::hook::Hook;
use super::merge::Merged;
use super::middleware::UserMiddleware;
use super::reader::Reader;
use super::settings::{Type, time_limit};
use super::shared::{client_notes, hook_notes, is_in_use, shared};
use super::{auth, parse, retry};
use crate::middleware::{
    AllowedOrigins, Concurrency, DEFAULT_XSRF_COOKIE, DEFAULT_XSRF_HEADER, Log, ProgressHook,
    UploadProgress, XsrfHeader, count_calls, dedupe, limit_attempts, report_downloads,
};
use crate::platform::{Value, global, list, name, object};
use crate::route::{Reading, Route, Stage};
use crate::{Error, LogRecord, Result};

/// Whether [`install`] has anything to do.
pub(super) fn are_wanted(client: &JsValue, merged: &Merged) -> bool {
    merged.has_controls
        || !merged.middleware.is_empty()
        || is_in_use(&client_notes(client), "flights")
}

/// `dynamic` is what `dynamicOptions` returned.
#[inline(never)]
pub(super) fn install(
    route: &mut Route,
    inputs: &Inputs,
    merged: &Merged,
    dynamic: &JsValue,
) -> Result<()> {
    for function in &merged.middleware {
        route
            .add(Stage::User, Rc::new(UserMiddleware(Hook::new(function.clone(), &inputs.client))));
    }
    Reader::run(&merged.own, &inputs.client, |options| {
        install_sharing(route, options);
        options.get("mapError", Type::Function);
        if let Some(validate) = options.hook("validateStatus") {
            route.validate_status = Some(Rc::new(move |status| {
                Box::pin(validate.call(list![f64::from(status)]).map(verdict))
            }));
        }
        parse::check_parsers(options);
        retry::install(route, options);
        auth::install(route, inputs, options, dynamic);
        install_guards(route, options);
        install_reports(route, options, dynamic);
        install_transfer(route, options);
    })
}

fn verdict(answer: Result<JsValue>) -> Result<bool> {
    answer?.as_bool().ok_or_else(|| Error::wrong_return("validateStatus", "a boolean"))
}

fn install_guards(route: &mut Route, options: &Reader) {
    let xsrf = options.any("xsrf");
    if xsrf.exists() {
        if xsrf != JsValue::TRUE {
            options.get("xsrf", Type::Object);
        }
        let names = options.nested(&xsrf, "xsrf.");
        let cookie = names.text("cookie", DEFAULT_XSRF_COOKIE);
        let header = names.text("header", DEFAULT_XSRF_HEADER);
        route.add(Stage::Xsrf, Rc::new(XsrfHeader { cookie, header }));
    }
    if let Some(origins) = options.texts("allowedOrigins")
        && let Some(allowed) = options.note(AllowedOrigins::new(&origins))
    {
        route.add(Stage::AllowedOrigins, Rc::new(allowed));
    }
}

fn install_sharing(route: &mut Route, options: &Reader) {
    let notes = client_notes(options.client);
    let is_enabled = options.flag("dedupe");
    if is_enabled || is_in_use(&notes, "flights") {
        dedupe(route, shared(&notes, "flights"), is_enabled);
    }
    if options.any("concurrency").exists() {
        let limit = options.count("concurrency", 0);
        if limit == 0 {
            options.refuse("concurrency", "at least 1");
        }
        let queue = shared(&notes, "queue");
        route.add(Stage::Concurrency, Rc::new(Concurrency { queue, limit }));
    }
}

fn install_reports(route: &mut Route, options: &Reader, dynamic: &JsValue) {
    if let Some(hook) = options.hook("onPendingChange") {
        let notes = hook_notes(&hook.client, &hook.function, &dynamic.get("onPendingChange"));
        let on_change = move |count| hook.call_now(list![f64::from(count)]).map(drop);
        route.count_call = Some(count_calls(shared(&notes, "pending"), on_change));
    }
    let log = match options.any("log") == JsValue::TRUE {
        true => Some(Hook::new(global("console").get("log"), &global("console"))),
        false => options.hook("log"),
    };
    if let Some(hook) = log.filter(Hook::is_set) {
        let sink =
            Box::new(move |record: &LogRecord| hook.call_now(list![log_record(record)]).map(drop));
        route.add(Stage::Log, Rc::new(Log::new(sink)));
    }
    if let Some(hook) = options.hook("onUploadProgress") {
        route.add(Stage::UploadProgress, Rc::new(UploadProgress(progress_hook(hook))));
    }
    if let Some(hook) = options.hook("onDownloadProgress") {
        report_downloads(route, progress_hook(hook));
    }
}

fn install_transfer(route: &mut Route, options: &Reader) {
    limit_attempts(route, time_limit(&options.get("timeout", Type::Number)));
    route.fetch = options.get("fetch", Type::Function);
    let response_type = options.any("responseType");
    if response_type.exists() {
        if response_type != *name("stream") {
            options.refuse("responseType", "\"stream\"");
        }
        if route.reading == Reading::Parsed {
            route.reading = Reading::Stream;
        }
    }
    route.max_response_size = size_limit(options, "maxResponseSize", route.max_response_size);
    route.max_event_size = size_limit(options, "maxEventSize", route.max_event_size);
    if options.values.has("reconnect") {
        route.reconnect = Some(options.flag("reconnect"));
    }
}

fn size_limit(options: &Reader, key: &'static str, default: f64) -> f64 {
    let is_lifted = options.values.get(key) == JsValue::FALSE;
    options.number(key, if is_lifted { f64::INFINITY } else { default })
}

fn nullable(number: Option<f64>) -> JsValue {
    number.map_or(JsValue::NULL, JsValue::from)
}

fn progress_hook(hook: Hook) -> ProgressHook {
    Rc::new(move |progress| {
        let progress = object! {
            "loaded" => progress.loaded as f64,
            "total" => nullable(progress.total.map(|total| total as f64)),
            "percent" => nullable(progress.percent),
        };
        hook.call_now(list![&progress]).map(drop)
    })
}

fn log_record(record: &LogRecord) -> JsValue {
    let headers = object! {};
    for (name, value) in &record.headers {
        headers.set_own(&name.into(), &value.into());
    }
    object! {
        "method" => &record.method,
        "url" => &record.url,
        "headers" => &headers,
        "attempt" => f64::from(record.attempt),
        "duration" => record.milliseconds,
        "status" => nullable(record.outcome.ok().map(f64::from)),
        "kind" => record.outcome.err().map_or(&JsValue::NULL, |kind| name(kind.as_str())),
    }
}

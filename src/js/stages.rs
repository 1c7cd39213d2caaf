//! Switches on the stages that a call's options ask for.

use std::rc::Rc;

use wasm_bindgen::JsValue;

use super::caller::Inputs;
use super::hook::Hook;
use super::merge::Merged;
use super::middleware::UserMiddleware;
use super::settings::Settings;
use super::shared::{client_notes, hook_notes, is_in_use, shared};
use super::{auth, parse, retry};
use crate::middleware::{
    AllowedOrigins, Concurrency, DEFAULT_XSRF_COOKIE, DEFAULT_XSRF_HEADER, Dedupe, Log,
    ProgressHook, UploadProgress, XsrfHeader, count_calls, limit_attempts, report_downloads,
};
use crate::platform::{Value, global, list, name, object};
use crate::route::{Reading, Route, Stage};
use crate::{LogRecord, Result};

/// `dynamic` is what `dynamicOptions` returned.
pub(super) fn install(
    route: &mut Route,
    inputs: &Inputs,
    merged: &Merged,
    settings: &Settings,
    dynamic: &JsValue,
) -> Result<()> {
    for function in &merged.middleware {
        route.add(Stage::User, Rc::new(UserMiddleware(settings.bind(function.clone()))));
    }
    install_sharing(route, settings)?;
    if merged.has_controls { install_controls(route, inputs, settings, dynamic) } else { Ok(()) }
}

// Engines compile a function when it is first called, so a plain first call never pays for this one.
#[inline(never)]
fn install_controls(
    route: &mut Route,
    inputs: &Inputs,
    settings: &Settings,
    dynamic: &JsValue,
) -> Result<()> {
    settings.check_hook("mapError")?;
    let validate = settings.hook("validateStatus")?;
    if validate.is_set() {
        route.validate_status =
            Some(Rc::new(move |status| validate.call(list![f64::from(status)])));
    }
    parse::check_parsers(settings)?;
    retry::install(route, settings)?;
    auth::install(route, inputs, settings, dynamic)?;
    install_guards(route, settings)?;
    install_reports(route, settings, dynamic)?;
    install_transfer(route, settings)
}

fn install_guards(route: &mut Route, settings: &Settings) -> Result<()> {
    if let Some(xsrf) = settings.get("xsrf") {
        if xsrf != JsValue::TRUE {
            settings.object("xsrf")?;
        }
        let names = settings.nested(xsrf, "xsrf.");
        let cookie = names.text("cookie")?.unwrap_or(DEFAULT_XSRF_COOKIE.into());
        let header = names.text("header")?.unwrap_or(DEFAULT_XSRF_HEADER.into());
        route.add(Stage::Xsrf, Rc::new(XsrfHeader { cookie, header }));
    }
    if let Some(origins) = settings.texts("allowedOrigins")? {
        route.add(Stage::AllowedOrigins, Rc::new(AllowedOrigins::new(&origins)?));
    }
    Ok(())
}

fn install_sharing(route: &mut Route, settings: &Settings) -> Result<()> {
    let notes = client_notes(&settings.client);
    let is_enabled = settings.flag("dedupe")?;
    if is_enabled || is_in_use(&notes, "flights") {
        route
            .add(Stage::Dedupe, Rc::new(Dedupe { flights: shared(&notes, "flights"), is_enabled }));
    }
    match settings.count("concurrency")? {
        Some(0) => return Err(settings.invalid("concurrency", "at least 1")),
        Some(limit) => {
            let queue = shared(&notes, "queue");
            route.add(Stage::Concurrency, Rc::new(Concurrency { queue, limit }));
        }
        None => {}
    }
    Ok(())
}

fn install_reports(route: &mut Route, settings: &Settings, dynamic: &JsValue) -> Result<()> {
    let hook = settings.hook("onPendingChange")?;
    if hook.is_set() {
        let count = shared(
            &hook_notes(&hook.client, &hook.function, &dynamic.get("onPendingChange")),
            "pending",
        );
        let on_change = move |count| hook.call_now(list![f64::from(count)]).map(drop);
        route.count_call = Some(count_calls(count, on_change));
    }
    if let Some(log) = settings.get("log") {
        let console = global("console");
        let hook = match log == JsValue::TRUE {
            true => Hook { function: console.get("log"), client: console },
            false => settings.hook("log")?,
        };
        let sink =
            Box::new(move |record: &LogRecord| hook.call_now(list![log_record(record)]).map(drop));
        route.add(Stage::Log, Rc::new(Log::new(sink)));
    }
    if let Some(hook) = progress_hook(settings.hook("onUploadProgress")?) {
        route.add(Stage::UploadProgress, Rc::new(UploadProgress(hook)));
    }
    if let Some(hook) = progress_hook(settings.hook("onDownloadProgress")?) {
        report_downloads(route, hook);
    }
    Ok(())
}

fn install_transfer(route: &mut Route, settings: &Settings) -> Result<()> {
    limit_attempts(route, settings.time_limit("timeout")?);
    route.fetch = settings.hook("fetch")?.function;
    match settings.get("responseType") {
        Some(kind) if kind != *name("stream") => {
            return Err(settings.invalid("responseType", "\"stream\""));
        }
        Some(_) if route.reading == Reading::Parsed => route.reading = Reading::Stream,
        _ => {}
    }
    for (key, limit) in [
        ("maxResponseSize", &mut route.max_response_size),
        ("maxEventSize", &mut route.max_event_size),
    ] {
        *limit = if settings.values.get(key) == JsValue::FALSE {
            f64::INFINITY
        } else {
            settings.number(key)?.unwrap_or(*limit)
        };
    }
    if settings.values.has("reconnect") {
        route.reconnect = Some(settings.flag("reconnect")?);
    }
    Ok(())
}

fn nullable(number: Option<f64>) -> JsValue {
    number.map_or(JsValue::NULL, JsValue::from)
}

fn progress_hook(hook: Hook) -> Option<ProgressHook> {
    if !hook.is_set() {
        return None;
    }
    Some(Rc::new(move |progress| {
        let progress = object! {
            "loaded" => progress.loaded as f64,
            "total" => nullable(progress.total.map(|total| total as f64)),
            "percent" => nullable(progress.percent),
        };
        hook.call_now(list![&progress]).map(drop)
    }))
}

fn log_record(record: &LogRecord) -> JsValue {
    let headers = object! {};
    for (name, value) in &record.headers {
        headers.set_own(name, &value.as_str().into());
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

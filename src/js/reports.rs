//! The options that only watch: `onPendingChange`, `log` and progress.

use std::rc::Rc;

use serde::{Serialize, Serializer};
use wasm_bindgen::prelude::*;

use super::call::JsCall;
use super::hook::to_record;
use super::options::{Key, OptionValue, option_of};
use super::stores;
use super::stores::hook_notes;
use crate::features::log::Log;
use crate::features::pending::PendingCalls;
use crate::features::progress::ProgressHook;
use crate::host::web::error::to_js_error;
use crate::{LogRecord, Progress, Result};

#[derive(Serialize)]
struct ProgressRecord {
    loaded: f64,
    total: Option<f64>,
    percent: Option<f64>,
}

#[derive(Serialize)]
struct AttemptRecord<'a> {
    method: &'a str,
    url: &'a str,
    #[serde(serialize_with = "as_object")]
    headers: &'a [(String, String)],
    attempt: u32,
    duration: f64,
    status: Option<u16>,
    kind: Option<&'static str>,
}

fn as_object<S: Serializer>(pairs: &[(String, String)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(name, value)| (name, value)))
}

pub(super) fn progress(option: &OptionValue, this: &JsValue) -> Result<Option<ProgressHook>> {
    let Some(hook) = option.hook(this)? else { return Ok(None) };
    Ok(Some(Rc::new(move |Progress { loaded, total, percent }| {
        let record = ProgressRecord {
            loaded: loaded as f64,
            total: total.map(|total| total as f64),
            percent,
        };
        hook.call_now(&[&to_record(&record)]).map(drop)
    })))
}

pub(super) fn pending_calls(option: &OptionValue, call: &JsCall) -> Result<Option<PendingCalls>> {
    let Some(hook) = option.hook(call.this())? else { return Ok(None) };
    let dynamic = option_of(&call.dynamic, Key::OnPendingChange.name())?;
    Ok(Some(PendingCalls {
        store: stores::of(&hook_notes(call, &hook, &dynamic)?),
        on_change: Rc::new(move |count| hook.call_now(&[&count.into()]).map(drop)),
        on_late_error: |error| web_sys::console::error_1(&to_js_error(error)),
    }))
}

pub(super) fn log(option: &OptionValue, this: &JsValue) -> Result<Option<Log>> {
    if !option.is_on() {
        return Ok(None);
    }
    let hook = if option.value == true { None } else { option.hook(this)? };
    Ok(Some(Log(Rc::new(move |record: &LogRecord| {
        let record = to_record(&AttemptRecord {
            method: &record.method,
            url: &record.url,
            headers: &record.headers,
            attempt: record.attempt,
            duration: record.milliseconds,
            status: record.outcome.ok(),
            kind: record.outcome.err().map(|kind| kind.as_str()),
        });
        match &hook {
            Some(hook) => _ = hook.call_now(&[&record])?,
            None => web_sys::console::log_1(&record),
        }
        Ok(())
    }))))
}

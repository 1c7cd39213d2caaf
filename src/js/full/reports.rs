//! The options that only watch: `onPendingChange`, `log` and progress.

use std::rc::Rc;

use serde::{Serialize, Serializer};
use wasm_bindgen::prelude::*;

use super::shared::{hook_notes, lease};
use crate::host::Sender;
use crate::host::web::value::get;
use crate::js::caller::JsCaller;
use crate::js::hook::to_record;
use crate::js::options::Key;
use crate::js::task::SPAWNER;
use crate::middleware::{
    DownloadProgress, Log, PendingCalls, ProgressHook, UploadProgress, UploadReports,
};
use crate::pipeline::{Place, Prepared};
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

pub(super) fn add(caller: &JsCaller, prepared: &mut Prepared, dynamic: &JsValue) -> Result<()> {
    prepared.pending = pending_calls(caller, dynamic)?;
    if let Some(log) = log(caller)? {
        prepared.stages.set(Place::Log, log);
    }
    if let Some(hook) = progress_hook(caller, Key::OnDownloadProgress)? {
        prepared.stages.set(Place::DownloadProgress, DownloadProgress(hook));
    }
    if let Some(hook) = progress_hook(caller, Key::OnUploadProgress)? {
        prepared.stages.set(Place::UploadProgress, UploadProgress(hook));
        report_uploads(caller, prepared)?;
    }
    Ok(())
}

pub(super) fn report_uploads(caller: &JsCaller, prepared: &mut Prepared) -> Result<()> {
    let sender = Some(Sender { fetch: caller.merged.get(Key::Fetch).function()? });
    let reports = UploadReports { sender, reader: prepared.reader.clone(), spawner: SPAWNER };
    prepared.stages.set(Place::UploadReports, reports);
    Ok(())
}

pub(super) fn progress_hook(caller: &JsCaller, key: Key) -> Result<Option<ProgressHook>> {
    let Some(hook) = caller.merged.get(key).hook(caller.this())? else { return Ok(None) };
    Ok(Some(Rc::new(move |Progress { loaded, total, percent }| {
        let record = ProgressRecord {
            loaded: loaded as f64,
            total: total.map(|total| total as f64),
            percent,
        };
        hook.call_now(&[&to_record(&record)]).map(drop)
    })))
}

fn pending_calls(caller: &JsCaller, dynamic: &JsValue) -> Result<Option<PendingCalls>> {
    let key = Key::OnPendingChange;
    let Some(hook) = caller.merged.get(key).hook(caller.this())? else { return Ok(None) };
    let is_dynamic = get(dynamic, &key.name().into()).is_ok_and(|given| given == **hook.function);
    let state = lease(&hook_notes(&caller.inputs.client.client, &hook.function, is_dynamic)?);
    let count = state.pending.clone();
    let on_change = Rc::new(move |count: u32| {
        let _lease = &state;
        hook.call_now(&[&count.into()]).map(drop)
    });
    Ok(Some(PendingCalls { count, on_change }))
}

fn log(caller: &JsCaller) -> Result<Option<Log>> {
    let option = caller.merged.get(Key::Log);
    if !option.is_on() {
        return Ok(None);
    }
    let hook = if option.value == true { None } else { option.hook(caller.this())? };
    Ok(Some(Log::new(Rc::new(move |record: &LogRecord| {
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

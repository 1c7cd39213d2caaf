//! The arguments of `upload` and `cancelUpload`.

pub(super) mod bucket;
mod sign;

use std::rc::Rc;

use js_sys::Map;
use serde::Serialize;
use wasm_bindgen::prelude::*;

use self::bucket::take_bucket;
use super::call::{CallKind, JsCall};
use super::client::{FarFetch, start};
use super::hook::{Hook, to_record};
use super::inspect::to_text_within;
use super::options::{Key, OptionValue, url_text};
use super::state::CallState;
use super::stores::client_notes;
use super::task::Task;
use crate::host::File;
use crate::host::web::body::is_bytes;
use crate::host::web::value::{Class, exists};
use crate::message::InputLimit;
use crate::transfer::{
    KeepHook, ResumableUpload, StatusHook, UploadEndpoint, UploadOrigins, Verdicts,
};
use crate::{Error, Response, Result, UploadStatus};

#[wasm_bindgen]
extern "C" {
    type UploadResponse;
    #[wasm_bindgen(catch, method, setter = uploadURL)]
    fn set_upload_url(this: &UploadResponse, url: &str) -> Result<(), JsValue>;
    #[wasm_bindgen(catch, method, setter = key)]
    fn set_key(this: &UploadResponse, key: &str) -> Result<(), JsValue>;
}

#[derive(Serialize)]
struct StatusRecord {
    confirmed: f64,
    reconnecting: bool,
}

#[wasm_bindgen]
impl FarFetch {
    /// As `send`, for a resumable upload of `file` to `target`, which is a URL or a bucket.
    pub fn upload(self, state: CallState, target: JsValue, file: JsValue) -> Task {
        let bucket = take_bucket(&state, target);
        start(self, state, CallKind::Upload { bucket, file })
    }

    /// As `send`, for the deletion of a resumable upload.
    #[wasm_bindgen(js_name = cancelUpload)]
    pub fn cancel_upload(self, state: CallState, target: JsValue) -> Task {
        let bucket = take_bucket(&state, target);
        start(self, state, CallKind::CancelUpload { bucket })
    }
}

pub(crate) fn show_where_stored(response: &Response) {
    let shown = response.head.raw().unchecked_ref::<UploadResponse>();
    _ = response.upload_url().map(|url| shown.set_upload_url(url));
    _ = response.key().map(|key| shown.set_key(key));
}

pub(super) fn upload(
    file: &JsValue,
    options: &[(Key, OptionValue)],
    this: &JsValue,
) -> Result<ResumableUpload> {
    let (metadata, chunk_size, url, on_url, on_status, is_patient) = Default::default();
    let file = to_file(file)?;
    let mut upload =
        ResumableUpload { file, metadata, chunk_size, url, on_url, on_status, is_patient };
    for (key, option) in options {
        match key {
            Key::Metadata => upload.metadata = to_metadata(option)?,
            Key::ChunkSize => upload.chunk_size = option.count()?.map(|bytes| (bytes, key.name())),
            Key::UploadUrl if option.value.is_truthy() => {
                upload.url = Some((url_text(&option.value, key.name())?, key.name()));
            }
            Key::OnUploadUrl => upload.on_url = option.hook(this)?.map(keep_hook),
            Key::OnUploadStatus => upload.on_status = option.hook(this)?.map(status_hook),
            Key::Patient => upload.is_patient = option.flag()?,
            _ => {}
        }
    }
    Ok(upload)
}

pub(super) fn endpoint(option: &OptionValue) -> Result<Option<UploadEndpoint>> {
    let url = option.value.is_truthy().then(|| url_text(&option.value, Key::Endpoint.name()));
    Ok(url.transpose()?.map(UploadEndpoint))
}

/// Kept in JavaScript, since WebAssembly holds nothing of a client between its calls.
pub(super) fn upload_origins(call: &JsCall) -> Result<UploadOrigins> {
    let notes = client_notes(&call.client.client)?;
    let verdicts = notes.upload_origins().unwrap_or_default();
    notes.set_upload_origins(&verdicts);
    Ok(UploadOrigins(Rc::new(verdicts)))
}

impl Verdicts for Map {
    fn get(&self, origin: &str) -> Option<bool> {
        Map::get(self, &origin.into()).as_bool()
    }

    fn set(&self, origin: &str, is_trusted: bool) {
        Map::set(self, &origin.into(), &is_trusted.into());
    }
}

fn keep_hook(hook: Hook) -> KeepHook {
    Rc::new(move |name, key| match key {
        Some(key) => hook.ask(&[&name.into(), &key.into()], |_| Ok(())),
        None => hook.ask(&[&name.into()], |_| Ok(())),
    })
}

fn status_hook(hook: Hook) -> StatusHook {
    Rc::new(move |UploadStatus { confirmed, reconnecting }| {
        let record = StatusRecord { confirmed: confirmed as f64, reconnecting };
        hook.call_now(&[&to_record(&record)]).map(drop)
    })
}

fn to_file(file: &JsValue) -> Result<File> {
    match Class::of(file) {
        Class::Blob => File::from_blob(file.unchecked_ref()),
        class if is_bytes(file, class) => File::from_buffer(file),
        _ => Err(Error::invalid("file", "a File, a Blob or bytes")),
    }
}

fn to_metadata(option: &OptionValue) -> Result<Vec<(String, String)>> {
    // They travel in a header.
    let (mut metadata, mut left) = (Vec::new(), InputLimit::HEADER_TEXT);
    for (key, value) in option.entries()?.iter().filter(|(_, value)| exists(value)) {
        if value.is_object() || value.is_function() || value.is_symbol() {
            return Err(Error::invalid(&format!("metadata.{key}"), "text"));
        }
        metadata.push((key.clone(), to_text_within(&mut left, value, "metadata")?));
    }
    Ok(metadata)
}

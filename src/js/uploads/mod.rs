//! The arguments of `upload` and `cancelUpload`.

pub(super) mod bucket;

use std::rc::Rc;

use js_sys::Map;
use wasm_bindgen::prelude::*;

use self::bucket::take_bucket;
use super::call::{CallKind, JsCall};
use super::client::{FarFetch, start};
use super::hook::Hook;
use super::inspect::to_text_within;
use super::options::{Key, OptionValue, url_text};
use super::state::CallState;
use super::stores::client_notes;
use super::task::Task;
use crate::host::File;
use crate::host::web::body::is_bytes;
use crate::host::web::value::{Class, exists};
use crate::message::InputLimit;
use crate::transfer::{CreationHook, ResumableUpload, UploadEndpoint, UploadOrigins, Verdicts};
use crate::{Error, Response, Result};

#[wasm_bindgen]
extern "C" {
    type UploadResponse;
    #[wasm_bindgen(catch, method, setter = uploadURL)]
    fn set_upload_url(this: &UploadResponse, url: &str) -> Result<(), JsValue>;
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

pub(crate) fn show_upload_url(response: &Response) {
    if let Some(url) = response.upload_url() {
        _ = response.head.raw().unchecked_ref::<UploadResponse>().set_upload_url(url);
    }
}

pub(super) fn upload(
    file: &JsValue,
    options: &[(Key, OptionValue)],
    this: &JsValue,
) -> Result<ResumableUpload> {
    let (file, metadata) = (to_file(file)?, Vec::new());
    let mut upload = ResumableUpload { file, metadata, chunk_size: None, url: None, on_url: None };
    for (key, option) in options {
        match key {
            Key::Metadata => upload.metadata = to_metadata(option)?,
            Key::ChunkSize => upload.chunk_size = option.count()?.map(|bytes| (bytes, key.name())),
            Key::UploadUrl if option.value.is_truthy() => {
                upload.url = Some((url_text(&option.value, key.name())?, key.name()));
            }
            Key::OnUploadUrl => upload.on_url = option.hook(this)?.map(creation_hook),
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

pub(super) fn creation_hook(hook: Hook) -> CreationHook {
    Rc::new(move |name| hook.ask(&[&name.into()], |_| Ok(())))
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

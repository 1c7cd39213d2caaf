//! The options of `upload`, `cancelUpload` and `resume`.

use std::rc::Rc;

use js_sys::{Array, ArrayBuffer};
use wasm_bindgen::prelude::*;
use web_sys::Blob;

use super::auth::trusted_origins;
use super::reports::{progress_hook, report_uploads};
use crate::host::web::error::OrThrown;
use crate::host::web::value::{Class, entries, exists, to_text};
use crate::host::{self, File};
use crate::js::caller::{JsCaller, Purpose};
use crate::js::describe::url_text;
use crate::js::options::{Key, Setting};
use crate::middleware::RetryPolicy;
use crate::pipeline::Prepared;
use crate::transfer::{DEFAULT_CHUNK_SIZE, ResumableUpload, Resume, UrlHook, cancel_upload};
use crate::{Error, Response, Result};

#[wasm_bindgen]
extern "C" {
    type UploadResponse;
    #[wasm_bindgen(catch, method, setter = uploadURL)]
    fn set_upload_url(this: &UploadResponse, url: &str) -> Result<(), JsValue>;
}

/// `retry` is the policy of that option, if it is on.
pub(super) fn add(
    caller: &JsCaller,
    prepared: &mut Prepared,
    retry: Option<RetryPolicy>,
) -> Result<()> {
    let merged = &caller.merged;
    let is_off = merged.get(Key::Retry).is_turned_off();
    let policy =
        retry.unwrap_or_else(|| if is_off { RetryPolicy::never() } else { RetryPolicy::default() });
    let resumes = merged.get(Key::Resume).flag()? && prepared.request.method == "GET";
    match &caller.purpose {
        Purpose::Upload(file) => upload(caller, prepared, file, policy)?,
        Purpose::CancelUpload => cancel_upload(prepared, trusted_origins(caller).ok())?,
        _ if resumes => Resume {
            policy,
            reader: prepared.reader.clone(),
            timeout: merged.get(Key::Timeout).time_limit()?,
            on_progress: progress_hook(caller, Key::OnDownloadProgress)?,
        }
        .install(&mut prepared.stages),
        _ => {}
    }
    Ok(())
}

pub(crate) fn show_upload_url(response: &Response) {
    if let Some(url) = response.upload_url() {
        _ = response.head.raw().unchecked_ref::<UploadResponse>().set_upload_url(url);
    }
}

fn upload(
    caller: &JsCaller,
    prepared: &mut Prepared,
    file: &JsValue,
    policy: RetryPolicy,
) -> Result<()> {
    let merged = &caller.merged;
    if [Key::Data, Key::Body, Key::Files].iter().all(|key| !exists(&merged.own(*key))) {
        // The client's default data is not meant for an upload.
        prepared.request.body = host::body::none();
    }
    if merged.get(Key::IdleTimeout).is_on() {
        report_uploads(caller, prepared)?;
    }
    let chunk_size = merged.get(Key::ChunkSize);
    let (url, option) = (merged.get(Key::UploadUrl).value, Key::UploadUrl.name());
    let on_url = merged.get(Key::OnUploadUrl).hook(caller.this())?;
    ResumableUpload {
        file: to_file(file)?,
        metadata: metadata(&merged.get(Key::Metadata))?,
        chunk_size: match chunk_size.count()? {
            Some(0) => return Err(chunk_size.invalid("at least 1")),
            size => size.unwrap_or(DEFAULT_CHUNK_SIZE),
        },
        url: url.is_truthy().then(|| url_text(&url, option)).transpose()?.map(|url| (url, option)),
        on_url: on_url.map(|hook| -> UrlHook {
            Rc::new(move |url: String| {
                let told = hook.call(&[&url.into()]);
                Box::pin(async { told.await.map(drop) })
            })
        }),
        on_progress: progress_hook(caller, Key::OnUploadProgress)?,
        policy,
        trusted: trusted_origins(caller).ok(),
    }
    .install(&mut prepared.stages);
    Ok(())
}

fn to_file(file: &JsValue) -> Result<File> {
    match Class::of(file) {
        Class::Blob => File::from_blob(file.unchecked_ref()),
        class if class == Class::ArrayBuffer || ArrayBuffer::is_view(file) => {
            File::from_blob(&Blob::new_with_blob_sequence(&Array::of1(file)).or_usage()?)
        }
        _ => Err(Error::invalid("file", "a File, a Blob or bytes")),
    }
}

fn metadata(option: &Setting) -> Result<Vec<(String, String)>> {
    let Some(given) = option.object()? else { return Ok(Vec::new()) };
    let mut metadata = Vec::new();
    for (key, value) in entries(&given)?.into_iter().filter(|(_, value)| exists(value)) {
        if value.is_object() || value.is_function() || value.is_symbol() {
            return Err(Error::invalid(&format!("metadata.{key}"), "text"));
        }
        metadata.push((key, to_text(&value)?));
    }
    Ok(metadata)
}

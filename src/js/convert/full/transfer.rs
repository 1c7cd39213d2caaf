//! The arguments of `upload`.

use std::rc::Rc;

use js_sys::{Array, ArrayBuffer};
use wasm_bindgen::prelude::*;
use web_sys::Blob;

use crate::host::File;
use crate::host::web::error::OrThrown;
use crate::host::web::inspect::{entries, to_text};
use crate::js::hook::Hook;
use crate::js::options::{Key, OptionValue, url_text};
use crate::platform::web::value::{Class, exists};
use crate::transfer::{ResumableUpload, UrlHook};
use crate::{Error, Response, Result};

#[wasm_bindgen]
extern "C" {
    type UploadResponse;
    #[wasm_bindgen(catch, method, setter = uploadURL)]
    fn set_upload_url(this: &UploadResponse, url: &str) -> Result<(), JsValue>;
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
            Key::OnUploadUrl => upload.on_url = option.hook(this)?.map(url_hook),
            _ => {}
        }
    }
    Ok(upload)
}

fn url_hook(hook: Hook) -> UrlHook {
    Rc::new(move |url| hook.ask(&[&url.into()], |_| Ok(())))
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

fn to_metadata(option: &OptionValue) -> Result<Vec<(String, String)>> {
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

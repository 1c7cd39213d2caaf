//! A file to upload. It is never held in WebAssembly memory.

use std::future::{Ready, ready};
use std::path::PathBuf;

use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, BlobPropertyBag, FilePropertyBag};

use super::body::{RequestBody, is_bytes};
use super::error::OrThrown;
use super::file_checks::{check_files, check_sizes};
use super::value::{Class, get, text_property};
use crate::message::OneShot;
use crate::{Error, Result};

#[wasm_bindgen]
extern "C" {
    /// A `Blob` of any realm, or a polyfill's.
    pub(super) type FileLike;
    #[wasm_bindgen(catch, method, getter)]
    pub(super) fn size(this: &FileLike) -> Result<f64, JsValue>;
    /// A buffer has this too.
    #[wasm_bindgen(catch, method, js_name = slice)]
    pub(super) fn slice_from(this: &FileLike, start: f64) -> Result<FileLike, JsValue>;
    #[wasm_bindgen(catch, method, js_name = arrayBuffer)]
    pub(super) fn array_buffer(this: &FileLike) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method)]
    fn stream(this: &FileLike) -> Result<JsValue, JsValue>;
}

/// A polyfill may lack the method.
pub(super) fn stream_of(blob: &Blob) -> Result<JsValue, JsValue> {
    blob.unchecked_ref::<FileLike>().stream()
}

/// Refuses bytes that were transferred to a worker, which would pass for empty ones.
pub(super) fn check_buffer(value: &JsValue, class: Class) -> Result<()> {
    let buffer = match class {
        _ if !is_bytes(value, class) => return Ok(()),
        Class::ArrayBuffer => value.clone(),
        _ => get(value, &"buffer".into())?,
    };
    let nothing = buffer.unchecked_ref::<FileLike>().slice_from(f64::INFINITY);
    nothing
        .map(drop)
        .map_err(|_| Error::usage("The bytes cannot be read: their buffer is detached"))
}

#[derive(Clone)]
pub(crate) struct File {
    pub(super) blob: Blob,
    /// In place of the blob's own.
    pub(super) name: Option<String>,
}

impl File {
    pub(crate) fn from_blob(blob: &Blob) -> Result<Self> {
        Ok(Self { blob: blob.clone(), name: None })
    }

    pub(crate) fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::from_buffer(&Uint8Array::from(bytes))
    }

    pub(crate) fn from_path(_: PathBuf) -> Result<Self> {
        Err(Error::usage("A path needs a file system, and this is a browser. Give a Blob or bytes"))
    }

    pub(crate) fn from_stream(_: OneShot) -> Result<Self> {
        Err(Error::usage(
            "A browser cannot send a stream as a part of a form. Give a Blob or bytes",
        ))
    }

    /// A copy of a buffer, or of a view of one.
    pub(crate) fn from_buffer(bytes: &JsValue) -> Result<Self> {
        check_buffer(bytes, Class::of(bytes))?;
        Self::from_blob(&Blob::new_with_blob_sequence(&Array::of1(bytes)).or_usage()?)
    }

    pub(crate) fn with_name(self, name: &str) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    pub(crate) fn with_mime(self, mime: &str) -> Result<Self> {
        let options = BlobPropertyBag::new();
        options.set_type(mime);
        let blob = Blob::new_with_blob_sequence_and_options(&Array::of1(&self.blob), &options);
        Ok(Self { name: Some(self.name()).filter(|name| !name.is_empty()), blob: blob.or_usage()? })
    }

    /// `""` if it has none.
    pub(crate) fn name(&self) -> String {
        self.name.clone().or_else(|| text_property(&self.blob, "name")).unwrap_or_default()
    }

    /// `""` if it has none.
    pub(crate) fn mime(&self) -> String {
        text_property(&self.blob, "type").unwrap_or_default()
    }

    pub(crate) async fn length(&self) -> Result<u64> {
        check_sizes(&mut self.blob.clone().into()).await?;
        check_files(&self.blob).await?;
        Ok(self.like().size().or_usage()? as u64)
    }

    pub(crate) fn into_body(self) -> RequestBody {
        self.blob.into()
    }

    /// `end` is at most the file's length. It is a `File`, since some replacements of `fetch` can
    /// send no other `Blob`, and since an error would name it.
    pub(crate) fn range(&self, start: u64, end: u64) -> Result<RequestBody> {
        let (slice, name) = (self.plain_slice(start, end)?, self.name());
        Ok(as_file(&slice, or_unnamed(&name)).unwrap_or(slice).into())
    }

    pub(super) fn plain_slice(&self, start: u64, end: u64) -> Result<Blob> {
        self.blob.slice_with_f64_and_f64(start as f64, end as f64).or_usage()
    }

    pub(crate) fn slice(&self, start: u64, end: u64) -> Ready<Result<RequestBody>> {
        ready(self.range(start, end))
    }

    /// A file of this name whose content is `slice`, as a form can hold it.
    pub(crate) fn with_content(&self, slice: RequestBody) -> Self {
        Self {
            blob: slice.unchecked_into(),
            name: Some(self.name()).filter(|name| !name.is_empty()),
        }
    }

    /// A polyfill may lack the method.
    pub(super) fn array_buffer(&self) -> Result<JsValue, JsValue> {
        self.like().array_buffer()
    }

    fn like(&self) -> &FileLike {
        self.blob.unchecked_ref()
    }
}

pub(super) fn unreadable(name: &str) -> Error {
    refusal(name, "cannot be read: it has been changed, moved or deleted")
}

pub(super) fn refusal(name: &str, problem: &str) -> Error {
    Error::usage(format!("The file \"{}\" {problem}", or_unnamed(name)))
}

fn or_unnamed(name: &str) -> &str {
    if name.is_empty() { "blob" } else { name }
}

/// A new `File` of the same bytes and type. `None` for a polyfill's
/// blob, which the platform would take for text.
pub(super) fn as_file(blob: &Blob, name: &str) -> Option<Blob> {
    let original = File::from_blob(AsRef::<JsValue>::as_ref(blob).dyn_ref()?).ok()?;
    let options = FilePropertyBag::new();
    options.set_type(&original.mime());
    let file = web_sys::File::new_with_blob_sequence_and_options(&Array::of1(blob), name, &options);
    file.ok().map(Into::into)
}

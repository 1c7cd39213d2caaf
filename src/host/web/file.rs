//! A file to upload. It never enters WebAssembly memory.

use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, BlobPropertyBag};

use super::error::OrThrown;
use crate::Result;
use crate::platform::body::Body;

#[wasm_bindgen]
extern "C" {
    /// A `Blob` of any realm, or a polyfill's.
    type FileLike;
    #[wasm_bindgen(catch, method, getter)]
    fn name(this: &FileLike) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter = type)]
    fn mime(this: &FileLike) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, method, getter)]
    fn size(this: &FileLike) -> Result<f64, JsValue>;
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
        Self::from_blob(
            &Blob::new_with_blob_sequence(&Array::of1(&Uint8Array::from(bytes))).or_usage()?,
        )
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
        self.name.clone().or_else(|| self.like().name().ok()?.as_string()).unwrap_or_default()
    }

    /// `""` if it has none.
    pub(crate) fn mime(&self) -> String {
        self.like().mime().ok().and_then(|mime| mime.as_string()).unwrap_or_default()
    }

    pub(crate) async fn length(&self) -> Result<u64> {
        Ok(self.like().size().or_usage()? as u64)
    }

    pub(crate) async fn slice(&self, start: u64, end: u64) -> Result<Body> {
        Ok(self.blob.slice_with_f64_and_f64(start as f64, end as f64).or_usage()?.into())
    }

    fn like(&self) -> &FileLike {
        self.blob.unchecked_ref()
    }
}

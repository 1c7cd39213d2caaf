//! Node keeps the size of a `Blob` in 32 bits. That of a file of 4 GiB or more wraps around, and only
//! its start would be sent.

use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, FormData};

use super::environment::is_node;
use super::file::{File, refusal};
use super::form::with_files;
use super::promise::settle;
use crate::platform::body::{self, Body};
use crate::{ErrorKind, Result};

const MARK: &str = "far-fetch: the end";

/// Fails if a file in `body` is longer than it says. A form is copied before that wait, since a caller
/// may change it as soon as its call has begun.
pub(crate) async fn check_sizes(body: &mut Body) -> Result<()> {
    let parts = is_node().then(|| body::parts(body)).flatten().unwrap_or_default();
    let blobs: Vec<Blob> = parts.iter().filter_map(|part| part.dyn_into().ok()).collect();
    if let Some(form) = body.dyn_ref::<FormData>().filter(|_| !blobs.is_empty()) {
        *body = with_files(form, &Blob::clone).into();
    }
    for blob in &blobs {
        if what_follows(blob).await.is_some_and(|bytes| bytes != MARK.as_bytes()) {
            let problem = "has 4 GiB or more, and this version of Node gives it a wrong size";
            return Err(refusal(&File::from_blob(blob)?.name(), problem));
        }
    }
    Ok(())
}

/// What is found at the size that `blob` claims, when the mark has been put behind it.
async fn what_follows(blob: &Blob) -> Option<Vec<u8>> {
    let joined = Blob::new_with_blob_sequence(&Array::of2(blob, &MARK.into())).ok()?;
    let end = joined.slice_with_f64(blob.size()).ok()?;
    let buffer = settle(File::from_blob(&end).ok()?.array_buffer(), ErrorKind::Usage).await.ok()?;
    Some(Uint8Array::new(&buffer).to_vec())
}

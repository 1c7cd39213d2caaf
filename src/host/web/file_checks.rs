//! Finds the files that the platform would send wrongly, without a word.

use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, FormData};

use super::body;
use super::body::RequestBody;
use super::environment::is_node;
use super::file::{File, FileLike, refusal, unreadable};
use super::form::with_files;
use super::promise::settle;
use crate::{ErrorKind, Result};

/// Fails if a file in `body` has been deleted or changed since it was picked, as far as the platform
/// can tell. Chromium gives a deleted one the size 0, and Firefox reads a shortened one to its new end.
pub(crate) async fn check_files(body: &RequestBody) -> Result<()> {
    let parts = body::parts(body).unwrap_or_default();
    while parts.length() > 0 {
        let file: FileLike = parts.pop().unchecked_into();
        if !file.is_object() {
            continue;
        }
        let is_empty = file.size() == Ok(0.0);
        let reading = match is_empty {
            true => file.array_buffer(),
            false => file.slice_from(-1.0).and_then(|last_byte| last_byte.array_buffer()),
        };
        // A polyfill may lack those methods.
        if reading.is_ok() {
            let bytes = settle(reading, ErrorKind::Usage).await;
            if !bytes.is_ok_and(|bytes| is_empty || Uint8Array::new(&bytes).length() > 0) {
                return Err(unreadable(&File::from_blob(file.unchecked_ref())?.name()));
            }
        }
    }
    Ok(())
}

const MARK: &str = "far-fetch: the end";

/// Fails if a file in `body` is longer than it says. Node keeps a size in 32 bits, and would send only
/// the start of a file of 4 GiB or more. A form is copied before the wait, since a caller may change
/// it as soon as its call has begun.
pub(crate) async fn check_sizes(body: &mut RequestBody) -> Result<()> {
    let parts = is_node().then(|| body::parts(body)).flatten().unwrap_or_default();
    let blobs = || parts.iter().filter_map(|part| part.dyn_into::<Blob>().ok());
    if let Some(form) = body.dyn_ref::<FormData>().filter(|_| blobs().next().is_some()) {
        *body = with_files(form, &Blob::clone).into();
    }
    for blob in blobs() {
        if what_follows(&blob).await.is_some_and(|bytes| bytes != MARK.as_bytes()) {
            let problem = "has 4 GiB or more, and this version of Node gives it a wrong size";
            return Err(refusal(&File::from_blob(&blob)?.name(), problem));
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

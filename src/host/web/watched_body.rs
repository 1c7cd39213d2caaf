//! Shows how Node's `fetch` takes a body. It reads each `Blob` by its `stream` method, as fast as the
//! connection takes the bytes, so the body becomes blobs of our own whose method counts. They keep
//! their length, and can be sent again after a redirect, as a stream could not.

use std::cell::Cell;
use std::rc::Rc;

use futures_util::TryStreamExt;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, FormData};

use super::file::{File, as_file, with_files};
use super::readable::Readable;
use crate::model::{Activity, Observers, Spawner};
use crate::platform::Bytes;
use crate::platform::web::body::is_bytes;
use crate::platform::web::value::{Class, hide};
use crate::{Request, Result};

/// How much goes out between two signs of life.
const STEP: u64 = 256 << 10;

/// Only the platform's own `fetch` is sure to take a `Blob` in place of text or bytes.
pub(super) fn watch(request: &mut Request, is_platforms: bool, spawner: Spawner) -> Result<()> {
    let watch = Watch { observers: Observers::of(request), taken: Rc::default(), spawner };
    let body = request.body.clone();
    if let Some(form) = body.dyn_ref::<FormData>() {
        request.body = with_files(form, &|file| watch.copy_of(file)).into();
    } else if let Some(blob) = body.dyn_ref::<Blob>() {
        request.body = watch.copy_of(blob).into();
    } else if is_platforms && (body.is_string() || is_bytes(&body, Class::of(&body))) {
        if body.is_string() && request.headers.get("Content-Type").is_none() {
            request.headers.set("Content-Type", "text/plain;charset=UTF-8")?;
        }
        request.body = watch.copy_of(&File::from_buffer(&body)?.blob).into();
    }
    Ok(())
}

#[derive(Clone)]
struct Watch {
    observers: Observers,
    /// Of all the body's blobs.
    taken: Rc<Cell<u64>>,
    spawner: Spawner,
}

impl Watch {
    fn copy_of(&self, blob: &Blob) -> Blob {
        let Some(copy) = as_file(blob, None) else { return blob.clone() };
        let (watch, file) = (self.clone(), File { blob: blob.clone(), name: None });
        let stream = Closure::<dyn Fn() -> JsValue>::new(move || {
            watch.stream_of(&file).map(|readable| readable.stream.into()).unwrap_or_default()
        });
        hide(&copy, "stream", &stream.into_js_value());
        copy
    }

    fn stream_of(&self, file: &File) -> Result<Readable> {
        let Self { observers, taken, spawner } = self.clone();
        let count = move |block: &Bytes| {
            taken.set(taken.get() + block.len());
            _ = observers.tell(Activity::Taken(taken.get()));
        };
        let blocks = file.blocks_of(0..file.blob.size() as u64, STEP);
        Readable::new(Box::pin(blocks.inspect_ok(count)), spawner)
    }
}

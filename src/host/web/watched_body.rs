//! Shows how Node's `fetch` takes a body. It reads each `Blob` by its `stream` method, as fast as the
//! connection takes the bytes, so the body becomes blobs of our own whose method counts. They keep
//! their length, and can be sent again after a redirect, as a stream could not.

use std::cell::Cell;
use std::rc::Rc;

use js_sys::{Function, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{
    Blob, FormData, QueuingStrategy, ReadableStream, ReadableStreamDefaultController as Queue,
    UnderlyingSource,
};

use super::body;
use super::body::is_bytes;
use super::buffer::Buffer;
use super::file::{File, as_file, stream_of};
use super::form::with_files;
use super::value::{Class, hide};
use crate::pipeline::{Activity, Observers};
use crate::{Request, Result};

#[wasm_bindgen]
extern "C" {
    /// The stream of a blob, its reader, the promise of a read, and what that gives.
    #[derive(Clone)]
    type StreamLike;
    #[wasm_bindgen(catch, method, js_name = getReader)]
    fn get_reader(this: &StreamLike) -> Result<StreamLike, JsValue>;
    #[wasm_bindgen(method)]
    fn read(this: &StreamLike) -> StreamLike;
    #[wasm_bindgen(method, getter)]
    fn cancel(this: &StreamLike) -> Function;
    #[wasm_bindgen(method)]
    fn then(this: &StreamLike, handler: &Function) -> JsValue;
    #[wasm_bindgen(method, getter)]
    fn value(this: &StreamLike) -> Option<Uint8Array>;
}

/// The most that goes out between two signs of life.
const STEP: u64 = 256 << 10;

/// Only the platform's own `fetch` is sure to take a `Blob` in place of text or bytes.
pub(super) fn watch(request: &mut Request, is_platforms: bool) -> Result<()> {
    let watch = Watch { observers: Observers::of(request), taken: Rc::default() };
    let body = request.body.clone();
    if let Some(form) = body.dyn_ref::<FormData>() {
        // Its texts cannot be watched, so they count as taken. With more than a step of them, the
        // form's end would be seen too soon.
        watch.taken.set(body::size(form).unwrap_or_default());
        let copy = with_files(form, &|file| {
            watch.taken.set(watch.taken.get().saturating_sub(file.size() as u64));
            watch.copy_of(file)
        });
        if watch.taken.get() <= STEP {
            request.body = copy.into();
        }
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
}

impl Watch {
    fn copy_of(&self, blob: &Blob) -> Blob {
        let name = File { blob: blob.clone(), name: None }.name();
        let Some(copy) = as_file(blob, &name) else { return blob.clone() };
        let (watch, blob) = (self.clone(), blob.clone());
        let stream = Closure::<dyn Fn() -> Result<ReadableStream, JsValue>>::new(move || {
            let reader = stream_of(&blob)?.unchecked_ref::<StreamLike>().get_reader()?;
            let (left, rest) = (Cell::new(blob.size() as u64), Cell::default());
            Rc::new(Relay { watch: watch.clone(), left, rest }).stream_from(reader)
        });
        hide(&copy, "stream", &stream.into_js_value());
        copy
    }
}

/// Passes the chunks of one blob on as they are asked for. A task for that would slow an upload by a fifth.
struct Relay {
    watch: Watch,
    left: Cell<u64>,
    /// Of a chunk that is longer than a step.
    rest: Cell<Option<Buffer>>,
}

impl Relay {
    fn stream_from(self: Rc<Self>, reader: StreamLike) -> Result<ReadableStream, JsValue> {
        let (source, strategy) = (UnderlyingSource::new(), QueuingStrategy::new());
        source.set_cancel(&reader.cancel().bind0(&reader));
        let relay = self.clone();
        let on_read =
            Closure::<dyn Fn(Queue, StreamLike)>::new(move |queue: Queue, step: StreamLike| {
                match step.value() {
                    Some(chunk) => relay.pass_on(&queue, Buffer::new(chunk)),
                    None => _ = queue.close(),
                }
            });
        let on_read: Function = on_read.into_js_value().unchecked_into();
        let pull =
            Closure::<dyn Fn(Queue) -> JsValue>::new(move |queue: Queue| match self.rest.take() {
                Some(rest) => {
                    self.pass_on(&queue, rest);
                    JsValue::UNDEFINED
                }
                None => reader.read().then(on_read.bind1(&JsValue::NULL, &queue).unchecked_ref()),
            });
        source.set_pull(pull.into_js_value().unchecked_ref());
        // The next chunk is read while this one is written.
        strategy.set_high_water_mark(1.0);
        ReadableStream::new_with_underlying_source_and_strategy(&source, &strategy)
    }

    fn pass_on(&self, queue: &Queue, mut chunk: Buffer) {
        self.rest.set(chunk.split_off(STEP));
        let Watch { observers, taken } = &self.watch;
        let before = taken.replace(taken.get() + chunk.len());
        self.left.set(self.left.get().saturating_sub(chunk.len()));
        // Each sign of life costs a timer. The first chunk gives one, and may follow a form's texts.
        if before <= STEP || self.left.get() == 0 || before / STEP < taken.get() / STEP {
            _ = observers.tell(Activity::Taken(taken.get()));
        }
        // It fails only once the request has been aborted.
        _ = queue.enqueue_with_chunk(chunk.array());
    }
}

//! A web stream that is fed by a Rust one.

use std::cell::OnceCell;
use std::pin::pin;
use std::rc::Rc;

use futures_util::{StreamExt, TryStreamExt};
use local_channel::mpsc;
use wasm_bindgen::prelude::*;
use web_sys::{
    AbortController, QueuingStrategy, ReadableStream, ReadableStreamDefaultController,
    UnderlyingSource,
};

use super::error::{OrThrown, aborted, to_js_error};
use super::signal::SignalSubscription;
use crate::message::Chunks;
use crate::pipeline::{Cancel, Spawner};
use crate::{Error, Result};

/// `None` once the stream is cancelled.
type Demand = mpsc::Receiver<Option<ReadableStreamDefaultController>>;

pub(super) struct Readable {
    pub(super) stream: ReadableStream,
    /// Ends the stream with its reason.
    pub(super) controller: AbortController,
    /// The error that ended the stream, once one has.
    pub(super) failure: Rc<OnceCell<Error>>,
}

impl Readable {
    /// A task reads `chunks`, in the context of the call that made them and only as the stream is
    /// read. It holds the stream only meanwhile, so it ends if the stream is garbage collected.
    pub(super) fn new(chunks: Chunks, spawner: Spawner) -> Result<Self> {
        let (cancel, controller) = (Cancel::default(), AbortController::new().or_usage()?);
        let subscription = SignalSubscription::new(&controller.signal(), &cancel)?;
        let (ask, demand) = mpsc::channel();
        let (stop_asking, leave) = (ask.clone(), cancel.clone());
        let on_pull = Closure::<dyn Fn(_)>::new(move |queue| _ = ask.send(Some(queue)));
        let on_cancel = Closure::<dyn Fn()>::new(move || {
            _ = stop_asking.send(None);
            leave.cancel(aborted(JsValue::UNDEFINED));
        });
        let (source, strategy) = (UnderlyingSource::new(), QueuingStrategy::new());
        source.set_pull(on_pull.into_js_value().unchecked_ref());
        source.set_cancel(on_cancel.into_js_value().unchecked_ref());
        strategy.set_high_water_mark(0.0);
        let stream = ReadableStream::new_with_underlying_source_and_strategy(&source, &strategy);

        let failure = Rc::<OnceCell<Error>>::default();
        let readable = Self { stream: stream.or_usage()?, controller, failure: failure.clone() };
        (spawner.0)(Box::pin(async move {
            feed(chunks, demand, &cancel, &failure).await;
            drop(subscription);
        }));
        Ok(readable)
    }
}

async fn feed(mut chunks: Chunks, mut demand: Demand, cancel: &Cancel, failure: &OnceCell<Error>) {
    let mut asking = None;
    let feeding = async {
        while let Some(queue) = demand.next().await.flatten() {
            let queue = asking.insert(queue);
            let Some(chunk) = chunks.try_next().await? else { return queue.close().or_usage() };
            queue.enqueue_with_chunk(chunk.array()).or_usage()?;
            asking = None;
        }
        Ok(())
    };
    let Err(error) = cancel.interrupt(pin!(feeding)).await else { return };
    // Closes the connection now, though the reader may hear of it only later.
    drop(chunks);
    let error = failure.get_or_init(|| error);
    if let Some(queue) = if asking.is_some() { asking } else { demand.next().await.flatten() } {
        queue.error_with_e(&to_js_error(error));
    }
}

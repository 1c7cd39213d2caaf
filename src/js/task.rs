//! A future that JavaScript polls.
//!
//! Each task has an `async` function of its own in `pkg-template/driver.js`. So it starts at once,
//! it always resumes in its own caller's async context, and its errors can name that caller. The
//! tasks of `future_to_promise` share one queue, and have none of the three.

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::task::{Context, Poll, Wake, Waker};

use wasm_bindgen::prelude::*;

use super::errors::{is_ours, to_js};
use crate::host::web::error::aborted;
use crate::pipeline::Cancel;
use crate::sync::Portable;
use crate::{BoxFuture, Error, Result};

#[wasm_bindgen]
extern "C" {
    /// The JavaScript side of a task.
    #[derive(Clone)]
    pub type Job;
    /// Only asks for another poll, so it is safe to call from anywhere.
    #[wasm_bindgen(method)]
    fn wake(this: &Job);
    #[wasm_bindgen(method)]
    fn resolve(this: &Job, value: JsValue);
    #[wasm_bindgen(method)]
    fn reject(this: &Job, error: JsValue, kind: &str, is_ours: bool);
}

/// Beyond this many tasks inside each other, the stack could overflow.
const MAX_DEPTH: u32 = 128;

thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
}

#[cfg(feature = "js")]
pub(super) const SPAWNER: crate::pipeline::Spawner = crate::pipeline::Spawner(|work| {
    let task = Task::new(Cancel::default(), async {
        work.await;
        Ok(JsValue::UNDEFINED)
    });
    // It rejects only after a crash, of which the calls that wait for it are told.
    crate::host::web::promise::ignore(Ok(super::shell::shell().drive(task.into()).into()));
    None
});

/// A body that passes through a stage becomes a stream that the caller can read.
#[cfg(feature = "js")]
pub(super) fn make_readable(response: &mut crate::Response) -> Result<()> {
    crate::host::web::response::expose(response, SPAWNER)
}

/// Work for the package's driver to poll.
#[wasm_bindgen(js_name = FarFetchTask)]
pub struct Task {
    future: RefCell<BoxFuture<'static, Result<JsValue>>>,
    waker: RefCell<Option<Waker>>,
    cancel: Cancel,
}

impl Task {
    pub(super) fn new(
        cancel: Cancel,
        future: impl Future<Output = Result<JsValue>> + 'static,
    ) -> Self {
        Self { future: RefCell::new(Box::pin(future)), waker: RefCell::default(), cancel }
    }

    /// One that fails at once if it is started by a call that was started by a call, without end.
    pub(super) fn nested(
        cancel: Cancel,
        future: impl Future<Output = Result<JsValue>> + 'static,
    ) -> Self {
        if DEPTH.get() < MAX_DEPTH {
            return Self::new(cancel, future);
        }
        Self::ready(Err(Error::usage(
            "Calls are nested 128 deep: does a hook or middleware call its own client without end?",
        )))
    }

    pub(super) fn ready(outcome: Result<JsValue>) -> Self {
        Self::new(Cancel::default(), std::future::ready(outcome))
    }
}

#[wasm_bindgen(js_class = FarFetchTask)]
impl Task {
    /// Makes what progress it can. At the end it settles `job`, which must be the same each time.
    pub fn poll(&self, job: &Job) {
        let mut waker = self.waker.borrow_mut();
        let waker =
            waker.get_or_insert_with(|| Arc::new(JobWaker(Portable::new(job.clone()))).into());
        DEPTH.set(DEPTH.get() + 1);
        let progress = self.future.borrow_mut().as_mut().poll(&mut Context::from_waker(waker));
        DEPTH.set(DEPTH.get() - 1);
        match progress {
            Poll::Ready(Ok(value)) => job.resolve(value),
            Poll::Ready(Err(error)) => {
                job.reject(to_js(&error), error.kind().as_str(), is_ours(&error))
            }
            Poll::Pending => {}
        }
    }

    /// Has the next poll fail with `reason`. A hook may call it during a poll.
    pub fn abort(&self, reason: JsValue) {
        self.cancel.cancel(aborted(reason));
    }
}

struct JobWaker(Portable<Job>);

impl Wake for JobWaker {
    fn wake(self: Arc<Self>) {
        self.0.wake();
    }
}

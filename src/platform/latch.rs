//! A result that is set once and awaited by many.

use std::cell::{Cell, OnceCell};
use std::future::poll_fn;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

use wasm_bindgen::JsValue;

use crate::Result;

#[derive(Clone, Default)]
pub(crate) struct Latch(Rc<State>);

#[derive(Default)]
struct State {
    outcome: OnceCell<Result<JsValue>>,
    wakers: Cell<Vec<Waker>>,
}

impl Latch {
    /// Only the first outcome counts.
    pub(crate) fn set(&self, outcome: Result<JsValue>) {
        if self.0.outcome.set(outcome).is_ok() {
            for waker in &self.0.wakers.take() {
                waker.wake_by_ref();
            }
        }
    }

    pub(crate) fn open(&self) {
        self.set(Ok(JsValue::UNDEFINED));
    }

    pub(crate) fn is_set(&self) -> bool {
        self.0.outcome.get().is_some()
    }

    /// The error, if the latch was set to one.
    pub(crate) fn check(&self) -> Result<()> {
        match self.0.outcome.get() {
            Some(Err(error)) => Err(error.clone()),
            _ => Ok(()),
        }
    }

    /// Runs `work` until it ends or the latch is set to an error, which wins a tie.
    pub(crate) fn interrupt<'a, T>(
        &'a self,
        mut work: Pin<&'a mut dyn Future<Output = Result<T>>>,
    ) -> impl Future<Output = Result<T>> {
        poll_fn(move |context| {
            self.check()?;
            self.register(context);
            let progress = work.as_mut().poll(context);
            self.check()?;
            progress
        })
    }

    /// For a latch that outlives many waits, each of which may have come with a new waker.
    pub(crate) fn forget_waiters(&self) {
        self.0.wakers.take();
    }

    fn register(&self, context: &Context) {
        let mut wakers = self.0.wakers.take();
        if !wakers.last().is_some_and(|last| last.will_wake(context.waker())) {
            wakers.push(context.waker().clone());
        }
        self.0.wakers.set(wakers);
    }
}

impl Future for Latch {
    type Output = Result<JsValue>;

    fn poll(self: Pin<&mut Self>, context: &mut Context) -> Poll<Self::Output> {
        if let Some(outcome) = self.0.outcome.get() {
            return Poll::Ready(outcome.clone());
        }
        self.register(context);
        Poll::Pending
    }
}

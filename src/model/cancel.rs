//! Ends a call from outside, by an abort or by its deadline.

use std::future::poll_fn;
use std::pin::Pin;
use std::task::{Context, Poll};

use futures_util::task::AtomicWaker;

use crate::sync::{Lock, Shared};
use crate::{BoxFuture, Error, Response, Result, Shareable};

/// Cancels a call when its signal aborts, until it is dropped.
pub(crate) trait Subscription: Shareable {
    /// Keeps the signal in force for a body that is still on the wire.
    fn extend_to(&self, response: &mut Response) -> Result<()>;
}

/// Clones share one state. It wakes the one task that last called [`interrupt`](Self::interrupt).
#[derive(Clone, Default)]
pub(crate) struct Cancel(Shared<State>);

#[derive(Default)]
struct State {
    reason: Lock<Option<Error>>,
    deadline: Lock<Option<BoxFuture<'static, Error>>>,
    waker: AtomicWaker,
}

impl Cancel {
    /// Only the first reason counts.
    pub(crate) fn cancel(&self, reason: Error) {
        self.0.reason.with(|first| _ = first.get_or_insert(reason));
        self.0.waker.wake();
    }

    pub(crate) fn reason(&self) -> Option<Error> {
        self.0.reason.with(|reason| reason.clone())
    }

    pub(crate) fn check(&self) -> Result<()> {
        self.reason().map_or(Ok(()), Err)
    }

    /// The call is cancelled with the error that `timer` ends in.
    pub(crate) fn set_deadline(&self, timer: BoxFuture<'static, Error>) {
        self.0.deadline.with(|deadline| *deadline = Some(timer));
    }

    pub(crate) fn lift_deadline(&self) {
        self.0.deadline.with(Option::take);
    }

    /// Runs `work` until it ends or is cancelled, which wins a tie.
    pub(crate) fn interrupt<T>(
        &self,
        mut work: Pin<&mut (impl Future<Output = Result<T>> + ?Sized)>,
    ) -> impl Future<Output = Result<T>> {
        poll_fn(move |context| {
            self.0.waker.register(context.waker());
            self.poll_reason(context)?;
            let progress = work.as_mut().poll(context);
            // The work may have cancelled itself, or set the deadline.
            self.poll_reason(context)?;
            progress
        })
    }

    /// Whether the call is cancelled, or has just run out of time. It does not wait.
    pub(crate) async fn is_due(&self) -> bool {
        poll_fn(|context| Poll::Ready(self.poll_reason(context).is_err())).await
    }

    fn poll_reason(&self, context: &mut Context) -> Result<()> {
        let timer = self.0.deadline.with(|timer| Some(timer.as_mut()?.as_mut().poll(context)));
        if let Some(Poll::Ready(error)) = timer {
            self.lift_deadline();
            self.cancel(error);
        }
        self.check()
    }
}

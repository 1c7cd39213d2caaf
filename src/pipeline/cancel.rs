//! Ends a call from outside. Its signal and its total timeout surround all of it, its hooks included.

use std::future::poll_fn;
use std::pin::Pin;
use std::task::{Context, Poll};
use std::time::Duration;

use futures_util::task::AtomicWaker;

use super::UnfinishedFailure;
use crate::message::TimeLimit;
use crate::sync::{Lock, Shared, hook};
use crate::{BoxFuture, Error, Request, Response, Result, Shareable, host};

/// Cancels a call when its signal aborts, until it is dropped.
pub(crate) trait Subscription: Shareable {
    /// Keeps the signal in force for a body that is still on the wire.
    fn extend_to(&self, response: &mut Response) -> Result<()>;
}

/// Clones share one state. It wakes the one task that last called [`interrupt`](Self::interrupt).
#[derive(Clone, Default)]
pub(crate) struct Cancel(Shared<CancelState>);

#[derive(Default)]
struct CancelState {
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

pub(crate) type Signal = hook!(Fn(&Cancel) -> Result<Box<dyn Subscription>>);

/// Its functions are pointers, so that an app which sets none is 1.3 KB smaller.
#[derive(Clone, Copy)]
pub(crate) struct TotalTimeout {
    pub(crate) limit: TimeLimit,
    /// Gives the time.
    start: fn(TimeLimit, &Cancel) -> Duration,
    pub(super) observe: fn(&mut Request) -> UnfinishedFailure,
}

impl TotalTimeout {
    pub(crate) fn new(limit: TimeLimit) -> Self {
        Self { limit, start: start_timer, observe: UnfinishedFailure::of }
    }
}

fn start_timer(limit: TimeLimit, cancel: &Cancel) -> Duration {
    cancel.set_deadline(Box::pin(async move {
        host::sleep(limit.duration).await;
        limit.exceeded_by("The call")
    }));
    host::now()
}

/// The settings that hold while the others are still being worked out.
pub(crate) struct CancelSettings {
    pub(crate) signal: Option<Signal>,
    pub(crate) total_timeout: Option<TotalTimeout>,
}

#[derive(Default)]
pub(crate) struct Cancellation {
    pub(crate) cancel: Cancel,
    /// The total timeout, and when it started.
    pub(super) deadline: Option<(TotalTimeout, Duration)>,
    pub(super) subscription: Option<Box<dyn Subscription>>,
    /// A stream's reconnections do not change its deadline.
    pub(super) is_deadline_fixed: bool,
}

impl Cancellation {
    /// A total timeout that is running already goes on, unless `settings` has another.
    pub(super) fn apply(&mut self, settings: CancelSettings) -> Result<()> {
        self.follow(settings.signal)?;
        let running = self.deadline.map(|(total, _)| total.limit.duration);
        let wanted = settings.total_timeout.map(|total| total.limit.duration);
        if !self.is_deadline_fixed && wanted != running {
            self.cancel.lift_deadline();
            let start = |total: TotalTimeout| (total, (total.start)(total.limit, &self.cancel));
            self.deadline = settings.total_timeout.map(start);
        }
        Ok(())
    }

    /// In place of any earlier signal.
    pub(crate) fn follow(&mut self, signal: Option<Signal>) -> Result<()> {
        self.subscription = signal.map(|subscribe| subscribe(&self.cancel)).transpose()?;
        Ok(())
    }

    /// Nothing interrupts the reporting of a failure.
    pub(super) fn lift(&mut self) {
        self.cancel.lift_deadline();
        self.subscription = None;
    }
}

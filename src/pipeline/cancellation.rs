//! The signal and the total timeout, which surround the whole of a call, its hooks included.

use std::time::Duration;

use super::UnfinishedFailure;
use crate::model::{Cancel, Subscription, TimeLimit};
use crate::sync::hook;
use crate::{Request, Result, host};

pub(crate) type Signal = hook!(Fn(&Cancel) -> Result<Box<dyn Subscription>>);

/// Its functions are pointers so that an app which sets none does not link them.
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
    pub(crate) deadline: Option<(TotalTimeout, Duration)>,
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

//! One token refresh for all the calls that need it.

use std::cell::Cell;
use std::future::poll_fn;
use std::pin::pin;
use std::rc::Rc;

use crate::platform::{Latch, Timer, spawn};
use crate::{BoxFuture, Error, Result};

pub(crate) const DEFAULT_REFRESH_TIMEOUT: f64 = 30_000.0;

thread_local! {
    static STARTING: Cell<bool> = const { Cell::new(false) };
}

/// Whether a refresh is on the stack, before its first `await`. A call made there must not wait
/// for that same refresh.
pub(crate) fn is_starting_refresh() -> bool {
    STARTING.get()
}

/// Shared by the calls that use the same credentials.
#[derive(Default)]
pub(crate) struct RefreshGate {
    /// How many refreshes have ended.
    round: Cell<u32>,
    is_running: Cell<bool>,
    /// The outcome of the running refresh, or else of the last.
    latest: Cell<Latch>,
}

pub(crate) struct Refresh {
    pub(crate) gate: Rc<RefreshGate>,
    pub(crate) run: Rc<dyn Fn() -> BoxFuture<'static, Result<()>>>,
    pub(crate) timeout: f64,
}

impl Refresh {
    pub(super) fn round(&self) -> u32 {
        self.gate.round.get()
    }

    pub(super) fn is_running(&self) -> bool {
        self.gate.is_running.get()
    }

    /// Whether credentials that were read in `round` have been renewed. Starts a refresh unless
    /// one is running or has ended since.
    pub(super) async fn join(&self, round: u32) -> bool {
        if !self.is_running() && self.round() == round {
            self.start();
        }
        let outcome = self.gate.latest.take();
        self.gate.latest.set(outcome.clone());
        outcome.await.is_ok()
    }

    /// In a task of its own, so that no waiter's abort cancels it.
    fn start(&self) {
        let (gate, run, timeout) = (self.gate.clone(), self.run.clone(), self.timeout);
        let outcome = Latch::default();
        gate.is_running.set(true);
        gate.latest.set(outcome.clone());
        spawn(Box::pin(async move {
            let expired = Latch::default();
            let _timer = Timer::start(
                timeout,
                &expired,
                Err(Error::timeout("The refresh", timeout, "refreshTimeout")),
            );
            let mut running = None;
            let work = poll_fn(|context| {
                let outer = STARTING.replace(running.is_none());
                let progress = running.get_or_insert_with(|| run()).as_mut().poll(context);
                STARTING.set(outer);
                progress
            });
            let result = expired.interrupt(pin!(work)).await;
            gate.round.set(gate.round.get().wrapping_add(1));
            gate.is_running.set(false);
            outcome.set(result.map(|()| Default::default()));
        }));
    }
}

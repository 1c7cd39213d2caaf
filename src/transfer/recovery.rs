//! How long a transfer keeps trying.

use std::time::Duration;

use crate::features::{Jitter, NoRetry, Retry};
use crate::pipeline::Settings;
use crate::sync::{Lock, Shared};
use crate::{Error, ErrorKind, Next, Request, Response, Result, host};

const OFFLINE_DELAY: Duration = Duration::from_secs(1);

/// Counts the failures of one transfer since it last gained ground.
pub(super) struct Recovery {
    policy: Shared<Retry>,
    jitter: Jitter,
    state: Lock<State>,
}

#[derive(Default)]
struct State {
    failures: u32,
    /// The furthest that the transfer has ever come, so that going back and forth gains nothing.
    furthest: u64,
    restarts: u32,
}

impl Recovery {
    /// A transfer recovers unless retry was turned off. Its protocol may have more `statuses` that pass.
    pub(super) fn policy(settings: &Settings, statuses: &[u16]) -> Shared<Retry> {
        let mut policy = match settings.get::<Retry>() {
            Some(retry) => retry.clone(),
            None if settings.is_turned_off::<Retry>() => Retry::times(0),
            None => Retry::default(),
        };
        policy.rules.is_for_long_call = true;
        policy.rules.statuses.extend(statuses);
        Shared::new(policy)
    }

    /// Takes over the retrying of `request`, and of all that are made from it.
    pub(super) fn new(policy: &Shared<Retry>, request: &mut Request) -> Self {
        request.extensions.insert(NoRetry);
        Self { policy: policy.clone(), jitter: Jitter::of(request), state: Lock::default() }
    }

    pub(super) fn reached(&self, offset: u64) {
        self.state.with(|state| {
            if offset > state.furthest {
                (state.failures, state.furthest) = (0, offset);
            }
        });
    }

    /// The transfer is back at its first byte, so the ground that it lost can be gained again. Only
    /// so many times, or one that is always lost near its end would go on for ever.
    pub(super) fn start_over(&self) {
        if self.has_restarts_left() {
            self.state.with(|state| (state.restarts, state.furthest) = (state.restarts + 1, 0));
        }
    }

    pub(super) fn has_restarts_left(&self) -> bool {
        self.state.with(|state| state.restarts < self.policy.rules.retries)
    }

    /// Takes back the last failure, which is about to be counted again.
    pub(super) fn forgive(&self) {
        self.state.with(|state| state.failures = state.failures.saturating_sub(1));
    }

    /// Whether to try again after `error`. If so, the wait for that is over.
    pub(super) async fn survives(&self, error: &Error) -> Result<bool> {
        let retries = self.policy.rules.retries;
        let number = self.state.with(|state| state.failures.saturating_add(1));
        let cause = self.policy.rules.cause_of(error);
        if retries > 0 && cause.is_connection_fault() && host::is_offline() {
            host::sleep(OFFLINE_DELAY).await;
            return Ok(true);
        }
        let may_pass =
            |error: &Error| error.is_connection_fault() || error.kind() == ErrorKind::Status;
        let is_transient = self.policy.rules.is_transient(error);
        if number > retries || !(is_transient || may_pass(error) || may_pass(cause)) {
            return Ok(false);
        }
        let delay = self.policy.decide(number, error.clone(), self.jitter.take()).await?;
        self.state.with(|state| match delay {
            Some(_) => state.failures = number,
            // A refusal stands, whoever asks next.
            None => (state.failures, state.restarts) = (retries, retries),
        });
        let Some(delay) = delay else { return Ok(false) };
        host::sleep(delay).await;
        Ok(true)
    }

    /// Sends `request` until it gets an answer that is final, of any status. If that answer
    /// `is_for_caller`, so is any whose status the caller accepts.
    pub(super) async fn send(
        &self,
        request: &Request,
        next: &Next,
        is_for_caller: bool,
    ) -> Result<Response> {
        loop {
            let outcome = next.run(request.clone()).await;
            let error = match &outcome {
                Ok(response) => Error::bad_status(&request.label(), response.view()),
                Err(error) => error.clone(),
            };
            let is_final = match &outcome {
                _ if !self.policy.rules.is_transient(&error) => true,
                Ok(response) if is_for_caller => next.call.accepts(response).await?,
                _ => false,
            };
            if is_final || !self.survives(&error).await? {
                return outcome;
            }
        }
    }
}

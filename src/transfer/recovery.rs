//! How long a transfer keeps trying.

use std::time::Duration;

use crate::middleware::RetryPolicy;
use crate::sync::Lock;
use crate::{Error, ErrorKind, Next, Request, Response, Result, host};

const OFFLINE_DELAY: Duration = Duration::from_secs(1);

/// Counts the failures of one transfer since it last gained ground.
pub(super) struct Recovery {
    policy: RetryPolicy,
    state: Lock<State>,
}

#[derive(Default)]
struct State {
    failures: u32,
    /// The furthest that the transfer has ever come, so that going back and forth gains nothing.
    furthest: u64,
}

impl Recovery {
    pub(super) fn new(policy: RetryPolicy) -> Self {
        Self { policy, state: Lock::default() }
    }

    pub(super) fn reached(&self, offset: u64) {
        self.state.with(|state| {
            if offset > state.furthest {
                *state = State { failures: 0, furthest: offset };
            }
        });
    }

    /// Takes back the last failure, which is about to be counted again.
    pub(super) fn forgive(&self) {
        self.state.with(|state| state.failures = state.failures.saturating_sub(1));
    }

    /// Whether to try again after `error`. If so, the wait for that is over.
    pub(super) async fn survives(&self, error: &Error) -> Result<bool> {
        let retries = self.policy.rules.retries;
        let number = self.state.with(|state| state.failures.saturating_add(1));
        if retries > 0 && error.is_connection_fault() && host::is_offline() {
            host::sleep(OFFLINE_DELAY).await;
            return Ok(true);
        }
        if number > retries || !(error.is_connection_fault() || error.kind() == ErrorKind::Status) {
            return Ok(false);
        }
        let delay = self.policy.decide(number, error.clone(), host::random()).await?;
        // A refusal stands, whoever asks next.
        self.state.with(|state| state.failures = if delay.is_some() { number } else { retries });
        let Some(delay) = delay else { return Ok(false) };
        host::sleep(delay).await;
        Ok(true)
    }

    /// Sends `request` until it gets an answer that is final, of any status.
    pub(super) async fn send(&self, request: &Request, next: &Next) -> Result<Response> {
        loop {
            let outcome = next.run(request.clone()).await;
            let error = match &outcome {
                Ok(response) if self.policy.rules.statuses.contains(&response.status()) => {
                    Error::bad_status(&request.label(), response.view())
                }
                Err(error) if error.is_connection_fault() => error.clone(),
                _ => return outcome,
            };
            if !self.survives(&error).await? {
                return outcome;
            }
        }
    }
}

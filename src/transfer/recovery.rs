//! How long a transfer keeps trying.

use std::time::Duration;

use super::status::StatusReporter;
use crate::features::retry::{Jitter, NoRetry, RetrySettings};
use crate::pipeline::Settings;
use crate::sync::{Lock, Shared};
use crate::{Error, ErrorKind, Next, Request, Response, Result, host};

const OFFLINE_DELAY: Duration = Duration::from_secs(1);

/// How long a transfer that is under way tries without gaining ground.
const PATIENCE: Duration = Duration::from_secs(300);
const LONGEST_BACKOFF: Duration = Duration::from_secs(10);

/// No more of one attempt counts, since the machine may have slept, or a slow part been cut near its end.
const LONGEST_ATTEMPT: Duration = Duration::from_secs(90);

/// Counts the failures of one transfer since it last gained ground.
pub(super) struct Recovery {
    policy: Shared<RetrySettings>,
    jitter: Jitter,
    state: Lock<RecoveryState>,
    /// That of an upload, which hears of each wait.
    pub(super) status: Shared<StatusReporter>,
}

#[derive(Default)]
struct RecoveryState {
    /// Until then, a failure is likely to be a mistake, which should show at once.
    is_under_way: bool,
    streak: FailureStreak,
    /// The furthest that the transfer has ever come, so that going back and forth gains nothing.
    furthest: u64,
    restarts: u32,
}

#[derive(Clone, Copy, Default)]
struct FailureStreak {
    failures: u32,
    /// Its waits, and the attempts between them. Time offline is left out.
    length: Duration,
    attempt_start: Option<Duration>,
}

impl Recovery {
    /// A transfer recovers unless retry was turned off. Its protocol may have more `statuses` that pass.
    pub(super) fn policy(settings: &Settings, statuses: &[u16]) -> Shared<RetrySettings> {
        let mut policy = match settings.get::<RetrySettings>() {
            Some(retry) => retry.clone(),
            None if settings.is_turned_off::<RetrySettings>() => RetrySettings::times(0),
            None => RetrySettings::default(),
        };
        policy.rules.is_for_long_call = true;
        policy.rules.longest_backoff = LONGEST_BACKOFF;
        policy.rules.statuses.extend(statuses);
        Shared::new(policy)
    }

    /// Takes over the retrying of `request`, and of all that are made from it.
    pub(super) fn new(policy: &Shared<RetrySettings>, request: &mut Request) -> Self {
        request.extensions.insert(NoRetry);
        let (state, status) = Default::default();
        Self { policy: policy.clone(), jitter: Jitter::of(request), state, status }
    }

    /// The server has accepted a request of this transfer, now or in an earlier call.
    pub(super) fn note_under_way(&self) {
        self.state.with(|state| state.is_under_way = true);
    }

    pub(super) fn reached(&self, offset: u64) {
        self.state.with(|state| {
            if offset > state.furthest {
                (state.streak, state.furthest) = (FailureStreak::default(), offset);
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
        self.state.with(|state| state.restarts < self.policy.rules.retries())
    }

    /// Whether it goes on only by its patience.
    pub(super) fn is_past_its_retries(&self) -> bool {
        self.state.with(|state| state.streak.failures > self.policy.rules.retries())
    }

    /// Takes back the last failure, which is about to be counted again.
    pub(super) fn forgive(&self) {
        self.state.with(|state| state.streak.failures = state.streak.failures.saturating_sub(1));
    }

    pub(super) fn is_transient(&self, error: &Error) -> bool {
        self.policy.rules.is_transient(error)
    }

    /// Whether to try again after `error`. If so, the wait for that is over.
    pub(super) async fn survives(&self, error: &Error) -> Result<bool> {
        let rules = &self.policy.rules;
        let (retries, cause) = (rules.retries(), rules.cause_of(error));
        let (FailureStreak { failures, length, attempt_start }, is_under_way) =
            self.state.with(|state| (state.streak, state.is_under_way));
        if retries > 0 && cause.is_connection_fault() && host::is_offline() {
            self.state.with(|state| state.streak.attempt_start = None);
            self.wait(OFFLINE_DELAY).await?;
            return Ok(true);
        }
        let failures = failures.saturating_add(1);
        let attempt = attempt_start.map(|start| host::now().saturating_sub(start));
        let length = length.saturating_add(attempt.unwrap_or_default().min(LONGEST_ATTEMPT));
        let is_patient = is_under_way && rules.chosen_retries.is_none();
        let is_over = if is_patient { length >= PATIENCE } else { failures > retries };
        let may_pass =
            |error: &Error| error.is_connection_fault() || error.kind() == ErrorKind::Status;
        if is_over || !(self.is_transient(error) || may_pass(error) || may_pass(cause)) {
            return Ok(false);
        }
        let longest_wait = is_patient.then_some(PATIENCE);
        let delay = self.policy.decide(failures, error.clone(), self.jitter.take(), longest_wait);
        let Some(delay) = delay.await? else {
            // A refusal stands, whoever asks next.
            let streak = FailureStreak { failures: retries, length: PATIENCE, attempt_start };
            self.state.with(|state| (state.streak, state.restarts) = (streak, retries));
            return Ok(false);
        };
        self.wait(delay).await?;
        let (length, attempt_start) = (length.saturating_add(delay), Some(host::now()));
        self.state.with(|state| state.streak = FailureStreak { failures, length, attempt_start });
        Ok(true)
    }

    async fn wait(&self, delay: Duration) -> Result<()> {
        self.status.note_wait()?;
        host::sleep(delay).await;
        Ok(())
    }

    /// Sends `request` until it gets an answer that is final, or whose status the caller accepts.
    pub(super) async fn send(&self, request: &Request, next: &Next) -> Result<Response> {
        loop {
            let outcome = next.run(request.clone()).await;
            let error = match &outcome {
                Ok(response) => Error::bad_status(&request.label(), response.view()),
                Err(error) => error.clone(),
            };
            let is_final = match &outcome {
                _ if !self.is_transient(&error) => true,
                Ok(response) => next.call.accepts(response).await?,
                Err(_) => false,
            };
            if is_final || !self.survives(&error).await? {
                return outcome;
            }
        }
    }
}

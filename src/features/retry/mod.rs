//! Tries again after a passing failure.

mod backoff;

use std::time::Duration;

use self::backoff::USUAL_MAX_DELAY;
use crate::pipeline::{Assembly, Feature, Place, Reading, Settings, Stage};
use crate::sync::{Shared, Slot, hook};
use crate::{BoxFuture, Error, Next, Request, Response, Result, host};

pub(crate) use self::backoff::{PassingFailure, RetryRules, retry_after};

pub(crate) struct FailedAttempt {
    /// Counts from 1.
    pub(crate) number: u32,
    pub(crate) error: Error,
}

pub(crate) type FailureHook<T> = hook!(Fn(&FailedAttempt) -> BoxFuture<'static, Result<T>>);
/// Gets the wait before the next attempt too.
pub(crate) type WaitHook = hook!(Fn(&FailedAttempt, Duration) -> BoxFuture<'static, Result<()>>);

/// A hook's `None` leaves its question to the rules.
#[derive(Clone, Default)]
pub(crate) struct RetrySettings {
    pub(crate) rules: RetryRules,
    /// Gives an error the form in which the other three hooks all get it.
    pub(crate) prepare_error: Option<hook!(Fn(Error) -> BoxFuture<'static, Error>)>,
    pub(crate) should_retry: Option<FailureHook<Option<bool>>>,
    pub(crate) delay: Option<FailureHook<Option<Duration>>>,
    pub(crate) on_retry: Option<WaitHook>,
}

impl Feature for RetrySettings {
    fn install(mut self: Shared<Self>, settings: &Settings, call: &mut Assembly) -> Result<()> {
        if settings.reader.reading == Reading::Stream {
            Shared::make_mut(&mut self).rules.is_for_long_call = true;
        }
        call.add(Place::Retry, self);
        Ok(())
    }
}

/// The extension of a request whose sender tries again by itself.
pub(crate) struct NoRetry;

/// The extension of a request that may be sent again. A stage that wants several calls to wait
/// equally long leaves the random part of that wait here.
#[derive(Clone, Default)]
pub(crate) struct Jitter(pub(super) Slot<f64>);

impl Jitter {
    pub(crate) fn of(request: &mut Request) -> Self {
        let jitter = Self::default();
        request.extensions.insert(jitter.clone());
        jitter
    }

    /// From 0 to 1.
    pub(crate) fn take(&self) -> f64 {
        self.0.take().unwrap_or_else(host::random)
    }
}

impl RetrySettings {
    pub(crate) fn times(retries: u32) -> Self {
        let mut retry = Self::default();
        retry.rules.chosen_retries = Some(retries);
        retry
    }

    /// The wait after failure `number`, if there is to be another attempt. `longest_wait` is the
    /// longest `Retry-After` to obey in place of the usual one, unless the caller has set a limit.
    pub(crate) async fn decide(
        &self,
        number: u32,
        mut error: Error,
        jitter: f64,
        longest_wait: Option<Duration>,
    ) -> Result<Option<Duration>> {
        let is_transient = self.rules.is_transient(&error);
        let asked = retry_after(self.rules.cause_of(&error));
        let is_too_long = asked > self.rules.max_delay.or(longest_wait).or(Some(USUAL_MAX_DELAY));
        if let Some(prepare_error) = &self.prepare_error {
            error = prepare_error(error).await;
        }
        let failed = FailedAttempt { number, error };
        let is_wanted = match &self.should_retry {
            Some(decide) => decide(&failed).await?,
            None => None,
        };
        if !is_wanted.unwrap_or(is_transient) || is_too_long {
            return Ok(None);
        }
        let chosen = match &self.delay {
            Some(choose) if asked.is_none() => choose(&failed).await?,
            _ => asked,
        };
        let delay = chosen.unwrap_or_else(|| self.rules.backoff(number, jitter));
        if let Some(tell) = &self.on_retry {
            tell(&failed, delay).await?;
        }
        Ok(Some(delay))
    }
}

impl Stage for RetrySettings {
    async fn handle(&self, mut request: Request, next: Next) -> Result<Response> {
        let may_repeat = self.rules.allows(&request.method)
            && !request.has_one_shot_body()
            && !request.extensions.contains::<NoRetry>();
        if !may_repeat {
            return next.run(request).await;
        }
        let (jitter, mut number) = (Jitter::of(&mut request), 0u32);
        loop {
            let outcome = next.run(request.clone()).await;
            if number == self.rules.retries() {
                return outcome;
            }
            number += 1;
            let error = match &outcome {
                Ok(response) if !response.ok() && !next.call.accepts(response).await? => {
                    next.call.status_error(response.view())
                }
                Err(error)
                    if error.is_connection_fault()
                        || self.rules.is_for_long_call && self.rules.is_transient(error) =>
                {
                    error.clone().with_request(Some(next.call.summary()))
                }
                _ => return outcome,
            };
            let Some(delay) = self.decide(number, error, jitter.take(), None).await? else {
                return outcome;
            };
            // Cancels an unread body before the wait.
            drop(outcome);
            host::sleep(delay).await;
        }
    }
}

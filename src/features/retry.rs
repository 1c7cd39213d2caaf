//! Tries again after a passing failure.

use std::time::Duration;

use super::{RetryRules, retry_after};
use crate::pipeline::{Assembly, Feature, Place, Settings, Stage};
use crate::sync::{Shared, Slot};
use crate::{BoxFuture, Error, Next, Request, Response, Result, Shareable, host};

pub(crate) struct FailedAttempt {
    /// Counts from 1.
    pub(crate) number: u32,
    pub(crate) error: Error,
}

/// The caller's say in retrying. `None` leaves a question to the rules.
pub(crate) trait RetryHooks: Shareable {
    /// The error in the form that the other three will all get.
    fn present(&self, error: Error) -> BoxFuture<'_, Error>;
    fn should_retry(&self, failed: &FailedAttempt) -> BoxFuture<'_, Result<Option<bool>>>;
    fn delay(&self, failed: &FailedAttempt) -> BoxFuture<'_, Result<Option<Duration>>>;
    fn on_retry(&self, failed: &FailedAttempt, delay: Duration) -> BoxFuture<'_, Result<()>>;
}

#[derive(Clone, Default)]
pub(crate) struct Retry {
    pub(crate) rules: RetryRules,
    pub(crate) hooks: Option<Shared<dyn RetryHooks>>,
}

impl Feature for Retry {
    fn install(self: Shared<Self>, _: &Settings, call: &mut Assembly) -> Result<()> {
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

impl Retry {
    pub(crate) fn never() -> Self {
        Self { rules: RetryRules { retries: 0, ..RetryRules::default() }, hooks: None }
    }

    /// The wait after failure `number`, if there is to be another attempt.
    pub(crate) async fn decide(
        &self,
        number: u32,
        error: Error,
        jitter: f64,
    ) -> Result<Option<Duration>> {
        let (is_transient, asked) = (self.rules.is_transient(&error), retry_after(&error));
        let is_too_long = asked.is_some_and(|asked| asked > self.rules.max_delay);
        let backoff = self.rules.backoff(number, jitter);
        let Some(hooks) = &self.hooks else {
            return Ok((is_transient && !is_too_long).then(|| asked.unwrap_or(backoff)));
        };
        let failed = FailedAttempt { number, error: hooks.present(error).await };
        if !hooks.should_retry(&failed).await?.unwrap_or(is_transient) || is_too_long {
            return Ok(None);
        }
        let delay = match asked {
            Some(asked) => asked,
            None => hooks.delay(&failed).await?.unwrap_or(backoff),
        };
        hooks.on_retry(&failed, delay).await?;
        Ok(Some(delay))
    }
}

impl Stage for Retry {
    fn handle(&self, mut request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        Box::pin(async move {
            let may_repeat = self.rules.allows(&request.method)
                && !request.has_one_shot_body()
                && !request.extensions.contains::<NoRetry>();
            if !may_repeat {
                return next.run(request).await;
            }
            let jitter = Jitter::of(&mut request);
            for number in 1..=self.rules.retries {
                let outcome = next.run(request.clone()).await;
                let error = match &outcome {
                    Ok(response) if !response.ok() && !next.call.accepts(response).await? => {
                        next.call.status_error(response.view())
                    }
                    Err(error) if error.is_connection_fault() => {
                        error.clone().with_request(Some(next.call.summary()))
                    }
                    _ => return outcome,
                };
                let Some(delay) = self.decide(number, error, jitter.take()).await? else {
                    return outcome;
                };
                // Cancels an unread body before the wait.
                drop(outcome);
                host::sleep(delay).await;
            }
            next.run(request).await
        })
    }
}

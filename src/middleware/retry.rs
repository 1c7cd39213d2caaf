//! Tries again after a passing failure.

use std::time::Duration;

use super::{RetryRules, retry_after};
use crate::pipeline::Stage;
use crate::sync::Shared;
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
pub(crate) struct RetryPolicy {
    pub(crate) rules: RetryRules,
    pub(crate) hooks: Option<Shared<dyn RetryHooks>>,
}

impl RetryPolicy {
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

impl Stage for RetryPolicy {
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        Box::pin(async move {
            let may_repeat = self.rules.allows(&request.method) && !request.has_one_shot_body();
            let retries = if may_repeat { self.rules.retries } else { 0 };
            for number in 1..=retries {
                let outcome = next.run(request.clone()).await;
                let error = match &outcome {
                    Ok(response) if !response.ok() && !next.route.accepts(response).await? => {
                        next.route.refusal(response.view())
                    }
                    Err(error) if error.is_connection_fault() => {
                        error.clone().with_request(Some(next.route.summary()))
                    }
                    _ => return outcome,
                };
                let Some(delay) = self.decide(number, error, next.route.take_jitter()).await?
                else {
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

//! Tries again after a passing failure.

use super::backoff::{RetryRules, backoff, retry_after};
use crate::encoding::scan::is_listed;
use crate::platform::{Value, Wait, call_global, list, once, sleep};
use crate::{BoxFuture, Error, ErrorKind, Middleware, Next, Request, Response, Result};

/// The caller's say in retrying. A hook that resolves to `undefined` leaves it to the rules.
pub(crate) trait RetryHooks: 'static {
    /// A failed attempt as the hooks want to see it.
    type Failure;
    async fn describe(&self, attempt: u32, error: &Error) -> Self::Failure;
    fn should_retry(&self, failure: &Self::Failure) -> Wait;
    fn delay(&self, failure: &Self::Failure) -> Wait;
    fn on_retry(&self, failure: &Self::Failure, delay: f64) -> Wait;
}

pub(crate) struct Retrying<H> {
    pub(crate) rules: RetryRules,
    pub(crate) hooks: H,
}

impl<H: RetryHooks> Middleware for Retrying<H> {
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        Box::pin(async move {
            let may_repeat =
                is_listed(&request.method, &self.rules.methods) && !request.has_one_shot_body();
            let mut attempt = 0;
            loop {
                let outcome = next.run(request.clone()).await;
                if !may_repeat || attempt >= self.rules.retries {
                    return outcome;
                }
                attempt += 1;
                let error = match &outcome {
                    Ok(response) if !response.ok() && !next.route.accepts(response).await? => {
                        Error::bad_status(&next.route.label, response.view())
                    }
                    Err(error)
                        if matches!(error.kind(), ErrorKind::Network | ErrorKind::Timeout) =>
                    {
                        error.clone()
                    }
                    _ => return outcome,
                };
                let Some(delay) = self.decide(attempt, error, &next).await? else { return outcome };
                // Cancels an unread body before the wait.
                drop(outcome);
                sleep(delay).await;
            }
        })
    }
}

impl<H: RetryHooks> Retrying<H> {
    /// The wait before the next attempt, if there is to be one.
    async fn decide(&self, attempt: u32, error: Error, next: &Next) -> Result<Option<f64>> {
        let Self { rules, hooks } = self;
        let failure = hooks.describe(attempt, &error).await;
        let answer = hooks.should_retry(&failure).await?;
        let verdict =
            if answer.exists() { answer.as_bool() } else { Some(rules.is_transient(&error)) };
        if !verdict
            .ok_or_else(|| Error::wrong_return("retry.shouldRetry", "a boolean or undefined"))?
        {
            return Ok(None);
        }
        let delay = match retry_after(&error) {
            Some(asked) if asked > rules.max_delay => return Ok(None),
            Some(asked) => asked,
            None => {
                let answer = hooks.delay(&failure).await?;
                match answer.as_f64() {
                    Some(delay) if delay >= 0.0 => delay,
                    _ if answer.is_undefined() => {
                        backoff(attempt, rules.first_delay, rules.max_delay, jitter(next))
                    }
                    _ => return Err(Error::wrong_return("retry.delay", "a number, 0 or more")),
                }
            }
        };
        hooks.on_retry(&failure, delay).await?;
        Ok(Some(delay))
    }
}

/// Calls that shared a failed request wait equally long, so that they share the next one too.
fn jitter(next: &Next) -> f64 {
    if next.route.is_deduped { once!(random().into()).number() } else { random() }
}

pub(crate) fn random() -> f64 {
    call_global("Math", "random", list![]).number()
}

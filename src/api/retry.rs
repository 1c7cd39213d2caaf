//! Retry settings for Rust callers.

use std::future::ready;
use std::time::Duration;

use super::interop;
use crate::features::{self, FailedAttempt, RetryHooks, RetryRules};
use crate::sync::{Shared, hook};
use crate::{BoxFuture, Error, Result, Shareable};

/// When and how to try again. The default makes 3 retries of idempotent methods, after network
/// errors, attempt timeouts and the statuses 408, 429, 500, 502, 503 and 504, with jittered
/// exponential backoff from 300 ms. `Retry-After` wins over any delay.
///
/// Hooks get the number of the failed attempt, from 1, and its error.
///
/// ```
/// # use doc_support::*; run(async |api| {
/// use far_fetch::Retry;
/// use std::time::Duration;
///
/// let retry = Retry::times(2)
///     .methods(["GET", "POST"])
///     .delay(Duration::from_millis(10))
///     .on_retry(|attempt, error, _| println!("Attempt {attempt}: {error}"));
/// assert_eq!(api.post("/busy").retry(retry).await.unwrap_err().status(), Some(503));
/// # Ok(()) });
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Retry {
    rules: RetryRules,
    hooks: Hooks,
}

#[derive(Clone, Default)]
struct Hooks {
    should_retry: Option<hook!(Fn(u32, &Error) -> Option<bool>)>,
    delay: Option<hook!(Fn(u32, &Error) -> Duration)>,
    on_retry: Option<hook!(Fn(u32, &Error, Duration))>,
}

impl Retry {
    /// The default, with this many attempts after the first.
    pub fn times(retries: u32) -> Self {
        Self { rules: RetryRules { retries, ..RetryRules::default() }, hooks: Hooks::default() }
    }

    /// Always waits this long.
    pub fn delay(self, delay: Duration) -> Self {
        self.delay_with(move |_, _| delay)
    }

    /// Works out each wait.
    pub fn delay_with(
        mut self,
        delay: impl Fn(u32, &Error) -> Duration + Shareable + 'static,
    ) -> Self {
        self.hooks.delay = Some(Shared::new(delay));
        self
    }

    /// Caps the default backoff. A longer `Retry-After` fails the call at once. Default 30 s.
    pub fn max_delay(mut self, delay: Duration) -> Self {
        self.rules.max_delay = delay;
        self
    }

    /// The statuses to retry.
    pub fn statuses(mut self, statuses: impl IntoIterator<Item = u16>) -> Self {
        self.rules.statuses = statuses.into_iter().collect();
        self
    }

    /// The methods to retry.
    pub fn methods(mut self, methods: impl IntoIterator<Item: AsRef<str>>) -> Self {
        self.rules.methods = methods.into_iter().map(|method| method.as_ref().into()).collect();
        self
    }

    /// Overrides the rules for statuses and errors; `None` leaves the decision to them. It is asked
    /// only while the count and the methods allow another attempt.
    pub fn should_retry(
        mut self,
        decide: impl Fn(u32, &Error) -> Option<bool> + Shareable + 'static,
    ) -> Self {
        self.hooks.should_retry = Some(Shared::new(decide));
        self
    }

    /// Runs before each wait, and gets its length too.
    pub fn on_retry(mut self, hook: impl Fn(u32, &Error, Duration) + Shareable + 'static) -> Self {
        self.hooks.on_retry = Some(Shared::new(hook));
        self
    }

    pub(super) fn into_feature(self) -> features::Retry {
        features::Retry { rules: self.rules, hooks: Some(Shared::new(self.hooks)) }
    }
}

impl RetryHooks for Hooks {
    fn present(&self, error: Error) -> BoxFuture<'_, Error> {
        Box::pin(ready(interop::explain(error)))
    }

    fn should_retry(&self, failed: &FailedAttempt) -> BoxFuture<'_, Result<Option<bool>>> {
        let decide = self.should_retry.as_ref();
        Box::pin(ready(Ok(decide.and_then(|decide| decide(failed.number, &failed.error)))))
    }

    fn delay(&self, failed: &FailedAttempt) -> BoxFuture<'_, Result<Option<Duration>>> {
        Box::pin(ready(Ok(self.delay.as_ref().map(|delay| delay(failed.number, &failed.error)))))
    }

    fn on_retry(&self, failed: &FailedAttempt, delay: Duration) -> BoxFuture<'_, Result<()>> {
        if let Some(hook) = &self.on_retry {
            hook(failed.number, &failed.error, delay);
        }
        Box::pin(ready(Ok(())))
    }
}

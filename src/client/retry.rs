//! Retry settings for Rust callers.

use std::future::ready;
use std::time::Duration;

use crate::features::retry::{FailedAttempt, RetrySettings, WaitHook};
use crate::sync::Shared;
use crate::{BoxFuture, Error, MaybeSend, Result, Shareable, host};

/// When and how to try again. The default makes 3 retries of idempotent methods, after network
/// errors, attempt timeouts and the statuses 408, 429, 500, 502, 503 and 504, with jittered
/// exponential backoff from 300 ms. `Retry-After` wins over any delay.
///
/// An upload or a download with `resume` that is under way tries for five minutes instead, unless
/// [`times`](Self::times) gives a number.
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
pub struct Retry(pub(super) RetrySettings);

impl Retry {
    /// The default, with this many attempts after the first.
    pub fn times(retries: u32) -> Self {
        Self(RetrySettings::times(retries))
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
        let choose = move |number, error: &Error| Some(delay(number, error));
        self.0.delay = Some(Shared::new(move |failed| ask(failed, &choose)));
        self
    }

    /// Caps the default backoff. A longer `Retry-After` fails the call at once. Default 30 s.
    pub fn max_delay(mut self, delay: Duration) -> Self {
        self.0.rules.max_delay = Some(delay);
        self
    }

    /// The statuses to retry.
    pub fn statuses(mut self, statuses: impl IntoIterator<Item = u16>) -> Self {
        self.0.rules.statuses = statuses.into_iter().collect();
        self
    }

    /// The methods to retry.
    pub fn methods(mut self, methods: impl IntoIterator<Item: AsRef<str>>) -> Self {
        self.0.rules.methods = methods.into_iter().map(|method| method.as_ref().into()).collect();
        self
    }

    /// Overrides the rules for statuses and errors; `None` leaves the decision to them. It is asked
    /// only while the count and the methods allow another attempt.
    pub fn should_retry(
        mut self,
        decide: impl Fn(u32, &Error) -> Option<bool> + Shareable + 'static,
    ) -> Self {
        self.0.should_retry = Some(Shared::new(move |failed| ask(failed, &decide)));
        self
    }

    /// Runs before each wait, and gets its length too.
    pub fn on_retry(mut self, hook: impl Fn(u32, &Error, Duration) + Shareable + 'static) -> Self {
        self.0.on_retry = Some(wait_hook(hook));
        self
    }
}

/// Calls a Rust caller's hook.
fn ask<T: MaybeSend + 'static>(
    failed: &FailedAttempt,
    hook: impl FnOnce(u32, &Error) -> T,
) -> BoxFuture<'static, Result<T>> {
    Box::pin(ready(Ok(hook(failed.number, &host::explain(failed.error.clone())))))
}

pub(super) fn wait_hook(hook: impl Fn(u32, &Error, Duration) + Shareable + 'static) -> WaitHook {
    Shared::new(move |failed, delay| ask(failed, |number, error| hook(number, error, delay)))
}

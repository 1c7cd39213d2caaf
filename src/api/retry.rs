//! Retry settings for Rust callers.

use std::rc::Rc;
use std::time::Duration;

use super::milliseconds;
use crate::middleware::{RetryHooks, RetryRules, Retrying};
use crate::platform::Wait;
use crate::{Error, Middleware};

type Hook<T> = Option<Rc<dyn Fn(u32, &Error) -> T>>;
type OnRetry = Option<Rc<dyn Fn(u32, &Error, Duration)>>;

/// When and how to try again. The default makes 3 retries of idempotent methods, after network
/// errors, attempt timeouts and the statuses 408, 429, 500, 502, 503 and 504, with jittered
/// exponential backoff from 300 ms. `Retry-After` wins over any delay.
///
/// Hooks get the number of the failed attempt, from 1, and its error.
#[derive(Clone, Default)]
#[must_use]
pub struct Retry {
    rules: RetryRules,
    hooks: Hooks,
}

#[derive(Clone, Default)]
struct Hooks {
    should_retry: Hook<Option<bool>>,
    delay: Hook<Duration>,
    on_retry: OnRetry,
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
    pub fn delay_with(mut self, delay: impl Fn(u32, &Error) -> Duration + 'static) -> Self {
        self.hooks.delay = Some(Rc::new(delay));
        self
    }

    /// Caps the default backoff. A longer `Retry-After` fails the call at once. Default 30 s.
    pub fn max_delay(mut self, delay: Duration) -> Self {
        self.rules.max_delay = milliseconds(delay);
        self
    }

    /// The statuses to retry.
    pub fn statuses(mut self, statuses: impl IntoIterator<Item = u16>) -> Self {
        self.rules.statuses = statuses.into_iter().collect();
        self
    }

    /// The methods to retry.
    pub fn methods(mut self, methods: impl IntoIterator<Item: AsRef<str>>) -> Self {
        self.rules.methods.clear();
        methods.into_iter().for_each(|method| self.rules.add_method(method.as_ref()));
        self
    }

    /// Overrides the rules for statuses and errors; `None` leaves the decision to them. It is asked
    /// only while the count and the methods allow another attempt.
    pub fn should_retry(mut self, decide: impl Fn(u32, &Error) -> Option<bool> + 'static) -> Self {
        self.hooks.should_retry = Some(Rc::new(decide));
        self
    }

    /// Runs before each wait, and gets its length too.
    pub fn on_retry(mut self, hook: impl Fn(u32, &Error, Duration) + 'static) -> Self {
        self.hooks.on_retry = Some(Rc::new(hook));
        self
    }

    pub(super) fn into_stage(self) -> Rc<dyn Middleware> {
        Rc::new(Retrying { rules: self.rules, hooks: self.hooks })
    }
}

impl RetryHooks for Hooks {
    type Failure = (u32, Error);

    async fn describe(&self, attempt: u32, error: &Error) -> Self::Failure {
        (attempt, error.clone())
    }

    fn should_retry(&self, (attempt, error): &Self::Failure) -> Wait {
        Wait::ready(Ok(self
            .should_retry
            .as_ref()
            .and_then(|decide| decide(*attempt, error))
            .into()))
    }

    fn delay(&self, (attempt, error): &Self::Failure) -> Wait {
        Wait::ready(Ok(self
            .delay
            .as_ref()
            .map(|delay| milliseconds(delay(*attempt, error)))
            .into()))
    }

    fn on_retry(&self, (attempt, error): &Self::Failure, delay: f64) -> Wait {
        if let Some(hook) = &self.on_retry {
            hook(*attempt, error, Duration::from_micros((delay * 1e3) as u64));
        }
        Wait::nothing()
    }
}

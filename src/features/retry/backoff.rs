//! Which failures may pass, and how long to wait for that.

use std::time::Duration;

use crate::message::milliseconds;
use crate::{Error, ErrorKind, host};

const FIRST_DELAY: Duration = Duration::from_millis(300);
const USUAL_RETRIES: u32 = 3;
pub(super) const USUAL_MAX_DELAY: Duration = Duration::from_secs(30);

/// The extension of a response whose body says that its failure may pass, whatever its status.
pub(crate) struct PassingFailure;

#[derive(Clone, Debug)]
pub(crate) struct RetryRules {
    pub(crate) chosen_retries: Option<u32>,
    /// The caller's limit, on the backoff and on `Retry-After` alike.
    pub(crate) max_delay: Option<Duration>,
    /// Where there is no such limit.
    pub(crate) longest_backoff: Duration,
    pub(crate) statuses: Vec<u16>,
    pub(crate) methods: Vec<String>,
    /// To a stream or a transfer, a passing failure of `bearer`, `refresh` or `sign` is one failed
    /// attempt.
    pub(crate) is_for_long_call: bool,
}

impl Default for RetryRules {
    fn default() -> Self {
        Self {
            chosen_retries: None,
            max_delay: None,
            longest_backoff: USUAL_MAX_DELAY,
            statuses: vec![408, 429, 500, 502, 503, 504],
            methods: ["GET", "HEAD", "PUT", "DELETE", "OPTIONS", "TRACE"].map(String::from).into(),
            is_for_long_call: false,
        }
    }
}

impl RetryRules {
    pub(crate) fn retries(&self) -> u32 {
        self.chosen_retries.unwrap_or(USUAL_RETRIES)
    }

    pub(crate) fn allows(&self, method: &str) -> bool {
        self.methods.iter().any(|allowed| allowed.eq_ignore_ascii_case(method))
    }

    /// The failure by which `error` is judged.
    pub(crate) fn cause_of<'a>(&self, error: &'a Error) -> &'a Error {
        match error.earlier_failure() {
            Some(earlier) if self.is_for_long_call && !self.lists(error) => self.cause_of(earlier),
            _ => error,
        }
    }

    pub(crate) fn is_transient(&self, error: &Error) -> bool {
        self.lists(self.cause_of(error))
    }

    fn lists(&self, error: &Error) -> bool {
        match (error.kind(), error.status()) {
            _ if error.response().is_some_and(|it| it.extensions.contains::<PassingFailure>()) => {
                true
            }
            (ErrorKind::Status, Some(status)) => self.statuses.contains(&status),
            _ => error.is_connection_fault(),
        }
    }

    /// The wait after failure number `attempt`. It doubles up to its limit, and `jitter` (0 to 1)
    /// takes up to half of it off.
    pub(crate) fn backoff(&self, attempt: u32, jitter: f64) -> Duration {
        let doubled = FIRST_DELAY.saturating_mul(1 << attempt.saturating_sub(1).min(31));
        let full = milliseconds(doubled.min(self.max_delay.unwrap_or(self.longest_backoff)));
        Duration::from_nanos((full * 1e6 * (1.0 - jitter / 2.0)) as u64)
    }
}

/// The wait that the failure's `Retry-After` asks for.
pub(crate) fn retry_after(error: &Error) -> Option<Duration> {
    let response = error.response()?;
    let header = response.header("retry-after")?;
    if !header.is_empty() && header.bytes().all(|byte| byte.is_ascii_digit()) {
        return Some(Duration::from_secs(header.parse().unwrap_or(u64::MAX)));
    }
    // Our clock may differ from the server's.
    let sent = response.header("date").and_then(|date| host::parse_date(&date));
    Some(host::parse_date(&header)?.saturating_sub(sent.unwrap_or_else(host::unix_time)))
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn doubles_up_to_the_cap() {
        let rules = RetryRules::default();
        let waits = [1, 2, 3, 8, u32::MAX].map(|attempt| rules.backoff(attempt, 0.0).as_millis());
        assert_eq!(waits, [300, 600, 1200, 30_000, 30_000]);
    }

    #[test]
    fn close_jitters_give_different_waits() {
        let rules =
            RetryRules { max_delay: Some(Duration::from_millis(2)), ..RetryRules::default() };
        assert!(rules.backoff(1, 0.500_11) < rules.backoff(1, 0.500_10));
    }

    proptest! {
        #![proptest_config(crate::testing::seeded())]

        #[test]
        fn jitter_takes_off_at_most_half(attempt in 1..100u32, max in 0..1_000_000u64, jitter in 0.0..1.0) {
            let rules = RetryRules { max_delay: Some(Duration::from_millis(max)), ..RetryRules::default() };
            let full = rules.backoff(attempt, 0.0);
            prop_assert!(Some(full) <= rules.max_delay);
            prop_assert!((full / 2..=full).contains(&rules.backoff(attempt, jitter)));
        }
    }
}

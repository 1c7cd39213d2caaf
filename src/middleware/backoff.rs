//! Whether to try again, and how long to wait first.

use crate::encoding::scan::{digits, is_listed, split};
use crate::error::concat;
use crate::platform::{Value, global, list};
use crate::{Error, ErrorKind};

#[derive(Clone, Debug)]
pub(crate) struct RetryRules {
    pub(crate) retries: u32,
    pub(crate) first_delay: f64,
    pub(crate) max_delay: f64,
    pub(crate) statuses: Vec<u16>,
    /// In upper case, separated by spaces.
    pub(crate) methods: String,
}

impl Default for RetryRules {
    fn default() -> Self {
        Self {
            retries: 3,
            first_delay: 300.0,
            max_delay: 30_000.0,
            statuses: vec![408, 429, 500, 502, 503, 504],
            methods: "GET HEAD PUT DELETE OPTIONS TRACE".into(),
        }
    }
}

impl RetryRules {
    pub(crate) fn add_method(&mut self, method: &str) {
        self.methods.push_str(&concat(&[" ", &method.to_ascii_uppercase()]));
    }

    pub(crate) fn is_transient(&self, error: &Error) -> bool {
        match (error.kind(), error.status()) {
            (ErrorKind::Status, Some(status)) => self.statuses.contains(&status),
            (kind, _) => matches!(kind, ErrorKind::Network | ErrorKind::Timeout),
        }
    }
}

/// The wait after failure number `attempt`: it doubles from `first` up to `max`, and `random`
/// (0 to 1) takes up to half of it off.
pub(crate) fn backoff(attempt: u32, first: f64, max: f64, random: f64) -> f64 {
    let doubled = first * f64::from(1u32 << attempt.saturating_sub(1).min(31));
    doubled.min(max) * (1.0 - random / 2.0)
}

/// The milliseconds that the failure's `Retry-After` asks for.
pub(crate) fn retry_after(error: &Error) -> Option<f64> {
    let header = error.response()?.header("retry-after")?;
    if let Some(seconds) = digits(header.as_bytes()) {
        return Some(seconds * 1000.0);
    }
    let date = global("Date");
    let time = date.call("parse", list![http_date(&header)?]).as_f64()?;
    (!time.is_nan()).then(|| (time - date.call("now", list![]).number()).max(0.0))
}

/// `header` as `Date.parse` needs it, if it can be an HTTP date. `Date.parse` alone takes "-1" and
/// "soon 5" for dates, and reads the zoneless `asctime` form as local time.
fn http_date(header: &str) -> Option<String> {
    is_listed(split(header, 3).0, "Mon Tue Wed Thu Fri Sat Sun")
        .then(|| concat(&[header, if header.ends_with("GMT") { "" } else { " GMT" }]))
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn doubles_up_to_the_cap() {
        let waits = [1, 2, 3, 8, u32::MAX].map(|attempt| backoff(attempt, 300.0, 30_000.0, 0.0));
        assert_eq!(waits, [300.0, 600.0, 1200.0, 30_000.0, 30_000.0]);
    }

    #[test]
    fn only_http_dates_reach_the_date_parser() {
        assert_eq!(http_date("Sun Nov  6 08:49:37 1994").unwrap(), "Sun Nov  6 08:49:37 1994 GMT");
        assert_eq!(
            http_date("Sunday, 06-Nov-94 08:49:37 GMT").unwrap(),
            "Sunday, 06-Nov-94 08:49:37 GMT"
        );
        for nonsense in ["-1", "1.5", "soon 5", "", "éé"] {
            assert_eq!(http_date(nonsense), None);
        }
    }

    proptest! {
        #![proptest_config(crate::testing::seeded())]

        #[test]
        fn jitter_takes_off_at_most_half(attempt in 1..100u32, max in 0.0..1e6, random in 0.0..1.0) {
            let full = backoff(attempt, 300.0, max, 0.0);
            prop_assert!(full <= max);
            prop_assert!((full / 2.0..=full).contains(&backoff(attempt, 300.0, max, random)));
        }
    }
}

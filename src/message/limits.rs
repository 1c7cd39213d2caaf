//! Limits of time and size. Each knows the option that it came from, as its face spells it.

use std::time::Duration;

use super::error::{Error, ErrorKind};
use crate::{Result, host};

pub(crate) fn milliseconds(duration: Duration) -> f64 {
    duration.as_secs() as f64 * 1e3 + f64::from(duration.subsec_nanos()) / 1e6
}

#[derive(Clone, Copy)]
pub(crate) struct TimeLimit {
    pub(crate) duration: Duration,
    pub(crate) option: &'static str,
}

impl TimeLimit {
    pub(crate) fn left_since(&self, start: Duration) -> Duration {
        self.duration.saturating_sub(host::now().saturating_sub(start))
    }

    pub(crate) fn exceeded_by(&self, subject: &str) -> Error {
        let time = milliseconds(self.duration).ceil() as u64;
        let message = format!("{subject} passed its `{}` of {time} ms", self.option);
        Error::new(ErrorKind::Timeout, message)
    }
}

/// What a call's timeouts still ask of a body that is read whole after it.
#[derive(Clone, Copy, Default)]
pub(crate) struct LateLimits {
    /// The longest wait for a chunk.
    pub(crate) silence: Option<TimeLimit>,
    /// The total timeout, and when it started.
    pub(crate) total: Option<(TimeLimit, Duration)>,
}

#[derive(Clone, Copy)]
pub(crate) struct SizeLimit {
    pub(crate) bytes: u64,
    pub(crate) option: &'static str,
}

impl SizeLimit {
    pub(crate) const DEFAULT_RESPONSE: Self =
        Self { bytes: 256 << 20, option: "max_response_size" };

    pub(crate) fn exceeded_by(&self, subject: &str) -> Error {
        let Self { bytes, option } = self;
        Error::new(ErrorKind::Limit, format!("{subject} passed its `{option}` of {bytes} bytes"))
    }
}

/// What is left of a limit.
#[derive(Clone, Copy)]
pub(crate) struct InputLimit {
    left: usize,
    /// In words.
    limit: &'static str,
}

impl InputLimit {
    /// A URL, the names in a form, or any one text among the options. A body may be of any size.
    pub(crate) const TEXT: Self = Self { left: 8 << 20, limit: "8 MiB" };
    /// Such a URL holds a whole file.
    pub(crate) const DATA_URL: Self = Self { left: 64 << 20, limit: "64 MiB" };
    pub(crate) const HEADER_TEXT: Self = Self { left: 1 << 20, limit: "1 MiB" };
    pub(crate) const HEADERS: Self = Self { left: 10_000, limit: "10,000 headers" };
    /// Of a query or a form, or the properties of an option.
    pub(crate) const FIELDS: Self = Self { left: 100_000, limit: "100,000 fields" };
    /// In one list, or in all the lists and objects of a query or a form.
    pub(crate) const VALUES: Self = Self { left: 1_000_000, limit: "1,000,000 values" };

    pub(crate) fn spend(&mut self, amount: usize, option: &str) -> Result<()> {
        self.check(amount, option)?;
        self.left -= amount;
        Ok(())
    }

    pub(crate) fn check(&self, amount: usize, option: &str) -> Result<()> {
        if amount <= self.left {
            return Ok(());
        }
        Err(Error::usage(format!("`{option}` is too large: the limit is {}", self.limit)))
    }
}

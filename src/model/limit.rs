//! Limits that know the option they came from, as their face spells it.

use std::time::Duration;

use super::{Error, ErrorKind};

pub(crate) fn milliseconds(duration: Duration) -> f64 {
    duration.as_secs() as f64 * 1e3 + f64::from(duration.subsec_nanos()) / 1e6
}

#[derive(Clone, Copy)]
pub(crate) struct TimeLimit {
    pub(crate) duration: Duration,
    pub(crate) option: &'static str,
}

impl TimeLimit {
    pub(crate) fn exceeded_by(&self, subject: &str) -> Error {
        let time = milliseconds(self.duration).ceil() as u64;
        let message = format!("{subject} passed its `{}` of {time} ms", self.option);
        Error::new(ErrorKind::Timeout, message)
    }
}

/// What a call's timeouts still ask of a body that is read whole after it.
#[derive(Clone, Copy)]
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

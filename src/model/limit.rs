//! Limits that know the option they came from, as their face spells it.

use std::pin::pin;
use std::time::Duration;

use futures_util::future::{Either, select};

use crate::{Error, ErrorKind, host};

pub(crate) fn milliseconds(duration: Duration) -> f64 {
    duration.as_secs() as f64 * 1e3 + f64::from(duration.subsec_nanos()) / 1e6
}

#[derive(Clone, Copy)]
pub(crate) struct TimeLimit {
    pub(crate) duration: Duration,
    pub(crate) option: &'static str,
}

impl TimeLimit {
    /// The output of `work`, or `None` if it took too long.
    pub(crate) async fn allow<T>(self, work: impl Future<Output = T> + Unpin) -> Option<T> {
        match select(work, pin!(host::sleep(self.duration))).await {
            Either::Left((output, _)) => Some(output),
            Either::Right(_) => None,
        }
    }

    pub(crate) fn exceeded_by(self, subject: &str) -> Error {
        let time = milliseconds(self.duration).ceil() as u64;
        let message = format!("{subject} passed its `{}` of {time} ms", self.option);
        Error::new(ErrorKind::Timeout, message)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct SizeLimit {
    pub(crate) bytes: u64,
    pub(crate) option: &'static str,
}

impl SizeLimit {
    pub(crate) const DEFAULT_RESPONSE_BYTES: u64 = 256 << 20;
    pub(crate) const DEFAULT_EVENT_BYTES: u64 = 16 << 20;

    pub(crate) fn exceeded_by(self, subject: &str) -> Error {
        let Self { bytes, option } = self;
        Error::new(ErrorKind::Limit, format!("{subject} passed its `{option}` of {bytes} bytes"))
    }
}

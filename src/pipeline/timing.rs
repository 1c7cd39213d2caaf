//! What the three timeouts have in common.

use std::pin::pin;
use std::time::Duration;

use futures_util::future::{Either, select};

use crate::model::{Activity, Observers};
use crate::sync::Slot;
use crate::{Error, Request, Response, Result, host};

/// The output of `work`, or `None` if it took too long.
pub(crate) async fn within<T>(limit: Duration, work: impl Future<Output = T> + Unpin) -> Option<T> {
    match select(work, pin!(host::sleep(limit))).await {
        Either::Left((output, _)) => Some(output),
        Either::Right(_) => None,
    }
}

/// The failed response whose body is being read, which a timeout would otherwise drop unseen.
pub(crate) struct UnfinishedFailure(Slot<Response>);

impl UnfinishedFailure {
    pub(crate) fn of(request: &mut Request) -> Self {
        let failure = Slot::default();
        let noted = failure.clone();
        Observers::add(request, move |activity| {
            match activity {
                Activity::Buffering(response) if !response.ok() => {
                    noted.replace(Some(response.view()))
                }
                Activity::Buffered => noted.take(),
                _ => None,
            };
            Ok(())
        });
        Self(failure)
    }

    /// The failure, without its body, or else `timeout`.
    pub(crate) fn or(&self, timeout: Error) -> Result<Response> {
        let Some(mut response) = self.0.take() else { return Err(timeout) };
        response.survive_break(timeout)?;
        Ok(response)
    }
}

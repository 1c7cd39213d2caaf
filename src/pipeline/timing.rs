//! What the three timeouts have in common.

use std::future::poll_fn;
use std::task::{Poll, ready};
use std::time::Duration;

use futures_util::{FutureExt, StreamExt, stream};

use super::observers::{Activity, Observers};
use crate::message::{Chunks, LateLimits, TimeLimit};
use crate::sync::Slot;
use crate::{BoxFuture, Error, Request, Response, Result, host};

/// A body that has come in time is not lost for being asked for late.
const TIME_TO_TAKE_A_BODY: Duration = Duration::from_millis(250);

fn timer(limit: Duration) -> BoxFuture<'static, ()> {
    Box::pin(host::sleep(limit))
}

/// The output of `work`, or `None` if it took too long.
pub(crate) fn within<T>(
    limit: Duration,
    mut work: impl Future<Output = T> + Unpin,
) -> impl Future<Output = Option<T>> {
    let mut timer = timer(limit);
    poll_fn(move |context| match work.poll_unpin(context) {
        Poll::Ready(output) => Poll::Ready(Some(output)),
        Poll::Pending => timer.poll_unpin(context).map(|()| None),
    })
}

/// The clock runs only while a chunk is being asked for, so a slow reader is not silence.
pub(crate) fn limit_silence(mut chunks: Chunks, limit: TimeLimit, label: String) -> Chunks {
    let mut clock = None;
    Box::pin(stream::poll_fn(move |context| {
        let mut next = chunks.poll_next_unpin(context);
        if next.is_pending() {
            ready!(clock.get_or_insert_with(|| timer(limit.duration)).poll_unpin(context));
            // Closes the connection.
            chunks = Box::pin(stream::empty());
            next = Poll::Ready(Some(Err(limit.exceeded_by(&label))));
        }
        clock = None;
        next
    }))
}

/// For a body that is read whole after its call.
pub(crate) fn watch_late_body(response: &mut Response, limits: LateLimits) {
    let subject = response.subject();
    if let Some(silence) = limits.silence {
        response.pipe(|chunks| limit_silence(chunks, silence, subject.clone()));
    }
    if let Some((total, start)) = limits.total {
        let left = total.left_since(start);
        let mut clock = timer(left.max(TIME_TO_TAKE_A_BODY.min(total.duration)));
        response.pipe(|mut chunks| {
            Box::pin(stream::poll_fn(move |context| match clock.poll_unpin(context) {
                Poll::Ready(()) => Poll::Ready(Some(Err(total.exceeded_by(&subject)))),
                Poll::Pending => chunks.poll_next_unpin(context),
            }))
        });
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

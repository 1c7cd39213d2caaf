//! Work that several calls wait for, such as a refresh or a shared request.

use futures_channel::oneshot;
use futures_util::FutureExt;
use futures_util::future::{Either, select};

use crate::{BoxFuture, Error, ErrorKind, Result};

type Work = BoxFuture<'static, ()>;

/// Each clone gets the outcome. The work starts when one is first polled, and is dropped when the
/// last one is.
pub(crate) type Background = futures_util::future::Shared<BoxFuture<'static, Result<()>>>;

/// Runs a task apart from its caller, or hands it back if there is nowhere to run it.
#[derive(Clone, Copy)]
pub(crate) struct Spawner(pub(crate) fn(Work) -> Option<Work>);

impl Spawner {
    pub(crate) fn background(self, work: BoxFuture<'static, Result<()>>) -> Background {
        #[cfg(feature = "tracing")]
        let work = {
            use tracing::instrument::{Instrument, WithSubscriber};
            work.in_current_span().with_current_subscriber()
        };
        let (mut report, outcome) = oneshot::channel();
        let task = Box::pin(async move {
            if let Either::Right((outcome, _)) = select(report.cancellation(), work).await {
                _ = report.send(outcome);
            }
        });
        let joined: BoxFuture<_> = Box::pin(async move {
            if let Some(task) = (self.0)(task) {
                task.await;
            }
            let lost = |_| Error::new(ErrorKind::Abort, "The shared work was abandoned");
            outcome.await.map_err(lost)?
        });
        joined.shared()
    }
}

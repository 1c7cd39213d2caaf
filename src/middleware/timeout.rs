//! The timeout of one attempt.

use crate::model::TimeLimit;
use crate::pipeline::{Sharing, Stage, StalledFailure};
use crate::{BoxFuture, Next, Request, Response, Result};

pub(crate) struct Timeout(pub(crate) TimeLimit);

impl Stage for Timeout {
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        Box::pin(async move {
            let (label, stalled) = (request.label(), StalledFailure::default());
            let next = next.watched_by(stalled.watcher());
            match self.0.allow(next.run(request)).await {
                Some(outcome) => outcome,
                None => stalled.or(self.0.exceeded_by(&label), &next.route).await,
            }
        })
    }

    fn sharing(&self) -> Sharing {
        Sharing::SameTimeout(self.0.duration)
    }
}

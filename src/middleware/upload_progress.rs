//! Passes the reports of one attempt's upload on to the caller.

use super::{Meter, ProgressHook};
use crate::model::Activity;
use crate::pipeline::Stage;
use crate::sync::Shared;
use crate::{BoxFuture, Next, Request, Response, Result};

pub(crate) struct UploadProgress(pub(crate) ProgressHook);

impl Stage for UploadProgress {
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        let meter = Meter::new(&self.0);
        let next = next.watched_by(Shared::new(move |activity| match activity {
            Activity::Sending { loaded, total } => meter.report(loaded, total),
            Activity::Sent(length) => meter.finish(length),
            _ => Ok(()),
        }));
        Box::pin(async move { next.run(request).await })
    }
}

//! A GET that continues with `Range` when it breaks off.

use super::download::Download;
use super::recovery::Recovery;
use crate::middleware::{Meter, ProgressHook, RetryPolicy, report_download};
use crate::model::TimeLimit;
use crate::pipeline::{Place, Reader, Reading, Stage, Stages};
use crate::sync::Shared;
use crate::{BoxFuture, Next, Request, Response, Result};

/// It spans attempts, so it reads the body and reports the progress that an attempt otherwise would.
pub(crate) struct Resume {
    pub(crate) policy: RetryPolicy,
    pub(crate) reader: Reader,
    pub(crate) timeout: Option<TimeLimit>,
    pub(crate) on_progress: Option<ProgressHook>,
}

impl Resume {
    pub(crate) fn install(mut self, stages: &mut Stages) {
        if self.reader.reading == Reading::Parsed {
            // Only a body that the caller has not seen can start again.
            self.reader.also_read(Response::ok);
        }
        stages.remove(Place::DownloadProgress);
        stages.set(Place::Read, self.reader.for_failures());
        stages.set(Place::Recovery, self);
    }
}

impl Stage for Resume {
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        Box::pin(async move {
            let recovery = Shared::new(Recovery::new(self.policy.clone()));
            loop {
                let mut response = recovery.send(&request, &next).await?;
                if response.ok() && response.buffer().is_none() && !response.has_no_body() {
                    let timeout = self.timeout.filter(|_| self.reader.wants(&response));
                    let (request, next, recovery) =
                        (request.clone(), next.clone(), recovery.clone());
                    Download { request, next, recovery, timeout }.attach(&mut response);
                }
                if let Some(hook) = &self.on_progress {
                    report_download(&mut response, Shared::new(Meter::new(hook)))?;
                }
                let Err(error) = self.reader.read(&mut response, &next).await else {
                    return Ok(response);
                };
                // What could not be continued starts again, as nobody has seen any of it. That is
                // worth a try even with no retries left: a browser fails on a range of a compressed
                // file just as it does on a broken link.
                let starts_again = error.is_connection_fault()
                    && (recovery.survives(&error).await? || recovery.has_restarts_left());
                if !starts_again {
                    return Err(error);
                }
                recovery.start_over();
            }
        })
    }
}

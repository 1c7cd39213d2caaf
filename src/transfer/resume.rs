//! A GET that continues with `Range` when it breaks off.

use super::download::Download;
use super::recovery::Recovery;
use crate::middleware::{Meter, ProgressHook, RetryPolicy, report_download};
use crate::model::TimeLimit;
use crate::pipeline::{Place, Reader, Stage, Stages};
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
    pub(crate) fn install(self, stages: &mut Stages) {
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
                match self.reader.read(&mut response, &next).await {
                    Ok(()) => return Ok(response),
                    // What could not be continued starts again, as nobody has seen any of it.
                    Err(error)
                        if error.is_connection_fault() && recovery.survives(&error).await? => {}
                    Err(error) => return Err(error),
                }
            }
        })
    }
}

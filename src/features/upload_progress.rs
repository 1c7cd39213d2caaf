//! Passes the reports of one attempt's upload on to the caller.

use super::{Meter, ProgressHook, upload_reports};
use crate::model::{Activity, Observers, Spawner};
use crate::pipeline::{Assembly, Feature, Place, Settings, Sharing, Stage};
use crate::sync::Shared;
use crate::{Next, Request, Response, Result};

pub(crate) struct UploadProgress {
    pub(crate) hook: ProgressHook,
    pub(crate) spawner: Spawner,
}

/// The extension of a request whose sender reports the progress of a longer upload.
pub(crate) struct PartOfUpload;

impl Feature for UploadProgress {
    fn install(self: Shared<Self>, settings: &Settings, call: &mut Assembly) -> Result<()> {
        upload_reports::install(settings, call, Some(self.spawner));
        call.add(Place::UploadProgress, self);
        Ok(())
    }
}

impl Stage for UploadProgress {
    async fn handle(&self, mut request: Request, next: Next) -> Result<Response> {
        if !request.extensions.contains::<PartOfUpload>() {
            let meter = Meter::new(&self.hook);
            Observers::add(&mut request, move |activity| match activity {
                Activity::Sending { loaded, total } => meter.report(loaded, total),
                Activity::Sent(length) => meter.finish(length),
                _ => Ok(()),
            });
        }
        next.run(request).await
    }

    fn sharing(&self) -> Sharing {
        Sharing::Always
    }
}

//! Passes the reports of one attempt's upload on to the caller.

use super::{Meter, ProgressHook, upload_reports};
use crate::model::{Activity, Observers, Spawner};
use crate::pipeline::{Assembly, Feature, Place, Preparation, Prepare, Settings, Sharing};
use crate::sync::Shared;
use crate::{Request, Result};

pub(crate) struct UploadProgress {
    pub(crate) hook: ProgressHook,
    pub(crate) spawner: Spawner,
}

/// The extension of a request whose sender reports the progress of a longer upload.
pub(crate) struct PartOfUpload;

impl Feature for UploadProgress {
    fn install(self: Shared<Self>, settings: &Settings, call: &mut Assembly) -> Result<()> {
        upload_reports::install(settings, call, self.spawner);
        call.add(Place::UploadProgress, Prepare::stage(self));
        Ok(())
    }
}

impl Preparation for UploadProgress {
    fn prepare(&self, request: &mut Request) -> Result<()> {
        if !request.extensions.contains::<PartOfUpload>() {
            let meter = Meter::new(&self.hook);
            Observers::add(request, move |activity| match activity {
                Activity::Sending { loaded, total } => meter.report(loaded, total),
                Activity::Sent(length) => meter.finish(length),
                _ => Ok(()),
            });
        }
        Ok(())
    }

    fn sharing(&self) -> Sharing {
        Sharing::Always
    }
}

//! Reports an upload: as it goes where the host can see that, and else its start and its end.

use super::{Meter, ProgressHook};
use crate::features::transport::CustomTransport;
use crate::host::{Sender, body};
use crate::pipeline::{
    Activity, Assembly, Feature, Observers, Place, Settings, Sharing, Spawner, Stage,
};
use crate::sync::Shared;
use crate::{Next, Request, Response, Result};

pub(crate) struct UploadProgress {
    pub(crate) hook: ProgressHook,
    /// Follows a body that is a stream.
    pub(crate) spawner: Spawner,
}

/// The extension of a request whose sender reports the progress of a longer upload.
pub(crate) struct PartOfUpload;

impl Feature for UploadProgress {
    fn install(self: Shared<Self>, settings: &Settings, call: &mut Assembly) -> Result<()> {
        let sender = settings.get::<CustomTransport>().is_none().then(|| settings.sender.clone());
        if let Some(sender) = &sender {
            call.add(Place::ReportingSender, Shared::new(ReportingSender(sender.clone())));
        }
        call.add(
            Place::UploadReports,
            Shared::new(ReportStartAndEnd { sender, spawner: self.spawner }),
        );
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

/// A host may have to buffer the response in order to see the upload.
fn can_report(sender: &Sender, request: &Request, next: &Next) -> bool {
    request.has_body() && sender.can_report(request, next.call.reader.buffer_limit())
}

struct ReportingSender(Sender);

impl Stage for ReportingSender {
    async fn handle(&self, request: Request, next: Next) -> Result<Response> {
        match can_report(&self.0, &request, &next) {
            true => self.0.send_reporting(request, next.call.reader.buffer_limit()).await,
            false => next.run(request).await,
        }
    }

    fn sharing(&self) -> Sharing {
        Sharing::Always
    }
}

/// For the uploads that the sender cannot report.
struct ReportStartAndEnd {
    /// `None` if a transport sends.
    sender: Option<Sender>,
    spawner: Spawner,
}

impl Stage for ReportStartAndEnd {
    async fn handle(&self, mut request: Request, next: Next) -> Result<Response> {
        let sender = self.sender.as_ref();
        // A client-wide hook should not flash a bar for each GET.
        if !request.has_body() || sender.is_some_and(|sender| can_report(sender, &request, &next)) {
            return next.run(request).await;
        }
        if let Some(sender) = sender {
            sender.report_stream(&mut request, self.spawner)?;
        }
        let (observers, total) = (Observers::of(&request), body::size(&request.body));
        observers.tell(Activity::Sending { loaded: 0, total })?;
        let response = next.run(request).await?;
        observers.tell(Activity::Sent(total.unwrap_or_default()))?;
        Ok(response)
    }

    fn sharing(&self) -> Sharing {
        Sharing::Always
    }
}

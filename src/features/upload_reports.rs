//! Tells a request's observers how its upload goes: as it goes where the host can see that, and
//! else its start and its end.

use super::CustomTransport;
use crate::host::Sender;
use crate::model::{Activity, Observers, Spawner};
use crate::pipeline::{Assembly, Place, Reading, Settings, Sharing, Stage};
use crate::platform::body;
use crate::sync::Shared;
use crate::{BoxFuture, Next, Request, Response, Result};

/// For each feature that needs the reports. A body that is a stream is followed only by `spawner`.
pub(crate) fn install(settings: &Settings, call: &mut Assembly, spawner: Option<Spawner>) {
    if settings.get::<CustomTransport>().is_some() {
        return call.add_once(Place::UploadReports, Shared::new(ReportStartAndEnd));
    }
    let sender = settings.sender.clone();
    call.add_once(Place::Send, Shared::new(ReportingSender { sender, spawner }));
}

struct ReportStartAndEnd;

impl Stage for ReportStartAndEnd {
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        Box::pin(async move { report_start_and_end(request, &|request| next.run(request)).await })
    }

    fn sharing(&self) -> Sharing {
        Sharing::Always
    }
}

struct ReportingSender {
    sender: Sender,
    spawner: Option<Spawner>,
}

impl Stage for ReportingSender {
    fn handle(&self, mut request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        Box::pin(async move {
            let (sender, reader) = (&self.sender, &next.call.reader);
            // A host may have to buffer the response in order to see the upload.
            if request.has_body() && sender.can_report(&request, reader.reading == Reading::Parsed)
            {
                return sender.send_reporting(request, reader.limit).await;
            }
            if let Some(spawner) = self.spawner.filter(|_| request.has_body()) {
                sender.report_stream(&mut request, spawner)?;
            }
            report_start_and_end(request, &|request| sender.handle(request, next.clone())).await
        })
    }

    fn sharing(&self) -> Sharing {
        self.sender.sharing()
    }
}

async fn report_start_and_end<'a>(
    request: Request,
    send: &impl Fn(Request) -> BoxFuture<'a, Result<Response>>,
) -> Result<Response> {
    // A client-wide hook should not flash a bar for each GET.
    if !request.has_body() {
        return send(request).await;
    }
    let (observers, total) = (Observers::of(&request), body::size(&request.body));
    observers.tell(Activity::Sending { loaded: 0, total })?;
    let response = send(request).await?;
    observers.tell(Activity::Sent(total.unwrap_or_default()))?;
    Ok(response)
}

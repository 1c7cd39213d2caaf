//! Tells the stages further out how an upload goes: as it goes where the host can see that, and
//! else its start and its end.

use crate::model::{Activity, Spawner};
use crate::pipeline::{Reader, Reading, Stage};
use crate::{BoxFuture, Next, Request, Response, Result, host};

pub(crate) struct UploadReports {
    /// `None` if a transport sends.
    pub(crate) sender: Option<host::Sender>,
    /// A host may have to buffer the response in order to see the upload.
    pub(crate) reader: Reader,
    pub(crate) spawner: Spawner,
}

impl Stage for UploadReports {
    fn handle(&self, mut request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        Box::pin(async move {
            // A client-wide hook should not flash a bar for each GET.
            if !request.has_body() {
                return next.run(request).await;
            }
            let watchers = &next.watchers;
            if let Some(sender) = &self.sender {
                if sender.can_report(&request, self.reader.reading == Reading::Parsed) {
                    let (response, fault) =
                        sender.send_reporting(request, watchers, self.reader.limit).await?;
                    return match fault {
                        Some(error) if !next.route.is_refusal(&response).await? => Err(error),
                        _ => Ok(response),
                    };
                }
                sender.report_stream(&mut request, watchers, self.spawner)?;
            }
            let total = host::body::size(&request.body);
            watchers.tell(Activity::Sending { loaded: 0, total })?;
            let response = next.run(request).await?;
            watchers.tell(Activity::Sent(total.unwrap_or_default()))?;
            Ok(response)
        })
    }
}

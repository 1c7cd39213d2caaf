//! Reports a download as its body is read.

use std::task::{Poll, ready};

use futures_util::{StreamExt, stream};

use super::{Meter, ProgressHook};
use crate::pipeline::{Activity, Assembly, Feature, Observers, Place, Reading, Settings, Stage};
use crate::sync::{Lock, Shared};
use crate::{Next, Request, Response, Result};

/// Progress has one listener, so its request is never shared.
#[derive(Clone)]
pub(crate) struct DownloadProgress(pub(crate) ProgressHook);

/// The extension of a request whose sender reports the progress of a longer download.
pub(crate) struct PartOfDownload;

impl Feature for DownloadProgress {
    fn install(self: Shared<Self>, _: &Settings, call: &mut Assembly) -> Result<()> {
        if call.reader.reading == Reading::Parsed {
            call.reader.also_read(|_| true);
        }
        call.add(Place::DownloadProgress, self);
        Ok(())
    }
}

impl Stage for DownloadProgress {
    async fn handle(&self, mut request: Request, next: Next) -> Result<Response> {
        if request.extensions.contains::<PartOfDownload>() {
            return next.run(request).await;
        }
        let meter = DownloadMeter::new(self);
        meter.observe(&mut request, 0);
        let mut response = next.run(request).await?;
        meter.follow(&mut response)?;
        Ok(response)
    }
}

/// Reports one download.
pub(crate) struct DownloadMeter {
    meter: Meter,
    total: Lock<Option<u64>>,
}

impl DownloadMeter {
    pub(crate) fn new(progress: &DownloadProgress) -> Shared<Self> {
        Shared::new(Self { meter: Meter::new(&progress.0), total: Lock::default() })
    }

    /// Reports what is buffered before the response comes back. Its body starts at byte `start`.
    pub(crate) fn observe(self: &Shared<Self>, request: &mut Request, start: u64) {
        let this = self.clone();
        Observers::add(request, move |activity| match activity {
            Activity::Buffering(response) if start == 0 => {
                this.total.with(|total| *total = expected_length(response));
                Ok(())
            }
            Activity::Receiving(loaded) => {
                this.meter.report(start + loaded, this.total.with(|total| *total))
            }
            _ => Ok(()),
        });
    }

    /// Reports the reading of the body, to its end.
    pub(crate) fn follow(self: Shared<Self>, response: &mut Response) -> Result<()> {
        if let Some(bytes) = response.buffer() {
            return self.meter.finish(bytes.len());
        }
        if response.has_no_body() {
            return self.meter.finish(0);
        }
        let total = expected_length(response);
        let mut loaded = 0;
        response.pipe(|mut chunks| {
            Box::pin(stream::poll_fn(move |context| {
                let next = ready!(chunks.poll_next_unpin(context)?);
                match &next {
                    Some(chunk) => {
                        loaded += chunk.len();
                        self.meter.report(loaded, total)?;
                    }
                    None => self.meter.finish(loaded)?,
                }
                Poll::Ready(next.map(Ok))
            }))
        });
        Ok(())
    }
}

/// The length of the decoded body, where it can be known.
fn expected_length(response: &Response) -> Option<u64> {
    // CORS shows `Content-Length` but hides `Content-Encoding`, so for the types that servers
    // compress, the length may count other bytes than those we read.
    let compressible = ["text/", "json", "xml", "script", "wasm"];
    let may_be_compressed = response.head.hides_headers()
        && response.header("content-encoding").is_none()
        && compressible.iter().any(|word| response.media_type.mentions(word));
    response.declared_length().filter(|_| !may_be_compressed)
}

//! Reports a download as its body is read.

use futures_util::{TryStreamExt, stream};

use super::{Meter, ProgressHook};
use crate::model::Activity;
use crate::pipeline::{Sharing, Stage};
use crate::sync::{Lock, Shared};
use crate::{BoxFuture, Next, Request, Response, Result};

pub(crate) struct DownloadProgress(pub(crate) ProgressHook);

impl Stage for DownloadProgress {
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        Box::pin(async move {
            let meter = Shared::new(Meter::new(&self.0));
            let (watching, expected) = (meter.clone(), Lock::default());
            let next = next.watched_by(Shared::new(move |activity| match activity {
                Activity::Buffering(response) => {
                    expected.with(|expected| *expected = expected_length(response));
                    Ok(())
                }
                Activity::Receiving(loaded) => {
                    watching.report(loaded, expected.with(|total| *total))
                }
                _ => Ok(()),
            }));
            let mut response = next.run(request).await?;
            report_download(&mut response, meter)?;
            Ok(response)
        })
    }

    /// Progress has one listener.
    fn sharing(&self) -> Sharing {
        Sharing::Never
    }
}

/// Has `meter` follow the reading of the body.
pub(crate) fn report_download(response: &mut Response, meter: Shared<Meter>) -> Result<()> {
    if let Some(bytes) = response.buffer() {
        return meter.finish(bytes.len());
    }
    if response.has_no_body() {
        return meter.finish(0);
    }
    let total = expected_length(response);
    response.pipe(|chunks| {
        Box::pin(stream::try_unfold(
            (chunks, meter, 0),
            move |(mut chunks, meter, loaded)| async move {
                let Some(chunk) = chunks.try_next().await? else {
                    return meter.finish(loaded).map(|()| None);
                };
                let loaded = loaded + chunk.len();
                meter.report(loaded, total)?;
                Ok(Some((chunk, (chunks, meter, loaded))))
            },
        ))
    });
    Ok(())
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

//! Sends by `fetch`, or by XHR where an upload must be seen.

use futures_util::stream;
use js_sys::Function;

use super::chunks::ChunkReader;
use super::readable::Readable;
use super::{body, fetch, xhr};
use crate::model::{Activity, Cancel, SizeLimit, Spawner, Watchers};
use crate::{Error, Request, Response, Result};

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Sender {
    /// The caller's own, in place of the global one.
    pub(crate) fetch: Option<Function>,
}

impl Sender {
    /// Resolves for any status. Dropping the future aborts the request, with the reason of `cancel`.
    pub(crate) async fn send(&self, request: Request, cancel: &Cancel) -> Result<Response> {
        fetch::send(&request, self.fetch.as_ref(), cancel).await
    }

    /// Whether [`send_reporting`](Self::send_reporting) can take the request.
    pub(crate) fn can_report(&self, request: &Request, may_buffer_response: bool) -> bool {
        self.fetch.is_none() && may_buffer_response && xhr::can_send(request)
    }

    /// Tells `watchers` how the upload goes. If the body breaks off, that error comes beside the
    /// response.
    pub(crate) async fn send_reporting(
        &self,
        request: Request,
        watchers: &Watchers,
        limit: SizeLimit,
    ) -> Result<(Response, Option<Error>)> {
        xhr::send(&request, watchers, limit).await
    }

    /// If the body is a stream, tells `watchers` as it is read.
    pub(crate) fn report_stream(
        &self,
        request: &mut Request,
        watchers: &Watchers,
        spawner: Spawner,
    ) -> Result<()> {
        // A caller's `fetch`, such as node-fetch, may take no other kind of stream than it was given.
        if self.fetch.is_some() && !body::is_web_stream(&request.body) {
            return Ok(());
        }
        let Some(reader) = ChunkReader::of_stream(&request.body)? else { return Ok(()) };
        let state = (reader, watchers.clone(), 0);
        let chunks = stream::try_unfold(state, |(mut reader, watchers, loaded)| async move {
            let Some(chunk) = reader.next().await? else { return Ok(None) };
            let loaded = loaded + chunk.len();
            watchers.tell(Activity::Sending { loaded, total: None })?;
            Ok(Some((chunk, (reader, watchers, loaded))))
        });
        request.body = Readable::new(Box::pin(chunks), spawner)?.stream.into();
        Ok(())
    }
}

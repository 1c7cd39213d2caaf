//! Takes the body of a resumable download off the wire within its attempt, as the reader does with
//! any other. It is then under the concurrency limit and the timeout, and dedupe can share it.
//! Unlike the reader, it keeps what came before a break.

use std::pin::pin;

use super::version::{Version, ignores_if_range};
use crate::message::{ResponseBody, SizeLimit, TimeLimit};
use crate::pipeline::{Activity, LeaveSuccessUnread, Observers, Sharing, Stage, within};
use crate::{ErrorKind, Next, Request, Response, Result};

/// The extension of a request for the rest of a file. Any other answer is not worth reading.
#[derive(Clone)]
pub(super) struct RestOf {
    pub(super) version: Box<Version>,
    pub(super) start: u64,
}

pub(super) struct ReadAhead {
    pub(super) timeout: Option<TimeLimit>,
}

impl Stage for ReadAhead {
    async fn handle(&self, mut request: Request, next: Next) -> Result<Response> {
        request.extensions.insert(LeaveSuccessUnread);
        let (rest, label) = (request.extensions.get::<RestOf>().cloned(), request.label());
        let (observers, reader) = (Observers::of(&request), &next.call.reader);
        let mut response = loop {
            let response = next.run(request.clone()).await?;
            if !ignores_if_range(&request, &response) {
                break response;
            }
            // The whole file is what the server should have sent.
            request.headers.remove("If-Range");
            request.headers.remove("Range");
        };
        let start = match rest {
            _ if !response.ok() || !response.is_unread() => return Ok(response),
            _ if !reader.wants(&response, &next.call) => return Ok(response),
            None => 0,
            Some(RestOf { version, start }) => match version.continued_by(&response, start) {
                Some(_) => start - version.first_byte,
                None => return Ok(response),
            },
        };
        // Past this the whole body is too large, as whoever reads it will find.
        response.limit =
            SizeLimit { bytes: reader.limit.bytes.saturating_sub(start), ..reader.limit };
        observers.tell(Activity::Buffering(&response))?;
        let mut parts = Vec::new();
        let outcome = {
            let reading = pin!(response.collect(&mut parts, &observers));
            match self.timeout {
                Some(limit) => within(limit.duration, reading)
                    .await
                    .unwrap_or_else(|| Err(limit.exceeded_by(&label))),
                None => reading.await,
            }
        };
        let mut chunks: Vec<_> = parts.into_iter().map(Ok).collect();
        match outcome {
            // The progress hook has failed, and must not hear of these chunks again.
            Err(error) if error.kind() == ErrorKind::Callback => return Err(error),
            outcome => chunks.extend(outcome.err().map(Err)),
        }
        (response.body, response.limit) = (ResponseBody::Recorded(chunks), reader.limit);
        Ok(response)
    }

    /// A call that cannot resume has no use for half a body.
    fn sharing(&self) -> Sharing {
        Sharing::IfSame(0)
    }
}

//! Takes the body of a resumable download off the wire within its attempt, as the reader does with
//! any other. It is then under the concurrency limit and the timeout, and dedupe can share it.
//! Unlike the reader, it keeps what came before a break.

use std::pin::pin;

use futures_util::TryStreamExt;

use super::version::Version;
use crate::model::{Activity, Body, Observers, TimeLimit};
use crate::pipeline::{LeaveSuccessUnread, Sharing, Stage, within};
use crate::platform::Bytes;
use crate::{BoxFuture, Next, Request, Response, Result};

/// The extension of a request for the rest of a file. Any other answer is not worth reading.
#[derive(Clone)]
pub(super) struct RestOf {
    pub(super) version: Version,
    pub(super) start: u64,
}

pub(super) struct ReadAhead {
    pub(super) timeout: Option<TimeLimit>,
}

impl Stage for ReadAhead {
    fn handle(&self, mut request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        Box::pin(async move {
            request.extensions.insert(LeaveSuccessUnread);
            let (rest, label) = (request.extensions.get::<RestOf>().cloned(), request.label());
            let (observers, reader) = (Observers::of(&request), &next.call.reader);
            let mut response = next.run(request).await?;
            let start = match rest {
                _ if !response.ok() || !response.is_unread() => return Ok(response),
                _ if !reader.wants(&response, &next.call) => return Ok(response),
                None => 0,
                Some(RestOf { version, start }) => match version.continued_by(&response, start) {
                    Some(_) => start,
                    None => return Ok(response),
                },
            };
            response.limit = reader.limit;
            let mut chunks = Vec::new();
            let outcome = {
                let reading = pin!(record(&mut response, start, &observers, &mut chunks));
                match self.timeout {
                    Some(limit) => within(limit.duration, reading)
                        .await
                        .unwrap_or_else(|| Err(limit.exceeded_by(&label))),
                    None => reading.await,
                }
            };
            chunks.extend(outcome.err().map(Err));
            response.body = Body::Recorded(chunks);
            Ok(response)
        })
    }

    /// A call that cannot resume has no use for half a body.
    fn sharing(&self) -> Sharing {
        Sharing::IfSame(0)
    }
}

async fn record(
    response: &mut Response,
    start: u64,
    observers: &Observers,
    recorded: &mut Vec<Result<Bytes>>,
) -> Result<()> {
    observers.tell(Activity::Buffering(response))?;
    let (mut chunks, mut loaded) = (response.take_chunks(), 0);
    while let Some(chunk) = chunks.try_next().await? {
        loaded += chunk.len();
        recorded.push(Ok(chunk));
        observers.tell(Activity::Receiving(loaded))?;
        if start + loaded > response.limit.bytes {
            return Err(response.too_large());
        }
    }
    Ok(())
}

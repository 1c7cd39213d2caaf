//! Buffers the bodies that a call wants. As a stage inside the attempt, it puts them under the
//! timeout and the retries.

use std::pin::pin;
use std::time::Duration;

use futures_util::FutureExt;

use super::context::CallContext;
use super::observers::{Activity, Observers};
use super::panics::catching_panics;
use super::{Sharing, Stage, within};
use crate::message::{MediaKind, SizeLimit, TimeLimit};
use crate::sync::{Shared, hook};
use crate::{BoxFuture, Error, ErrorKind, Next, Request, Response, Result, Shareable};

/// Which bodies are buffered without being asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reading {
    /// JSON and plain text.
    Parsed,
    /// Those only of a failure.
    Stream,
    /// None, and no status is a failure: the call stands in for `fetch`.
    #[allow(dead_code, reason = "only `asFetch` and the tower service ask for it")]
    Never,
}

/// The extension of a request whose sender reads the body of a success by itself.
pub(crate) struct LeaveSuccessUnread;

type Choice = hook!(Fn(&Response) -> bool);

fn picks(choice: &Option<Choice>, response: &Response) -> bool {
    choice.as_ref().is_some_and(|picks| picks(response))
}

#[derive(Clone)]
pub(crate) struct Reader {
    pub(crate) reading: Reading,
    pub(crate) limit: SizeLimit,
    /// Whether the body of a failure is read whatever its type. The status check must not wait.
    pub(crate) reads_failures: bool,
    /// Picks the types besides JSON and plain text that the caller has a parser for.
    pub(crate) has_parser: Option<Choice>,
    /// That of an attempt. It also limits the silence of a body that is read whole later.
    pub(crate) timeout: Option<TimeLimit>,
    also_wants: Option<Choice>,
    /// A pointer, so that an app without streams is 1.3 KB smaller.
    buffer: fn(&mut Response) -> BoxFuture<'_, Result<()>>,
}

impl Reader {
    pub(super) fn new(limit_option: &'static str) -> Self {
        let limit = SizeLimit { option: limit_option, ..SizeLimit::DEFAULT_RESPONSE };
        Self {
            reading: Reading::Parsed,
            limit,
            reads_failures: false,
            has_parser: None,
            timeout: None,
            also_wants: None,
            buffer,
        }
    }

    /// Leaves the body of a success unread.
    pub(crate) fn stream(&mut self) {
        self.reading = Reading::Stream;
        self.buffer = |response| Box::pin(buffer_in_place_of_stream(response));
    }

    /// Undoes [`stream`](Self::stream), and buffers every body.
    pub(crate) fn read_all(&mut self) {
        (self.reading, self.buffer) = (Reading::Parsed, buffer);
        self.also_read(|_| true);
    }

    /// Buffers the bodies that `is_wanted` picks too.
    pub(crate) fn also_read(
        &mut self,
        is_wanted: impl Fn(&Response) -> bool + Shareable + 'static,
    ) {
        let earlier = self.also_wants.take();
        self.also_wants = Some(Shared::new(move |it| is_wanted(it) || picks(&earlier, it)));
    }

    /// How much of a response its sender may buffer. `None` where the caller waits for a stream.
    pub(crate) fn buffer_limit(&self) -> Option<SizeLimit> {
        (self.reading == Reading::Parsed).then_some(self.limit)
    }

    pub(crate) fn wants(&self, response: &Response, call: &CallContext) -> bool {
        let is_parsed =
            response.media_type.kind() != MediaKind::Other || picks(&self.has_parser, response);
        let is_usual = match self.reading {
            Reading::Parsed => is_parsed,
            Reading::Stream => is_parsed && response.status() >= 400,
            Reading::Never => return false,
        };
        // Other calls may share this request. The check fails its own call when that asks again.
        let verdict = || catching_panics("The check", || call.accepts(response).now_or_never());
        is_usual
            || picks(&self.also_wants, response)
            || self.reads_failures && !matches!(verdict(), Ok(None | Some(Ok(true))))
    }

    pub(crate) async fn read(
        &self,
        response: &mut Response,
        call: &CallContext,
        observers: &Observers,
    ) -> Result<()> {
        response.limit = self.limit;
        if response.buffer().is_some() || !self.wants(response, call) {
            return Ok(());
        }
        observers.tell(Activity::Buffering(response))?;
        let outcome = (self.buffer)(response).await;
        observers.tell(Activity::Buffered)?;
        outcome.or_else(|error| response.survive_break(error))
    }
}

fn buffer(response: &mut Response) -> BoxFuture<'_, Result<()>> {
    Box::pin(response.read())
}

/// Nothing need limit the time of a stream, so the body of its failure has a limit of its own.
async fn buffer_in_place_of_stream(response: &mut Response) -> Result<()> {
    if response.status() < 400 {
        return response.read().await;
    }
    let late = || Err(Error::new(ErrorKind::Timeout, "The body of a failure did not end in time"));
    within(Duration::from_secs(5), pin!(response.read())).await.unwrap_or_else(late)
}

impl Stage for Reader {
    async fn handle(&self, request: Request, next: Next) -> Result<Response> {
        let observers = Observers::of(&request);
        let leaves_success = request.extensions.contains::<LeaveSuccessUnread>();
        let mut response = next.run(request).await?;
        if !(leaves_success && response.ok()) {
            self.read(&mut response, &next.call, &observers).await?;
        }
        Ok(response)
    }

    fn sharing(&self) -> Sharing {
        match self.reading {
            // A shared stream would be buffered for its slowest reader.
            Reading::Stream => Sharing::Never,
            _ => Sharing::IfSame(self.limit.bytes),
        }
    }
}

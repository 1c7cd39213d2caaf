//! Buffers the bodies that a call wants. As a stage inside the attempt, it puts them under the
//! timeout and the retries.

use super::{Sharing, Stage};
use crate::host::Bytes;
use crate::model::{Activity, Content, SizeLimit};
use crate::sync::{Shared, hook};
use crate::{BoxFuture, Next, Request, Response, Result, Shareable};

/// Which bodies are buffered without being asked for.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Reading {
    /// JSON and plain text.
    #[default]
    Parsed,
    /// Those only of a failure.
    Stream,
    /// None, and no status is a failure: the call stands in for `fetch`.
    #[cfg_attr(any(native_host, not(feature = "js")), allow(dead_code))]
    Never,
}

#[derive(Clone)]
pub(crate) struct Reader {
    pub(crate) reading: Reading,
    pub(crate) limit: SizeLimit,
    extras: Vec<hook!(Fn(&Response) -> bool)>,
}

impl Reader {
    pub(crate) fn new(reading: Reading, limit: SizeLimit) -> Self {
        Self { reading, limit, extras: Vec::new() }
    }

    /// Buffers the bodies that `is_wanted` picks too.
    pub(crate) fn also_read(
        &mut self,
        is_wanted: impl Fn(&Response) -> bool + Shareable + 'static,
    ) {
        self.extras.push(Shared::new(is_wanted));
    }

    /// One that leaves the body of a success to a stage further out.
    pub(crate) fn for_failures(&self) -> Self {
        let (mut reader, whole) = (Self::new(Reading::Stream, self.limit), self.clone());
        if self.reading == Reading::Never {
            return whole;
        }
        reader.also_read(move |response| !response.ok() && whole.wants(response));
        reader
    }

    pub(crate) fn wants(&self, response: &Response) -> bool {
        let is_parsed = response.media_type.content() != Content::Other;
        let is_usual = match self.reading {
            Reading::Parsed => is_parsed,
            Reading::Stream => is_parsed && response.status() >= 400,
            Reading::Never => return false,
        };
        is_usual || self.extras.iter().any(|is_wanted| is_wanted(response))
    }

    pub(crate) async fn read(&self, response: &mut Response, next: &Next) -> Result<()> {
        response.limit = self.limit;
        if response.buffer().is_some() || !self.wants(response) {
            return Ok(());
        }
        next.watchers.tell(Activity::Buffering(response))?;
        let outcome = response.read().await;
        next.watchers.tell(Activity::Buffered)?;
        match outcome {
            Err(error)
                if error.is_connection_fault() && next.route.is_refusal(response).await? =>
            {
                response.set_buffer(Bytes::default());
                Ok(())
            }
            outcome => outcome,
        }
    }
}

impl Stage for Reader {
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        Box::pin(async move {
            let mut response = next.run(request).await?;
            self.read(&mut response, &next).await?;
            Ok(response)
        })
    }

    fn sharing(&self) -> Sharing {
        match self.reading {
            // A shared stream would be buffered for its slowest reader.
            Reading::Stream => Sharing::Never,
            reading => Sharing::SameReading(reading, self.limit.bytes),
        }
    }
}

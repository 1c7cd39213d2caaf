//! What the two kinds of stream ask of a request and of its response.

use super::parse::{EventParser, NdjsonParser, Parser};
use crate::message::MediaType;
use crate::message::text::byte_string;
use crate::{Error, ErrorKind, Headers, Request, Response, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    Events,
    Ndjson,
}

impl Format {
    fn media_type(self) -> &'static str {
        match self {
            Self::Events => "text/event-stream",
            Self::Ndjson => "application/x-ndjson",
        }
    }

    pub(super) fn parser(self) -> Box<dyn Parser + Send> {
        match self {
            Self::Events => Box::<EventParser>::default(),
            Self::Ndjson => Box::<NdjsonParser>::default(),
        }
    }

    pub(super) fn accepts(self, media_type: &MediaType) -> bool {
        match (self, &*media_type.essence) {
            (Self::Events, essence) => essence == self.media_type(),
            // NDJSON has many names, and files of it are often served with none.
            (Self::Ndjson, "" | "text/plain" | "application/octet-stream") => true,
            // A JSON text sequence marks its records in another way.
            (Self::Ndjson, essence) => {
                media_type.mentions("json") && !essence.ends_with("json-seq")
            }
        }
    }

    /// Whether an `Accept` header lists a type that only such a stream has.
    fn is_named_in(self, accept: &str) -> bool {
        let words: &[_] = match self {
            Self::Events => &["event-stream"],
            Self::Ndjson => &["ndjson", "jsonl", "stream+json"],
        };
        accept.split(',').map(MediaType::new).any(|it| words.iter().any(|word| it.mentions(word)))
    }

    /// `held` are the client's headers. `last_id` is that of the last event, once one has come.
    pub(super) fn adjust(
        self,
        request: &mut Request,
        held: &Headers,
        last_id: Option<&[u8]>,
    ) -> Result<()> {
        // The client's own was meant for its other calls.
        let yields = |accept: &str| held.get("Accept").is_some() && !self.is_named_in(accept);
        if request.headers.get("Accept").is_none_or(yields) {
            request.headers.set("Accept", self.media_type())?;
        }
        match last_id {
            Some([]) => request.headers.remove("Last-Event-ID"),
            Some(id) => request.headers.set("Last-Event-ID", &byte_string(id))?,
            None => {}
        }
        if self == Self::Events {
            // As `EventSource` does. A cache would replay old events, or hold a second stream back.
            request.init.avoid_cache();
        }
        Ok(())
    }

    /// The error for a response that is not [accepted](Self::accepts).
    pub(super) fn refusal(self, response: &Response) -> Error {
        let label = response.request.as_ref().map(|request| request.label()).unwrap_or_default();
        let (found, wanted) = (&response.media_type.essence, self.media_type());
        let message = format!("{label} answered \"{found}\" instead of {wanted}");
        Error::new(ErrorKind::Decode, message).with_response(response.view())
    }
}

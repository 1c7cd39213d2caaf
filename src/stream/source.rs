//! Connects, feeds a parser, and connects again.

use std::pin::pin;

use super::Pieces;
use super::parse::{EventParser, NdjsonParser, Parser};
use crate::call::{Call, Caller};
use crate::encoding::MediaType;
use crate::encoding::text::Transcoder;
use crate::error::spelt;
use crate::headers::byte_string;
use crate::middleware::{RetryRules, backoff, random, retry_after};
use crate::platform::sleep;
use crate::route::Route;
use crate::{Error, ErrorKind, Request, Response, Result};

const DEFAULT_RECONNECT_DELAY: u32 = 1000;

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

    /// NDJSON has many names, and files of it are often served with none.
    fn accepts(self, media_type: MediaType) -> bool {
        let is_unspecific =
            ["", "text/plain", "application/octet-stream"].iter().any(|name| media_type.is(name));
        media_type.is(self.media_type())
            || self == Self::Ndjson && (is_unspecific || media_type.mentions("json"))
    }
}

struct Connection {
    pieces: Pieces,
    transcoder: Transcoder,
    limit: f64,
    may_reconnect: bool,
}

enum State {
    /// No connection yet.
    New,
    Open(Connection),
    Dropped,
    /// The records before this error are still to be delivered.
    Failed(Error),
    Ended,
}

/// Reads only when asked, so a slow reader bounds memory.
pub(crate) struct Source<C> {
    pub(crate) call: Call<C>,
    format: Format,
    parser: Box<dyn Parser>,
    state: State,
    /// The last response, for errors.
    response: Option<Response>,
}

impl<C: Caller> Source<C> {
    pub(crate) fn new(caller: C, format: Format) -> Self {
        let parser: Box<dyn Parser> = match format {
            Format::Events => Box::<EventParser>::default(),
            Format::Ndjson => Box::<NdjsonParser>::default(),
        };
        Self { call: Call::new(caller), format, parser, state: State::New, response: None }
    }

    /// The next records; none at the end.
    pub(crate) async fn next(&mut self) -> Result<Vec<u8>> {
        let cancelled = self.call.cancel.latch.clone();
        let outcome = cancelled.interrupt(pin!(self.advance())).await;
        cancelled.forget_waiters();
        match outcome {
            Ok(records) => Ok(records),
            Err(error) => {
                self.state = State::Ended;
                Err(self.call.fail(error).await)
            }
        }
    }

    /// Closes the connection. The next read fails with `error`.
    pub(crate) fn stop(&mut self, error: Error) {
        self.state = State::Failed(match &self.response {
            Some(response) => error.with_response(response.view()),
            None => error,
        });
    }

    async fn advance(&mut self) -> Result<Vec<u8>> {
        let mut records = Vec::new();
        while records.is_empty() {
            match std::mem::replace(&mut self.state, State::Ended) {
                State::Open(mut connection) => {
                    let piece = connection.pieces.next().await;
                    self.parse(connection, piece, &mut records)?;
                }
                State::Failed(error) => return Err(error),
                State::Ended => break,
                state => self.connect(matches!(state, State::Dropped)).await?,
            }
        }
        Ok(records)
    }

    fn parse(
        &mut self,
        mut connection: Connection,
        piece: Result<Vec<u8>>,
        records: &mut Vec<u8>,
    ) -> Result<()> {
        let piece = match piece {
            Err(error) if connection.may_reconnect && error.kind() == ErrorKind::Network => {
                Vec::new()
            }
            piece => piece?,
        };
        let is_end = piece.is_empty();
        records.reserve(piece.len());
        let text = connection.transcoder.convert(piece)?;
        let fed = self.parser.feed(&text, connection.limit as usize, records);
        if fed.and_then(|()| if is_end { self.parser.end(records) } else { Ok(()) }).is_err() {
            self.stop(Error::limit(
                "An event or line",
                connection.limit,
                spelt("maxEventSize", "max_event_size"),
            ));
        } else if !is_end {
            self.state = State::Open(connection);
        } else if connection.may_reconnect {
            self.state = State::Dropped;
        }
        Ok(())
    }

    /// A first connection gets one try, so that a wrong URL is an error and not silence.
    async fn connect(&mut self, is_reconnection: bool) -> Result<()> {
        let usual = f64::from(self.parser.retry().unwrap_or(DEFAULT_RECONNECT_DELAY));
        let rules = RetryRules::default();
        let (mut delay, mut failures) = (usual, 0u32);
        loop {
            if is_reconnection {
                sleep(delay).await;
            }
            let (format, last_id) = (self.format, self.parser.last_id());
            match self
                .call
                .exchange(&|request, route| adjust(request, route, format, last_id))
                .await
            {
                Ok((response, route)) => return self.open(response, &route),
                Err(error) if is_reconnection && rules.is_transient(&error) => {
                    failures = failures.saturating_add(1);
                    let backoff = backoff(failures, rules.first_delay, rules.max_delay, random());
                    delay = retry_after(&error).unwrap_or_default().max(backoff).max(usual);
                }
                Err(error) => return Err(error),
            }
        }
    }

    fn open(&mut self, response: Response, route: &Route) -> Result<()> {
        if response.status() == 204 {
            return Ok(());
        }
        let media_type = response.media_type();
        if !self.format.accepts(media_type) {
            let parts = [
                &route.label,
                " answered \"",
                media_type.essence,
                "\" instead of ",
                self.format.media_type(),
            ];
            return Err(Error::compose(ErrorKind::Decode, &parts).with_response(response.view()));
        }
        let is_events = self.format == Format::Events;
        self.response = Some(response.view());
        self.state = State::Open(Connection {
            // The standard fixes the encoding of events.
            transcoder: if is_events {
                Transcoder::Utf8
            } else {
                Transcoder::new(media_type.charset())
            },
            pieces: Pieces::open(response),
            limit: route.max_event_size,
            may_reconnect: is_events && route.reconnect == Some(true),
        });
        Ok(())
    }
}

fn adjust(
    request: &mut Request,
    route: &mut Route,
    format: Format,
    last_id: Option<&[u8]>,
) -> Result<()> {
    let is_wanted = route.reconnect.unwrap_or(request.method == "GET");
    route.reconnect = Some(is_wanted && !request.has_one_shot_body());
    if request.headers.get("Accept").is_none() {
        request.headers.set("Accept", format.media_type())?;
    }
    match last_id {
        Some([]) => request.headers.remove("Last-Event-ID"),
        Some(id) => request.headers.set("Last-Event-ID", &byte_string(id))?,
        None => {}
    }
    Ok(())
}

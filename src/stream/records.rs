//! Connects, feeds a parser, and connects again.

use std::pin::pin;
use std::time::Duration;

use super::parse::{Fault, Parser};
use super::{Format, MaxEventSize, OnReconnectError, Pieces, Reconnect};
use crate::encoding::text;
use crate::features::retry::{FailedAttempt, RetryRules, RetrySettings, retry_after};
use crate::host::Buffer;
use crate::message::{MediaKind, SizeLimit};
use crate::pipeline::{Call, Caller, assemble, within};
use crate::{Error, Response, Result, host};

const DEFAULT_EVENT_BYTES: u64 = 16 << 20;
const DEFAULT_RECONNECT_DELAY: Duration = Duration::from_secs(1);

/// What seems to be a document may be an endless stream under the wrong type.
const DOCUMENT_TIME: Duration = Duration::from_secs(2);

struct OpenStream {
    pieces: Pieces,
    limit: SizeLimit,
    may_reconnect: bool,
}

enum StreamState {
    /// No connection yet.
    New,
    Open(Box<OpenStream>),
    Dropped,
    /// The records before this error are still to be delivered.
    Failed(Error),
    Ended,
}

/// Reads only when asked, so a slow reader bounds memory.
pub(crate) struct RecordStream<C> {
    pub(crate) call: Call<C>,
    /// The latest response, without its body.
    pub(crate) response: Option<Response>,
    format: Format,
    parser: Box<dyn Parser + Send>,
    state: StreamState,
    on_reconnect_error: Option<OnReconnectError>,
    /// Those of `retry`. A new connection outlasts them as well as the usual ones.
    passing_statuses: Vec<u16>,
}

impl<C: Caller> RecordStream<C> {
    pub(crate) fn new(caller: C, format: Format) -> Self {
        let (call, parser) = (Call::new(caller), format.parser());
        let (response, on_reconnect_error, passing_statuses) = Default::default();
        let state = StreamState::New;
        Self { call, response, format, parser, state, on_reconnect_error, passing_statuses }
    }

    /// The next records; none at the end. The face passes a failure to [`Call::fail`].
    pub(crate) async fn next(&mut self) -> Result<Vec<u8>> {
        let cancel = self.call.cancellation.cancel.clone();
        let outcome = cancel.interrupt(pin!(self.advance())).await;
        outcome.inspect_err(|_| self.state = StreamState::Ended)
    }

    /// Closes the connection. The next read fails with `error`.
    pub(crate) fn stop(&mut self, error: Error) {
        self.state = StreamState::Failed(match &self.response {
            // What a user's parser threw stays as it is.
            Some(response) if !error.message().is_empty() => {
                let message = format!("{}: {}", response.subject(), error.message());
                error.with_message(message).with_response(response.view())
            }
            _ => error,
        });
    }

    async fn advance(&mut self) -> Result<Vec<u8>> {
        let mut records = Vec::new();
        while records.is_empty() {
            match std::mem::replace(&mut self.state, StreamState::Ended) {
                StreamState::New => self.connect().await?,
                StreamState::Dropped => self.reconnect().await?,
                StreamState::Open(mut connection) => {
                    let piece = connection.pieces.next().await;
                    self.parse(connection, piece, &mut records)?;
                }
                StreamState::Failed(error) => return Err(error),
                StreamState::Ended => break,
            }
        }
        Ok(records)
    }

    fn parse(
        &mut self,
        connection: Box<OpenStream>,
        piece: Result<Option<Buffer>>,
        records: &mut Vec<u8>,
    ) -> Result<()> {
        let piece = match piece {
            Err(error) if connection.may_reconnect && error.is_connection_fault() => None,
            piece => piece?,
        };
        let is_end = piece.is_none();
        let piece = piece.as_ref().map(Buffer::to_slice).transpose()?.unwrap_or_default();
        records.reserve(piece.len());
        let limit = usize::try_from(connection.limit.bytes).unwrap_or(usize::MAX);
        let fed = self.parser.feed(&piece, limit, records);
        match fed.and_then(|()| if is_end { self.parser.end(records) } else { Ok(()) }) {
            Err(Fault::TooLong) => self.stop(connection.limit.exceeded_by("An event or line")),
            Err(Fault::NotUtf8(line)) => {
                self.stop(text::not_utf8(&format!("Line {line}")).with_line(line))
            }
            Ok(()) if !is_end => self.state = StreamState::Open(connection),
            Ok(()) if connection.may_reconnect => self.state = StreamState::Dropped,
            Ok(()) => {}
        }
        Ok(())
    }

    /// Unlike this, a first connection gets one try, so that a wrong URL is an error and not silence.
    async fn reconnect(&mut self) -> Result<()> {
        let asked = self.parser.retry().map(|delay| Duration::from_millis(delay.into()));
        let usual = asked.unwrap_or(DEFAULT_RECONNECT_DELAY);
        let mut rules = RetryRules { is_for_long_call: true, ..RetryRules::default() };
        rules.statuses.extend(&self.passing_statuses);
        let (mut delay, mut number) = (usual, 0u32);
        loop {
            host::sleep(delay).await;
            let error = match self.connect().await {
                Err(error) if rules.is_transient(&error) => self.call.name_request(error),
                outcome => return outcome,
            };
            number = number.saturating_add(1);
            let backoff = rules.backoff(number, host::random());
            delay = retry_after(rules.cause_of(&error)).unwrap_or_default().max(backoff).max(usual);
            if let Some(OnReconnectError(tell)) = &self.on_reconnect_error {
                tell(&FailedAttempt { number, error }, delay).await?;
            }
        }
    }

    async fn connect(&mut self) -> Result<()> {
        let mut settings = self.call.settings().await?;
        let mut assembly = assemble(&mut *settings)?;
        self.format.adjust(&mut assembly.request, &settings.held_headers, self.parser.last_id())?;
        self.on_reconnect_error = settings.get().cloned();
        self.passing_statuses = settings
            .get()
            .map(|retry: &RetrySettings| retry.rules.statuses.clone())
            .unwrap_or_default();
        let (request, is_events) = (&assembly.request, self.format == Format::Events);
        let may_reconnect = is_events
            && settings.get().map_or(request.method == "GET", |Reconnect(is_on)| *is_on)
            && !request.has_one_shot_body();
        let limit = SizeLimit {
            bytes: settings.get().map_or(DEFAULT_EVENT_BYTES, |MaxEventSize(bytes)| *bytes),
            option: settings.names.max_event_size,
        };
        drop(settings);

        let mut response = self.call.exchange(assembly).await?;
        if matches!(response.status(), 204 | 205) {
            return Ok(());
        }
        if !self.format.accepts(&response.media_type) {
            self.keep_document(&mut response).await;
            return Err(self.format.refusal(&response));
        }
        let pieces = Pieces::new(response.take_chunks());
        self.state = StreamState::Open(Box::new(OpenStream { pieces, limit, may_reconnect }));
        self.response = Some(response);
        Ok(())
    }

    /// A document in place of the stream usually says what went wrong, so the error should have it.
    async fn keep_document(&mut self, response: &mut Response) {
        let media_type = &response.media_type;
        let is_text = media_type.kind() != MediaKind::Other || media_type.essence == "text/html";
        if is_text && within(DOCUMENT_TIME, pin!(response.read())).await == Some(Ok(())) {
            _ = self.call.caller.receive(response).await;
        }
    }
}

//! One record for each attempt, safe to print.

use std::time::Duration;

use super::dedupe::OwnError;
use crate::message::milliseconds;
use crate::message::url::{REDACTED, redact};
use crate::pipeline::home::is_harmless;
use crate::pipeline::{
    Assembly, Cancel, Feature, Place, Settings, Sharing, Stage, catching_panics,
};
use crate::sync::{Lock, Shared, hook};
use crate::{Error, ErrorKind, Next, Request, Response, Result, host};

/// One attempt, without its credentials.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LogRecord {
    /// The method.
    pub method: String,
    /// The URL, with its query values redacted.
    pub url: String,
    /// Lower-case names. All but a few harmless values are redacted.
    pub headers: Vec<(String, String)>,
    /// Counts from 1 within a call.
    pub attempt: u32,
    /// How long the attempt took, in milliseconds.
    pub milliseconds: f64,
    /// The status, or why none came.
    pub outcome: Result<u16, ErrorKind>,
}

type Sink = hook!(Fn(&LogRecord) -> Result<()>);

pub(crate) struct Log(pub(crate) Sink);

impl Feature for Log {
    fn install(self: Shared<Self>, _: &Settings, call: &mut Assembly) -> Result<()> {
        let stage = LogAttempts { attempts: Lock::default(), sink: self.0.clone() };
        call.add(Place::Log, Shared::new(stage));
        Ok(())
    }
}

struct LogAttempts {
    attempts: Lock<u32>,
    sink: Sink,
}

/// Writes its record even if the attempt is dropped.
struct Entry<'a> {
    sink: &'a Sink,
    cancel: &'a Cancel,
    record: Option<LogRecord>,
    started: Duration,
}

impl Entry<'_> {
    fn write(&mut self, outcome: Result<u16, ErrorKind>) -> Result<()> {
        let Some(mut record) = self.record.take() else { return Ok(()) };
        record.outcome = outcome;
        record.milliseconds = milliseconds(host::now().saturating_sub(self.started));
        catching_panics("`log`", || (self.sink)(&record))?
    }
}

impl Drop for Entry<'_> {
    fn drop(&mut self) {
        let kind = self.cancel.reason().map_or(ErrorKind::Abort, |error| error.kind());
        _ = self.write(Err(kind));
    }
}

impl Stage for LogAttempts {
    async fn handle(&self, request: Request, next: Next) -> Result<Response> {
        let attempt = self.attempts.with(|attempts| {
            *attempts = attempts.saturating_add(1);
            *attempts
        });
        let (record, cancel) = (Some(describe(&request, attempt)), &next.call.cancel);
        let mut entry = Entry { sink: &self.sink, cancel, record, started: host::now() };
        let own_error = request.extensions.get::<OwnError>().cloned();
        let outcome = next.run(request).await;
        let written = entry.write(outcome.as_ref().map(Response::status).map_err(Error::kind));
        match own_error {
            Some(own_error) => _ = own_error.0.replace(written.err()),
            None => written?,
        }
        outcome
    }

    fn sharing(&self) -> Sharing {
        Sharing::Always
    }
}

fn describe(request: &Request, attempt: u32) -> LogRecord {
    let shown = |(name, value): (&str, &str)| {
        let name = name.to_ascii_lowercase();
        let value = if is_harmless(&name) { value } else { REDACTED };
        (name, value.into())
    };
    LogRecord {
        method: request.method.clone(),
        url: redact(&request.url),
        headers: request.headers.iter().map(shown).collect(),
        attempt,
        milliseconds: 0.0,
        outcome: Ok(0),
    }
}

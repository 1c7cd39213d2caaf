//! One record for each attempt, safe to print.

use std::cell::Cell;

use crate::encoding::scan::is_listed;
use crate::encoding::url::{REDACTED, redact};
use crate::platform::{Value, call_global, list};
use crate::route::Route;
use crate::{BoxFuture, ErrorKind, Middleware, Next, Request, Response, Result};

/// Any header may be an API key, so only these show their values.
const HARMLESS_HEADERS: &str = "accept accept-language cache-control content-type range";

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

type Sink = Box<dyn Fn(&LogRecord) -> Result<()>>;

/// Made for each call.
pub(crate) struct Log {
    attempts: Cell<u32>,
    sink: Sink,
}

impl Log {
    pub(crate) fn new(sink: Sink) -> Self {
        Self { attempts: Cell::new(0), sink }
    }
}

/// Writes its record even if the attempt is dropped.
struct Entry<'a> {
    log: &'a Log,
    route: &'a Route,
    record: Option<LogRecord>,
    started: f64,
}

impl Entry<'_> {
    fn write(&mut self, outcome: Result<u16, ErrorKind>) -> Result<()> {
        let Some(mut record) = self.record.take() else { return Ok(()) };
        record.outcome = outcome;
        record.milliseconds = now() - self.started;
        (self.log.sink)(&record)
    }
}

impl Drop for Entry<'_> {
    fn drop(&mut self) {
        let kind =
            self.route.cancelled.check().err().map_or(ErrorKind::Abort, |error| error.kind());
        drop(self.write(Err(kind)));
    }
}

impl Middleware for Log {
    fn handle(&self, request: Request, next: Next) -> BoxFuture<'_, Result<Response>> {
        Box::pin(async move {
            self.attempts.set(self.attempts.get().saturating_add(1));
            let record = Some(describe(&request, self.attempts.get()));
            let mut entry = Entry { log: self, route: &next.route, record, started: now() };
            let outcome = next.run(request).await;
            entry.write(outcome.as_ref().map(Response::status).map_err(|error| error.kind()))?;
            outcome
        })
    }
}

fn describe(request: &Request, attempt: u32) -> LogRecord {
    let mut headers = Vec::new();
    for (name, value) in request.headers.iter() {
        let name = name.to_ascii_lowercase();
        let value = if is_listed(&name, HARMLESS_HEADERS) { value } else { REDACTED };
        headers.push((name, value.into()));
    }
    let (method, url) = (request.method.clone(), redact(&request.url));
    LogRecord { method, url, headers, attempt, milliseconds: 0.0, outcome: Ok(0) }
}

fn now() -> f64 {
    call_global("performance", "now", list![]).number()
}

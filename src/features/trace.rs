//! A span for each call and each attempt, by OpenTelemetry's conventions for HTTP clients. As in
//! `log`, no header and no value of a query is shown.

use std::future::poll_fn;
use std::pin::pin;
use std::sync::{Arc, OnceLock};

use tracing::field::Empty;
use tracing::{Instrument, Span};

use crate::message::url;
use crate::pipeline::{Assembly, Cancel, Feature, Place, Settings, Sharing, Stage};
use crate::sync::{Lock, Shared};
use crate::{Error, ErrorKind, Next, Request, Response, Result, host};

const KNOWN_METHODS: [&str; 10] =
    ["CONNECT", "DELETE", "GET", "HEAD", "OPTIONS", "PATCH", "POST", "PUT", "QUERY", "TRACE"];

/// A span's own name must be a constant, so the conventions' name goes in `otel.name`.
macro_rules! http_span {
    ($name:literal, $kind:literal, $method:expr) => {{
        let known = KNOWN_METHODS.iter().copied().find(|known| *known == $method);
        tracing::info_span!(
            target: "far_fetch",
            $name,
            otel.name = known.unwrap_or("HTTP"),
            otel.kind = $kind,
            otel.status_code = Empty,
            http.request.method = known.unwrap_or("_OTHER"),
            http.request.method_original = known.is_none().then_some($method),
            http.request.resend_count = Empty,
            http.response.status_code = Empty,
            server.address = Empty,
            server.port = Empty,
            url.full = Empty,
            url.template = Empty,
            "error.type" = Empty,
        )
    }};
}

/// The span of one call.
#[derive(Clone)]
pub(crate) struct Trace(Arc<CallSpan>);

struct CallSpan {
    method: String,
    span: OnceLock<Span>,
    /// Set once, though a stream is assembled for each connection.
    has_url: OnceLock<()>,
}

impl Trace {
    pub(crate) fn new(method: &str) -> Self {
        let (span, has_url) = Default::default();
        Self(Arc::new(CallSpan { method: method.into(), span, has_url }))
    }

    /// It starts when the call is first polled, since only then is it in its caller's span.
    fn span(&self) -> &Span {
        self.0.span.get_or_init(|| http_span!("http.call", "internal", &*self.0.method))
    }

    pub(crate) async fn cover<T>(self, work: impl Future<Output = T>) -> T {
        let mut work = pin!(work);
        poll_fn(|context| self.span().in_scope(|| work.as_mut().poll(context))).await
    }

    pub(crate) fn note_status(&self, status: u16) {
        record_status(self.span(), status);
    }

    pub(crate) fn note_failure(&self, error: &Error) {
        record_failure(self.span(), error);
    }
}

impl Feature for Trace {
    fn install(self: Shared<Self>, settings: &Settings, call: &mut Assembly) -> Result<()> {
        let span = self.span();
        if span.is_disabled() {
            return Ok(());
        }
        // Only a path with parameters is known to be one of few.
        let template = settings.path_params.as_ref().map(|_| url::path(&settings.url).to_owned());
        self.0.has_url.get_or_init(|| record_url(span, &call.request, template.as_deref()));
        call.add(Place::Trace, Shared::new(TraceAttempts { template, failed: Lock::default() }));
        Ok(())
    }
}

struct TraceAttempts {
    template: Option<String>,
    /// The method and URL that were last sent without success, and how often. The requests of a
    /// transfer are not all repeats of its first.
    failed: Lock<Option<(String, u32)>>,
}

impl Stage for TraceAttempts {
    async fn handle(&self, request: Request, next: Next) -> Result<Response> {
        let span = http_span!("http.request", "client", &*request.method);
        record_url(&span, &request, self.template.as_deref());
        let target = format!("{} {}", request.method, request.url);
        let earlier = self.failed.with(|failed| failed.take_if(|(other, _)| *other == target));
        let earlier = earlier.map(|(_, count)| count);
        span.record("http.request.resend_count", earlier.map(i64::from));

        let mut unfinished = Unfinished(Some((&span, &next.call.cancel)));
        let outcome = async { next.run(request).await }.instrument(span.clone()).await;
        unfinished.0 = None;
        match &outcome {
            Ok(response) => {
                record_status(&span, response.status());
                if response.status() < 400 {
                    return outcome;
                }
                record_error(&span, &response.status().to_string());
            }
            Err(error) => record_failure(&span, error),
        }
        let count = earlier.unwrap_or_default().saturating_add(1);
        self.failed.with(|failed| *failed = Some((target, count)));
        outcome
    }

    fn sharing(&self) -> Sharing {
        Sharing::Always
    }
}

/// The total timeout ends an attempt by dropping it.
struct Unfinished<'a>(Option<(&'a Span, &'a Cancel)>);

impl Drop for Unfinished<'_> {
    fn drop(&mut self) {
        if let Some((span, cancel)) = self.0
            && let Some(reason) = cancel.reason()
        {
            record_failure(span, &reason);
        }
    }
}

fn record_url(span: &Span, request: &Request, template: Option<&str>) {
    // In a page it may be relative.
    let full = host::resolve(&request.url, "").filter(|url| !url.starts_with(url::NO_PAGE));
    span.record("url.full", url::redact(full.as_ref().unwrap_or(&request.url)));
    if let Some(template) = template {
        let is_known = KNOWN_METHODS.contains(&&*request.method);
        let method = if is_known { &request.method } else { "HTTP" };
        span.record("url.template", template).record("otel.name", format!("{method} {template}"));
    }
    let origin = host::origin_of(&request.url).filter(|origin| origin != url::NO_PAGE);
    if let Some((address, port)) = origin.as_deref().and_then(server_of) {
        span.record("server.address", address).record("server.port", i64::from(port));
    }
}

fn server_of(origin: &str) -> Option<(&str, u16)> {
    let (scheme, authority) = origin.split_once("://")?;
    let given =
        authority.rsplit_once(':').and_then(|(host, port)| Some((host, port.parse().ok()?)));
    let (host, port) = given.unwrap_or((authority, if scheme == "https" { 443 } else { 80 }));
    Some((host.trim_matches(['[', ']']), port))
}

fn record_status(span: &Span, status: u16) {
    // An opaque response has none.
    span.record("http.response.status_code", (status != 0).then_some(i64::from(status)));
}

fn record_failure(span: &Span, error: &Error) {
    match (error.kind(), error.status()) {
        // The caller's own wish is no error.
        (ErrorKind::Abort, _) => {}
        (ErrorKind::Status, Some(status)) => record_error(span, &status.to_string()),
        (kind, _) => record_error(span, kind.as_str()),
    }
}

fn record_error(span: &Span, kind: &str) {
    span.record("error.type", kind).record("otel.status_code", "ERROR");
}

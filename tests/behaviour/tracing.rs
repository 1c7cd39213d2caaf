//! The spans of calls and attempts.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::sync::{Arc, Mutex};

use far_fetch::{Auth, Retry, Upload};
use tracing::field::Field;
use tracing::instrument::WithSubscriber;
use tracing::span::{Attributes, Id, Record};
use tracing::{Dispatch, Instrument, Subscriber, info_span};
use tracing_subscriber::layer::{Context, Layer, SubscriberExt};
use tracing_subscriber::registry::LookupSpan;

use crate::support::*;

#[derive(Clone, Debug)]
struct Span {
    /// The names from the root, as in `outer > http.call`.
    path: String,
    fields: BTreeMap<&'static str, String>,
}

impl Span {
    fn get(&self, field: &str) -> &str {
        self.fields.get(field).map_or("-", String::as_str)
    }

    fn visitor(&mut self) -> impl FnMut(&Field, &dyn Debug) {
        |field, value| _ = self.fields.insert(field.name(), format!("{value:?}").replace('"', ""))
    }
}

#[derive(Clone, Default)]
struct Spans(Arc<Mutex<Vec<Span>>>);

struct Index(usize);

impl<S: Subscriber + for<'a> LookupSpan<'a>> Layer<S> for Spans {
    fn on_new_span(&self, attributes: &Attributes, id: &Id, context: Context<S>) {
        let (own, mut spans) = (context.span(id).unwrap(), self.0.lock().unwrap());
        let names: Vec<_> = own.scope().from_root().map(|span| span.name()).collect();
        let mut span = Span { path: names.join(" > "), fields: BTreeMap::new() };
        attributes.record(&mut span.visitor());
        own.extensions_mut().insert(Index(spans.len()));
        spans.push(span);
    }

    fn on_record(&self, id: &Id, values: &Record, context: Context<S>) {
        let index = context.span(id).unwrap().extensions().get::<Index>().unwrap().0;
        values.record(&mut self.0.lock().unwrap()[index].visitor());
    }
}

/// The spans that `work` makes, in order.
async fn spans_of(work: impl Future) -> Vec<Span> {
    // With a single subscriber, tracing lets a thread that has none turn a span off for all.
    let _second = Dispatch::new(tracing_subscriber::registry());
    let spans = Spans::default();
    work.with_subscriber(tracing_subscriber::registry().with(spans.clone())).await;
    spans.0.lock().unwrap().clone()
}

fn table<const N: usize>(spans: &[Span], fields: [&str; N]) -> Vec<String> {
    spans.iter().map(|span| fields.map(|field| span.get(field)).join(" ")).collect()
}

const OUTCOME: [&str; 4] =
    ["http.request.resend_count", "http.response.status_code", "error.type", "otel.status_code"];

#[apply(server_test)]
async fn a_call_has_a_span_in_its_callers_and_one_for_each_attempt() {
    let scenario = Scenario::new(json!([{ "fail": "malformed" }, { "status": 503 }, {}])).await;
    let sending = api().get(scenario.path()).retry(Retry::default().delay(Duration::ZERO)).send();
    let spans = spans_of(async { sending.instrument(info_span!("outer")).await }).await;
    let paths: Vec<_> = spans.iter().map(|span| &*span.path).collect();
    let attempt = "outer > http.call > http.request";
    assert_eq!(paths, ["outer", "outer > http.call", attempt, attempt, attempt]);
    assert_eq!(
        table(&spans[1..], OUTCOME),
        ["- 200 - -", "- - network ERROR", "1 503 503 ERROR", "2 200 - -"]
    );

    let port = origin().rsplit(':').next().unwrap();
    let fields = [
        "otel.name",
        "otel.kind",
        "http.request.method",
        "server.address",
        "server.port",
        "url.full",
    ];
    let rest = format!("GET 127.0.0.1 {port} {}{}", origin(), scenario.path());
    assert_eq!(
        table(&spans[1..3], fields),
        [format!("GET internal {rest}"), format!("GET client {rest}")]
    );
}

#[apply(offline_test)]
async fn names_follow_the_conventions_and_nothing_secret_is_shown() {
    let api = answering(404, "text/plain", "secret");
    let api =
        api.extend().base_url("https://me:secret@[::1]").auth(Auth::header("X-Key", "secret"));
    let api = api.build().unwrap();
    let spans = spans_of(async {
        let request = api.put("/people/{id}?secret#secret").path_param("id", 7);
        _ = request.query(&[("key", "secret")]).data("secret").await;
        _ = api.request("PURGE", "/a").validate_status(|_| true).await;
    })
    .await;
    assert!(!format!("{spans:?}").contains("secret"), "{spans:?}");
    assert_eq!(spans[1].get("url.full"), "https://[::1]/people/7?[redacted]&key=[redacted]");
    assert_eq!(
        table(
            &spans,
            ["otel.name", "http.request.method", "http.request.method_original", "error.type"]
        ),
        [
            "PUT /people/{id} PUT - 404",
            "PUT /people/{id} PUT - 404",
            "HTTP _OTHER PURGE -",
            "HTTP _OTHER PURGE 404"
        ]
    );
    assert_eq!(
        table(&spans[..1], ["url.template", "server.address", "server.port"]),
        ["/people/{id} ::1 443"]
    );
}

#[cfg(target_arch = "wasm32")]
#[apply(offline_test)]
async fn a_url_that_is_relative_to_the_page_is_recorded_in_full() {
    let api = mock(|_| Response::new(200, &[], "")).base_url("/api").build().unwrap();
    let spans = spans_of(api.get("/people?key=secret").send()).await;
    let page = evaluate::<js_sys::JsString>("return location.origin");
    assert_eq!(table(&spans, ["url.full"]), vec![format!("{page}/api/people?key=[redacted]"); 2]);
}

#[apply(server_test)]
async fn a_refresh_and_a_shared_request_run_in_the_span_of_their_caller() {
    let scenario = Scenario::new(json!({ "/token": [{}], "*": [{ "status": 401 }, {}] })).await;
    let auth = Auth::bearer("a").refresh(move |client| async move {
        client
            .post(format!("{}/token", scenario.path()))
            .send()
            .instrument(info_span!("renew"))
            .await
            .map(drop)
    });
    let spans = spans_of(api().get(scenario.path()).auth(auth).dedupe(true).send()).await;
    assert_eq!(
        Vec::from_iter(spans.iter().map(|span| &*span.path)),
        [
            "http.call",
            "http.call > http.request",
            "http.call > renew",
            "http.call > renew > http.call",
            "http.call > renew > http.call > http.request",
            "http.call > http.request",
        ]
    );
    assert_eq!(spans[5].get("http.request.resend_count"), "1");
}

#[apply(offline_test)]
async fn a_timeout_is_an_error_and_a_dropped_call_is_none() {
    let request = FarFetch::new().get("/").transport(|_| std::future::pending());
    let limit = Duration::from_millis(10);
    for request in [request.clone().timeout(limit), request.clone().total_timeout(limit)] {
        assert_eq!(table(&spans_of(request.send()).await, ["error.type"]), ["timeout"; 2]);
    }
    assert_eq!(table(&spans_of(interrupted(request, pause())).await, ["error.type"]), ["-"; 2]);
}

#[apply(server_test)]
async fn a_stream_is_one_call_over_all_its_connections() {
    let events = json!({ "type": "text/event-stream", "body": "retry: 0\ndata: a\n\n" });
    let scenario = Scenario::new(json!([events, { "status": 403 }])).await;
    let mut events = api().get(scenario.path()).events();
    let spans = spans_of(async { while events.next().await.is_some() {} }).await;
    assert_eq!(table(&spans, OUTCOME), ["- 403 403 ERROR", "- 200 - -", "- 403 403 ERROR"]);
    assert_eq!(spans[2].path, "http.call > http.request");
}

#[apply(server_test)]
async fn the_pieces_of_an_upload_are_no_resends() {
    let stored = |offset: &str| json!({ "status": 204, "headers": { "Upload-Offset": offset } });
    let created = json!({ "status": 201, "headers": { "Location": "?id=1" } });
    let scenario = Scenario::new(json!([created, stored("1"), stored("2")])).await;
    let spans =
        spans_of(api().upload(scenario.path(), Upload::bytes("ab").chunk_size(1)).send()).await;
    assert_eq!(
        table(&spans[1..], ["otel.name", "http.request.resend_count"]),
        ["POST -", "PATCH -", "PATCH -"]
    );
}

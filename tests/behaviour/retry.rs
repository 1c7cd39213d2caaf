//! Trying again.

use far_fetch::{RequestBuilder, Retry};

use crate::support::*;

fn at_once() -> Retry {
    Retry::default().delay(Duration::ZERO)
}

/// How many requests a call that always gets `status` makes.
async fn attempts(method: &str, status: u16, retry: Option<Retry>) -> usize {
    let scenario = Scenario::new(json!([{ "status": status }])).await;
    let api = builder().retry(at_once()).build().unwrap();
    let error = failure(ErrorKind::Status, api.request(method, scenario.path()).retry(retry)).await;
    assert_eq!(error.status(), Some(status));
    scenario.count().await
}

/// The waits of a call that succeeds in the end.
async fn waits(request: RequestBuilder, retry: Retry) -> Vec<Duration> {
    let waits = Recorder::new();
    let record = waits.sink();
    request.retry(retry.on_retry(move |_, _, wait| record(wait))).await.unwrap();
    waits.seen()
}

async fn busy_once(retry_after: &str) -> RequestBuilder {
    let replies = json!([{ "status": 429, "headers": { "Retry-After": retry_after } }, {}]);
    api().get(Scenario::new(replies).await.path())
}

#[apply(server_test)]
async fn only_idempotent_methods_and_passing_failures_are_retried() {
    for (method, status, expected) in
        [("GET", 503, 4), ("PUT", 429, 4), ("GET", 404, 1), ("POST", 503, 1), ("PATCH", 503, 1)]
    {
        assert_eq!(attempts(method, status, Some(at_once())).await, expected, "{method} {status}");
    }
}

#[apply(server_test)]
async fn the_rules_can_be_changed_or_turned_off() {
    assert_eq!(attempts("GET", 503, None).await, 1);
    assert_eq!(attempts("GET", 503, Some(Retry::times(1).max_delay(Duration::ZERO))).await, 2);
    assert_eq!(attempts("POST", 409, Some(at_once().methods(["post"]).statuses([409]))).await, 4);
    let twice = at_once().should_retry(|attempt, _| (attempt < 3).then_some(true));
    assert_eq!(attempts("GET", 404, Some(twice)).await, 3);
    assert_eq!(attempts("GET", 503, Some(at_once().should_retry(|_, _| Some(false)))).await, 1);
}

#[apply(server_test)]
async fn a_replayed_body_is_whole() {
    let replies = json!([{ "status": 503 }, { "fail": "malformed" }, { "echo": true }]);
    let put = async || api().put(Scenario::new(replies.clone()).await.path()).retry(at_once());
    let data = json!({ "a": 1 });
    assert_eq!(echo(put().await.data(&data)).await.body.unwrap(), r#"{"a":1}"#);
    let upload = put().await.data(&data).text_file("f", "a.txt", "text");
    assert_eq!(echo(upload).await.form(), ["a=1", "f=a.txt:text"]);
}

#[apply(server_test)]
async fn a_body_that_breaks_off_is_fetched_again() {
    let scenario =
        Scenario::new(json!([{ "body": "ha", "fail": "truncate" }, { "body": "whole" }]));
    let request = api().get(scenario.await.path()).retry(at_once());
    assert_eq!(request.text().await.unwrap(), "whole");
}

#[apply(server_test)]
async fn the_default_backoff_doubles_with_jitter() {
    let scenario = Scenario::new(json!([{ "status": 500 }, { "status": 500 }, {}])).await;
    let waits = waits(api().get(scenario.path()), Retry::default()).await;
    let milliseconds: Vec<_> = waits.iter().map(Duration::as_millis).collect();
    assert!(matches!(milliseconds[..], [150..=300, 300..=600]), "{waits:?}");
}

#[apply(server_test)]
async fn retry_after_wins_over_the_delay_unless_it_is_nonsense() {
    let own = Retry::default().delay_with(|attempt, error| {
        Duration::from_millis((attempt + u32::from(error.status().unwrap() % 100)).into())
    });
    for (header, milliseconds) in
        [("0", 0), ("1", 1000), ("Wed, 21 Oct 2015 07:28:00 GMT", 0), ("soon", 30), ("-5", 30)]
    {
        let waits = waits(busy_once(header).await, own.clone()).await;
        assert_eq!(waits, [Duration::from_millis(milliseconds)], "{header}");
    }
}

#[apply(server_test)]
async fn a_retry_after_beyond_the_maximum_fails_at_once() {
    for header in ["3600", "Fri, 01 Jan 2100 00:00:00 GMT"] {
        let error = failure(ErrorKind::Status, busy_once(header).await.retry(at_once())).await;
        assert_eq!(error.response().unwrap().header("retry-after").unwrap(), header);
    }
}

//! Trying again.

use far_fetch::{RequestBuilder, Retry};

use crate::support::*;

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

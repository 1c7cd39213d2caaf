//! Limits on the time of an attempt and of a call.

use far_fetch::Retry;
use futures_util::future::join;

use crate::support::*;

#[apply(server_test)]
async fn a_timeout_covers_the_headers_and_the_body_even_beside_a_signal() {
    #[cfg(target_arch = "wasm32")]
    let signal = web_sys::AbortController::new().unwrap().signal();
    for hold in ["headers", "end"] {
        let scenario = Scenario::new(json!([{ "type": "image/png", "hold": hold }])).await;
        let request = api().get(scenario.path()).timeout(LIMIT);
        #[cfg(target_arch = "wasm32")]
        let request = request.signal(&signal);
        let call = failure(ErrorKind::Timeout, request.bytes());
        assert_mentions(&passing_limit(call, scenario.holds(0)).await, "1800000 ms");
        scenario.is_closed(0).await;
    }
}

#[apply(server_test)]
async fn the_attempt_after_a_timeout_starts_afresh() {
    let scenario = Scenario::new(json!([{ "hold": "headers" }, { "json": 1 }])).await;
    let request = api().get(scenario.path()).timeout(LIMIT).retry(Retry::default());
    assert_eq!(passing_limit(request.json::<u8>(), scenario.holds(0)).await.unwrap(), 1);
    scenario.is_closed(0).await;
}

#[apply(server_test)]
async fn a_total_timeout_covers_the_backoff() {
    let request = reply(json!({ "status": 503 })).retry(Retry::default().delay(NEVER));
    let error = failure(ErrorKind::Timeout, request.total_timeout(SOON)).await;
    assert_mentions(&error, "total_timeout");
}

#[apply(server_test)]
async fn a_huge_timeout_or_none_does_not_fire() {
    let tiny = Duration::from_millis(1);
    let api = builder().timeout(tiny).total_timeout(tiny).build().unwrap();
    for limit in [None, Some(Duration::from_millis(1 << 31)), Some(Duration::MAX)] {
        let request = api.get("/reply?delay=50").timeout(limit).total_timeout(limit);
        assert_eq!(request.await.unwrap().status(), 200);
    }
}

#[apply(server_test)]
async fn only_the_total_timeout_ends_an_open_stream() {
    let scenario = Scenario::stalled("text/event-stream", "data: 1\n\n").await;
    let mut events = api().get(scenario.path()).timeout(LIMIT).reconnect(false).events();
    assert_eq!(events.next().await.unwrap().unwrap().data, "1");
    let release = async {
        passing_limit(async {}, scenario.holds(0)).await;
        scenario.release().await;
    };
    assert!(join(events.next(), release).await.0.is_none());

    let scenario = Scenario::stalled("text/event-stream", "data: 1\n\n").await;
    let mut events = api().get(scenario.path()).total_timeout(LIMIT).events();
    assert_eq!(events.next().await.unwrap().unwrap().data, "1");
    let ending = passing_limit(events.next(), scenario.holds(0)).await;
    assert_mentions(&ending.unwrap().unwrap_err(), "total_timeout");
    scenario.is_closed(0).await;
    assert_eq!(scenario.count().await, 1);
}

#[apply(server_test)]
async fn a_400_whose_body_stalls_is_a_400_after_one_request() {
    let stalled =
        json!([{ "status": 400, "type": "application/json", "body": "{", "hold": "end" }]);
    let scenario = Scenario::new(stalled).await;
    let request = api().get(scenario.path()).timeout(SOON * 3).retry(Retry::default());
    assert_eq!(failure(ErrorKind::Status, request).await.status(), Some(400));
    scenario.is_closed(0).await;
    assert_eq!(scenario.count().await, 1);
}

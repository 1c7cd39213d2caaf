//! Bodies, events and values that are too large.

use crate::support::*;

const LIMIT: u64 = 100_000;

#[apply(server_test)]
async fn an_endless_body_and_a_gzip_bomb_end_with_a_closed_connection() {
    for gzip in [false, true] {
        let endless =
            json!({ "type": "application/json", "body": " ", "repeat": true, "gzip": gzip });
        let scenario = Scenario::new(json!([endless])).await;
        let request = api().get(scenario.path()).max_response_size(LIMIT);
        assert_mentions(&failure(ErrorKind::Limit, request).await, "max_response_size");
        scenario.is_closed(0).await;
    }
}

#[apply(server_test)]
async fn the_limit_is_exact_and_holds_for_a_body_that_is_read_later() {
    let request = reply(json!({ "type": "image/png", "body": "12345" }));
    assert_eq!(request.clone().max_response_size(5).text().await.unwrap(), "12345");
    failure(ErrorKind::Limit, request.max_response_size(4).await.unwrap().bytes()).await;
}

#[apply(server_test)]
async fn an_endless_line_ends_a_stream_with_a_closed_connection() {
    let endless = |media_type| json!({ "type": media_type, "body": "x", "repeat": true });
    let replies = json!([endless("text/event-stream"), endless("application/x-ndjson")]);
    let scenario = Scenario::new(replies).await;
    let request = api().get(scenario.path()).max_event_size(LIMIT);
    let (mut events, mut lines) = (request.clone().events(), request.ndjson::<Value>());

    let errors =
        [events.next().await.unwrap().unwrap_err(), lines.next().await.unwrap().unwrap_err()];
    for (index, error) in errors.iter().enumerate() {
        assert_eq!(error.kind(), ErrorKind::Limit);
        assert_mentions(error, "max_event_size");
        scenario.is_closed(index).await;
    }
}

#[apply(server_test)]
async fn a_query_nested_too_deeply_is_refused() {
    let nested = (0..100).fold(json!(1), |inner, _| json!({ "a": inner }));
    assert_mentions(&failure(ErrorKind::Usage, api().get("/echo").data(&nested)).await, "64");
}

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

#[apply(offline_test)]
async fn a_url_headers_and_fields_that_are_too_large_are_refused_by_name() {
    let api = mock(|_| panic!("nothing may be sent")).build().unwrap();
    let text = |mebibytes: usize| "x".repeat(mebibytes << 20);
    let repeating = api.get("/").query_format(far_fetch::QueryFormat::Repeat);
    for (name, request) in [
        ("`url`", api.get(text(9))),
        ("`headers`", api.get("/").header("A", text(2))),
        (
            "`headers`",
            (0..9).fold(api.get("/"), |to, n| to.header(format!("h{n}"), "x".repeat(1 << 17))),
        ),
        ("`query.a`", api.get("/").query(&[("a", text(9))])),
        ("`query.a`", repeating.query(&[("a", vec![1; 100_001])])),
    ] {
        assert_mentions(&failure(ErrorKind::Usage, request).await, &format!("{name} is too large"));
    }
}

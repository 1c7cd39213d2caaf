//! Server-sent events.

use std::sync::atomic::{AtomicU32, Ordering};

use far_fetch::{Auth, Event, RequestBuilder};
use futures_util::TryStreamExt;

use crate::support::*;

const TYPE: &str = "text/event-stream";

async fn all_data(request: RequestBuilder) -> Vec<String> {
    request.events().map_ok(|event| event.data).try_collect().await.unwrap()
}

#[apply(server_test)]
async fn events_are_the_same_however_the_bytes_are_cut() {
    let body = "\u{FEFF}: hi\r\nevent: add\r\nid: 7\r\ndata: é\r\ndata:😀\r\n\r\ndata\n\ndata: cut";
    for size in [1, 2, 3, 1000] {
        let request = reply(json!({ "type": TYPE, "body": body, "chunkSize": size, "gap": 1 }));
        let events: Vec<Event> = request.reconnect(false).events().try_collect().await.unwrap();
        let fields: Vec<_> =
            events.iter().map(|seen| [&seen.event, &seen.data, &seen.id]).collect();
        assert_eq!(fields, [["add", "é\n😀", "7"], ["message", "", "7"]]);
    }
}

#[apply(offline_test)]
async fn a_name_and_a_long_id_are_repeated_for_many_short_events() {
    let id = "x".repeat(1_000_000);
    let body = format!("id: {id}\n{}", "data\n\n".repeat(30_000));
    let mut events = answering(200, TYPE, body).post("/").events();
    for _ in 0..3 {
        let event = events.next().await.unwrap().unwrap();
        assert!(event.event == "message" && event.id == id);
    }
}

#[apply(server_test)]
async fn an_events_data_can_be_typed() {
    let request = reply(json!({ "type": TYPE, "body": "data: [18446744073709551615]\n\n" }));
    let event = request.events().next().await.unwrap().unwrap();
    assert_eq!(event.json::<[u64; 1]>().unwrap(), [u64::MAX]);
    assert_eq!(event.json::<String>().unwrap_err().kind(), ErrorKind::Decode);
}

#[apply(server_test)]
async fn a_get_resumes_with_the_last_id_and_a_fresh_token_until_a_204() {
    let first = "retry: 1\nid: 1\ndata: a\n\nid: 9\ndata: cut";
    let scenario = Scenario::new(json!([
        { "type": TYPE, "body": first, "hold": "end", "fail": "truncate" },
        { "status": 503 },
        { "type": TYPE, "body": "id: 2\ndata: b\n\n" },
        { "status": 204 },
    ]))
    .await;
    let issued = AtomicU32::new(0);
    let auth = Auth::bearer_with(move || Some(issued.fetch_add(1, Ordering::Relaxed).to_string()));
    let mut events = api().get(scenario.path()).auth(auth).events();
    assert_eq!(events.next().await.unwrap().unwrap().data, "a");
    // Only now, since a client discards what is still unread when its connection fails.
    scenario.holds(0).await;
    scenario.release().await;
    assert_eq!(events.next().await.unwrap().unwrap().data, "b");
    assert!(events.next().await.is_none());
    assert_eq!(scenario.headers("last-event-id").await, ["none", "1", "1", "2"]);
    assert_eq!(scenario.headers("accept").await, [TYPE; 4]);
    assert_eq!(
        scenario.headers("authorization").await,
        [0, 1, 2, 3].map(|n| format!("Bearer {n}"))
    );
}

#[apply(server_test)]
async fn a_post_is_sent_again_only_if_asked() {
    let event = json!({ "type": TYPE, "body": "retry: 1\ndata: a\n\n" });
    let scenario = Scenario::new(json!([event, event, { "status": 204 }])).await;
    let request = api().post(scenario.path()).data("prompt");
    assert_eq!(all_data(request.clone()).await, ["a"]);
    assert_eq!(scenario.count().await, 1);

    assert_eq!(all_data(request.reconnect(true)).await, ["a"]);
    let bodies: Vec<_> = scenario.log().await.into_iter().map(|seen| seen.body.unwrap()).collect();
    assert_eq!(bodies, ["\"prompt\""; 3]);
}

#[apply(server_test)]
async fn a_wrong_status_or_type_ends_the_stream_with_the_response() {
    for (status, kind) in [(403, ErrorKind::Status), (200, ErrorKind::Decode)] {
        let mut events = reply(json!({ "status": status, "json": {} })).events();
        let error = events.next().await.unwrap().unwrap_err();
        assert_eq!((error.kind(), error.status()), (kind, Some(status)));
        assert!(events.next().await.is_none());
    }
}

#[apply(server_test)]
async fn a_reader_that_waits_holds_the_server_back() {
    let endless = json!([{ "type": TYPE, "body": "data: {n}\n\n", "repeat": true }]);
    let scenario = Scenario::new(endless).await;
    let mut events = api().get(scenario.path()).events();
    assert_eq!(events.next().await.unwrap().unwrap().data, "0");
    until("the server to stop writing", async || {
        let before = scenario.log().await[0].sent;
        pause().await;
        scenario.log().await[0].sent == before
    })
    .await;
    assert_eq!(events.next().await.unwrap().unwrap().data, "1");
}

#[apply(server_test)]
async fn json_in_place_of_events_is_kept_in_the_error() {
    let mut events = reply(json!({ "json": { "error": "no credit" } })).events();
    let error = events.next().await.unwrap().unwrap_err();
    assert_eq!(error.body(), Some(json!({ "error": "no credit" })));
}

#[apply(server_test)]
async fn a_205_ends_the_stream() {
    let event = json!({ "type": TYPE, "body": "retry: 1\ndata: a\n\n" });
    let scenario = Scenario::new(json!([event, { "status": 205, "type": TYPE }])).await;
    assert_eq!(all_data(api().get(scenario.path())).await, ["a"]);
    assert_eq!(scenario.count().await, 2);
}

#[apply(server_test)]
async fn the_app_sees_each_reconnection_that_fails() {
    let event = json!({ "type": TYPE, "body": "retry: 1\nid: é\ndata: a\n\n" });
    let replies = json!([event, { "fail": "malformed" }, { "status": 503 }, { "status": 204 }]);
    let (scenario, failures) = (Scenario::new(replies).await, Recorder::new());
    let record = failures.sink();
    let request = api().get(scenario.path());
    let request =
        request.on_reconnect_error(move |attempt, error, _| record((attempt, error.kind())));
    assert_eq!(all_data(request).await, ["a"]);
    assert_eq!(failures.seen(), [(1, ErrorKind::Network), (2, ErrorKind::Status)]);
    // Node reads each byte of a header as one character.
    assert_eq!(scenario.headers("last-event-id").await[1], "Ã©");
}

#[apply(server_test)]
async fn leaving_a_stream_is_no_error() {
    let (scenario, errors) = (Scenario::stalled(TYPE, "data: a\n\n").await, Recorder::new());
    let record = errors.sink();
    let request = api().get(scenario.path()).map_error(move |error| {
        record(error.kind());
        error
    });
    request.events().next().await.unwrap().unwrap();
    scenario.is_closed(0).await;
    assert_eq!(errors.seen(), []);
}

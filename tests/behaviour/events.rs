//! Server-sent events.

use far_fetch::RequestBuilder;
use futures_util::TryStreamExt;

use crate::support::*;

const TYPE: &str = "text/event-stream";

async fn all_data(request: RequestBuilder) -> Vec<String> {
    request.events().map_ok(|event| event.data).try_collect().await.unwrap()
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

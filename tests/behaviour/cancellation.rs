//! Dropping and aborting close the connection, as the server sees it.

use far_fetch::Retry;
use wasm_bindgen::JsValue;
use web_sys::AbortController;

use crate::support::*;

async fn stalled(media_type: &str, start: &str) -> Scenario {
    Scenario::new(json!([{ "type": media_type, "body": start, "hold": "end" }])).await
}

#[wasm_bindgen_test]
async fn nothing_is_sent_until_it_is_polled() {
    let scenario = Scenario::echoing().await;
    let _unpolled = (api().get(scenario.path()).send(), api().get(scenario.path()).events());
    pause().await;
    assert_eq!(scenario.count().await, 0);
}

#[wasm_bindgen_test]
async fn dropping_a_future_closes_it_before_the_headers_and_within_the_body() {
    for scenario in [Scenario::held().await, stalled("application/json", "[").await] {
        let request = api().post(scenario.path()).data(&1);
        // Upload progress takes another transport.
        for (index, request) in
            [request.clone(), request.on_upload_progress(drop)].iter().enumerate()
        {
            interrupted(request.clone(), scenario.holds(index)).await;
            scenario.is_closed(index).await;
        }
    }
}

#[wasm_bindgen_test]
async fn dropping_a_response_or_its_reader_closes_it() {
    let scenario = stalled("application/octet-stream", "a").await;
    let response = async || api().get(scenario.path()).await.unwrap();

    let unread = response().await;
    scenario.holds(0).await;
    drop(unread);
    scenario.is_closed(0).await;

    interrupted(response().await.bytes(), scenario.holds(1)).await;
    scenario.is_closed(1).await;

    let mut chunks = response().await.bytes_stream();
    chunks.next().await.unwrap().unwrap();
    drop(chunks);
    scenario.is_closed(2).await;

    drop(response().await.bytes_stream());
    scenario.is_closed(3).await;
}

#[wasm_bindgen_test]
async fn a_raw_response_outlives_its_wrapper() {
    let scenario = stalled("application/octet-stream", "a").await;
    let raw = api().get(scenario.path()).await.unwrap().into_raw();
    pause().await;
    scenario.release().await;
    assert_eq!(Response::from(raw).text().await.unwrap(), "a");
}

#[wasm_bindgen_test]
async fn dropping_a_stream_closes_it_for_good() {
    let events = stalled("text/event-stream", "retry: 1\ndata: 1\n\n").await;
    api().get(events.path()).events().next().await.unwrap().unwrap();
    events.is_closed(0).await;

    let lines = stalled("application/x-ndjson", "1\n").await;
    api().get(lines.path()).ndjson::<u8>().next().await.unwrap().unwrap();
    lines.is_closed(0).await;

    pause().await;
    assert_eq!(events.count().await, 1);
}

#[wasm_bindgen_test]
async fn a_signal_aborts_with_any_reason() {
    let (scenario, controller) = (Scenario::held().await, AbortController::new().unwrap());
    let request = api().get(scenario.path()).signal(&controller.signal()).timeout(NEVER);
    let call = spawn(request.clone());
    scenario.holds(0).await;
    controller.abort_with_reason(&42.into());
    assert_eq!(failure(ErrorKind::Abort, call).await.js_value(), Some(&JsValue::from(42)));
    scenario.is_closed(0).await;

    failure(ErrorKind::Abort, request).await;
    assert_eq!(scenario.count().await, 1);
}

#[wasm_bindgen_test]
async fn a_signal_ends_a_stream_with_events_still_unread() {
    let scenario = stalled("text/event-stream", "data: 1\n\ndata: 2\n\n").await;
    let controller = AbortController::new().unwrap();
    let mut events = api().get(scenario.path()).signal(&controller.signal()).events();
    events.next().await.unwrap().unwrap();
    controller.abort();
    scenario.is_closed(0).await;
    assert_eq!(events.next().await.unwrap().unwrap_err().kind(), ErrorKind::Abort);
    assert!(events.next().await.is_none());
}

#[wasm_bindgen_test]
async fn a_signal_cuts_a_backoff_short() {
    let controller = AbortController::new().unwrap();
    let waits = Recorder::new();
    let record = waits.sink();
    let retry = Retry::default().delay(NEVER).on_retry(move |_, _, wait| record(wait));
    let call = spawn(reply(json!({ "status": 503 })).retry(retry).signal(&controller.signal()));
    until("the backoff", async || waits.seen() == [NEVER]).await;
    controller.abort();
    failure(ErrorKind::Abort, call).await;
}

#[wasm_bindgen_test]
async fn finished_and_dropped_calls_leave_no_listener_on_a_signal() {
    let signal: web_sys::AbortSignal = evaluate(
        "const { signal } = new AbortController();
         signal.changes = [];
         for (const [name, change] of [['addEventListener', 1], ['removeEventListener', -1]]) {
           signal[name] = (...args) => {
             signal.changes.push(change);
             EventTarget.prototype[name].apply(signal, args);
           };
         }
         return signal",
    );
    let (api, scenario) = (builder().signal(&signal).build().unwrap(), Scenario::held().await);
    api.get("/echo").await.unwrap();
    failure(ErrorKind::Network, api.get("/malformed")).await;
    api.get("/sse").events().next().await.unwrap().unwrap();
    interrupted(api.get(scenario.path()), scenario.holds(0)).await;

    let changes = js_sys::Reflect::get(&signal, &"changes".into()).unwrap();
    let changes = js_sys::Int32Array::new(&changes).to_vec();
    assert!(!changes.is_empty() && changes.iter().sum::<i32>() == 0, "{changes:?}");
}

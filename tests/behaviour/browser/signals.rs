//! Aborting by an `AbortSignal`.

use wasm_bindgen::JsValue;
use web_sys::AbortController;

use crate::support::*;

#[apply(server_test)]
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

#[apply(server_test)]
async fn a_signal_ends_a_stream_with_events_still_unread() {
    let scenario = Scenario::stalled("text/event-stream", "data: 1\n\ndata: 2\n\n").await;
    let controller = AbortController::new().unwrap();
    let mut events = api().get(scenario.path()).signal(&controller.signal()).events();
    events.next().await.unwrap().unwrap();
    controller.abort();
    scenario.is_closed(0).await;
    assert_eq!(events.next().await.unwrap().unwrap_err().kind(), ErrorKind::Abort);
    assert!(events.next().await.is_none());
}

#[apply(server_test)]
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

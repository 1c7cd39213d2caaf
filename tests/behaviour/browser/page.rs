//! The page's own `fetch`, with what the page can answer by itself.

use far_fetch::{Auth, RequestCache};
use js_sys::JsString;
use wasm_bindgen::{JsCast, JsValue};

use crate::support::*;

fn blob_url(media_type: &str, text: &str) -> String {
    let blob = format!("new Blob([{}], {})", json!(text), json!({ "type": media_type }));
    evaluate::<JsString>(&format!("return URL.createObjectURL({blob})")).into()
}

#[apply(offline_test)]
async fn json_and_events_are_read_from_the_real_fetch() {
    let api = FarFetch::new();
    let numbers = api.get(blob_url("application/json", "[18446744073709551615]"));
    assert_eq!(numbers.json::<[u64; 1]>().await.unwrap(), [u64::MAX]);
    let mut events =
        api.get(blob_url("text/event-stream", "data: é\n\n")).reconnect(false).events();
    assert_eq!(events.next().await.unwrap().unwrap().data, "é");
    assert!(events.next().await.is_none());
}

#[apply(offline_test)]
async fn a_relative_url_goes_to_the_page_whatever_the_server_origin() {
    let api = FarFetch::builder().server_origin("http://127.0.0.1:0").build().unwrap();
    assert!(api.get("/").text().await.unwrap().contains("<html"));
    assert_eq!(failure(ErrorKind::Status, api.get("/no-such-file")).await.status(), Some(404));
}

#[apply(offline_test)]
async fn the_question_mark_makes_an_error_that_javascript_can_throw() {
    let export = async || -> Result<u8, JsValue> {
        Ok(answering(404, "text/plain", "").get("/people").json().await?)
    };
    let thrown: js_sys::Error = export().await.unwrap_err().dyn_into().unwrap();
    assert_eq!(thrown.message(), "GET /people failed with status 404");
}

#[apply(offline_test)]
async fn an_event_stream_skips_the_http_cache_unless_told_otherwise() {
    let modes = Recorder::new();
    let record = modes.sink();
    let api = mock(move |request| {
        record(request.to_raw()?.cache());
        Response::new(204, &[], "")
    });
    let request = api.build().unwrap().get("/events");
    assert!(request.clone().events().next().await.is_none());
    assert!(request.cache(RequestCache::Reload).events().next().await.is_none());
    assert_eq!(modes.seen(), [RequestCache::NoStore, RequestCache::Reload]);
}

/// Tracing libraries wrap `fetch` in this way.
#[apply(server_test)]
async fn a_drop_closes_the_connection_through_a_fetch_that_copies_its_init() {
    let scenario = Scenario::held().await;
    let restore: js_sys::Function = evaluate(
        "const original = fetch;
         globalThis.fetch = (input, init) => original(input, { ...init });
         return () => { globalThis.fetch = original }",
    );
    interrupted(api().get(scenario.path()), scenario.holds(0)).await;
    restore.call0(&JsValue::UNDEFINED).unwrap();
    scenario.is_closed(0).await;
}

/// Two clients that share only their storage stand for two tabs.
#[apply(server_test)]
async fn clients_under_one_lock_refresh_once_between_them() {
    let issuer = Scenario::new(json!([{ "json": "fresh", "hold": "headers" }])).await;
    let private = Scenario::new(json!([{ "bearer": "fresh" }])).await;
    let storage = Recorder::<String>::new();
    let calls = [(); 2].map(|()| {
        let (storage, store) = (storage.clone(), storage.sink());
        let auth = Auth::bearer_with(move || storage.seen().pop()).refresh(move |client| {
            let store = store.clone();
            async move { client.post(issuer.path()).json().await.map(store) }
        });
        spawn(api().post(private.path()).auth(auth.lock("session")))
    });
    issuer.holds(0).await;
    until("both 401s", async || private.count().await == 2).await;
    pause().await;
    issuer.release().await;
    futures_util::future::try_join_all(calls).await.unwrap();
    assert_eq!(issuer.count().await, 1);
}

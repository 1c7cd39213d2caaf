//! Values of web-sys that go in and come out.

use far_fetch::Retry;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::{RequestCache, RequestCredentials, RequestMode, RequestRedirect};

use crate::support::*;

#[apply(server_test)]
async fn the_settings_of_fetch_reach_it() {
    let requests = Recorder::new();
    let record = requests.sink();
    let request = api().get("/echo").middleware(move |request: Request, next: Next| {
        record(request.to_raw().unwrap());
        async move { next.run(request).await }
    });
    let request = request.credentials(RequestCredentials::Include).cache(RequestCache::Reload);
    request.mode(RequestMode::Cors).init("referrer", "").await.unwrap();

    let raw = &requests.seen()[0];
    assert_eq!(
        (raw.credentials(), raw.cache()),
        (RequestCredentials::Include, RequestCache::Reload)
    );
    assert_eq!(raw.referrer(), "");
    failure(ErrorKind::Network, api().get("/redirect").redirect(RequestRedirect::Error)).await;
    failure(ErrorKind::Network, api().get("/echo").mode(RequestMode::SameOrigin)).await;
}

#[apply(server_test)]
async fn raw_web_sys_values_go_out_and_come_in() {
    let by_web_sys = |request: Request| async move {
        let sent = web_sys::window().unwrap().fetch_with_request(&request.to_raw()?);
        let answer = JsFuture::from(sent).await;
        let raw = answer.map_err(|thrown| Error::thrown(ErrorKind::Network, thrown))?;
        Ok(raw.unchecked_into::<web_sys::Response>().into())
    };
    let api = builder().transport(by_web_sys).build().unwrap();
    let upload = api.post("/echo").file("f", &file("a.txt", "1"));
    assert_eq!(echo(upload).await.form(), ["f=a.txt:1"]);
    assert_eq!(api.get("/sse").events().next().await.unwrap().unwrap().data, "0");
    assert_mentions(&failure(ErrorKind::Network, api.get("/malformed")).await, "TypeError");
}

#[apply(server_test)]
async fn a_body_is_a_blob_or_a_raw_response_whether_buffered_or_still_on_the_wire() {
    for media_type in ["application/json", "application/octet-stream"] {
        let request = reply(json!({ "type": media_type, "body": "[1,2]", "chunkSize": 2 }));
        let response = async || request.clone().await.unwrap();
        for blob in [response().await.blob().await, request.clone().blob().await] {
            let blob = blob.unwrap();
            assert_eq!((blob.size(), &*blob.type_()), (5.0, media_type));
        }

        let raw = web_sys::Response::from(response().await);
        assert!(raw.url().starts_with(origin()));
        assert_eq!(JsFuture::from(raw.text().unwrap()).await.unwrap(), "[1,2]");
    }
}

#[apply(server_test)]
async fn a_raw_response_outlives_its_wrapper() {
    let scenario = Scenario::stalled("application/octet-stream", "a").await;
    let raw = api().get(scenario.path()).await.unwrap().into_raw();
    pause().await;
    scenario.release().await;
    assert_eq!(Response::from(raw).text().await.unwrap(), "a");
}

#[apply(server_test)]
async fn a_form_body_is_parsed_and_any_other_is_refused() {
    let form = reply(json!({ "type": "application/x-www-form-urlencoded", "body": "a=%C3%A9" }));
    assert_eq!(form.await.unwrap().form_data().await.unwrap().get("a"), "é");
    failure(ErrorKind::Decode, api().get("/echo").await.unwrap().form_data()).await;
}

#[apply(offline_test)]
async fn a_one_shot_body_is_never_retried() {
    let attempts = Recorder::new();
    let record = attempts.sink();
    let stream: js_sys::Object = evaluate("return new Blob(['a']).stream()");
    // Chrome streams no request over HTTP/1.1.
    let request = FarFetch::new()
        .put("/")
        .body(stream)
        .retry(Retry::default().delay(Duration::ZERO))
        .transport(move |_| {
            record(());
            async { Response::new(503, &[], "") }
        });
    failure(ErrorKind::Status, request).await;
    assert_eq!(attempts.seen().len(), 1);
}

//! Reading a response.

use std::borrow::Cow;

use far_fetch::RequestBuilder;
use serde::de::DeserializeOwned;

use crate::support::*;

#[apply(server_test)]
async fn a_response_tells_its_status_headers_and_final_url() {
    let response = reply(json!({ "status": 201, "headers": { "X-Id": "7" } })).await.unwrap();
    assert_eq!((response.status(), response.ok(), response.redirected()), (201, true, false));
    assert_eq!(response.status_text(), "Created");
    assert_eq!((response.header("x-id").as_deref(), response.header("x-no")), (Some("7"), None));

    let response = api().get("/redirect").await.unwrap();
    assert_eq!((response.url(), response.redirected()), (format!("{}/echo", origin()), true));
}

#[apply(server_test)]
async fn every_reader_works_on_a_buffered_body_and_on_one_still_on_the_wire() {
    for media_type in ["application/json", "application/octet-stream"] {
        let request = reply(json!({ "type": media_type, "body": "[1,2]", "chunkSize": 2 }));
        let response = async || request.clone().await.unwrap();
        assert_eq!(response().await.json::<[u8; 2]>().await.unwrap(), [1, 2]);
        assert_eq!(response().await.text().await.unwrap(), "[1,2]");
        assert_eq!(response().await.bytes().await.unwrap(), b"[1,2]");
        assert_eq!(rest_of(response().await.bytes_stream()).await, b"[1,2]");
    }
}

#[apply(server_test)]
async fn an_empty_body_labelled_json_is_null() {
    for status in [200, 204] {
        let request = reply(json!({ "status": status, "type": "application/json" }));
        assert_eq!(request.clone().json::<Option<u8>>().await.unwrap(), None);
        request.json::<()>().await.unwrap();
    }
    assert_eq!(api().head("/echo").json::<Value>().await.unwrap(), Value::Null);
}

#[apply(server_test)]
async fn a_streamed_body_arrives_before_its_end() {
    let held = json!([{ "type": "application/json", "body": "[1", "hold": "end", "suffix": "]" }]);
    let scenario = Scenario::new(held).await;
    let mut chunks = api().get(scenario.path()).streaming().await.unwrap().bytes_stream();
    assert_eq!(chunks.next().await.unwrap().unwrap(), "[1");
    scenario.release().await;
    assert_eq!(rest_of(chunks).await, b"]");
}

#[apply(offline_test)]
async fn a_response_can_be_made_by_hand() {
    let response = Response::new(201, &[("X-Id", "7")], "é").unwrap();
    assert_eq!(response.status(), 201);
    assert_eq!(Vec::from_iter(response.headers()), [("x-id", "7")]);
    assert_eq!(response.text().await.unwrap(), "é");
    #[cfg(target_arch = "wasm32")]
    assert_eq!(Response::new(204, &[], "").unwrap().into_raw().status(), 204);
    for refused in [Response::new(99, &[], ""), Response::new(200, &[("a b", "")], "")] {
        assert_eq!(refused.unwrap_err().kind(), ErrorKind::Usage);
    }
}

#[apply(offline_test)]
async fn the_headers_of_a_response_can_go_on_a_request() {
    let lines = [("X-B", "1"), ("X-A", "2"), ("x-b", "3")];
    let headers = Response::new(200, &lines, "").unwrap().headers().clone();
    assert_eq!(Vec::from_iter(&headers), [("x-a", "2"), ("x-b", "1, 3")]);

    let api = FarFetch::builder()
        .before_send(move |request| {
            request.headers = headers.clone();
            request.headers.set("X-A", "4")
        })
        .transport(async |request: Request| {
            Response::new(200, &Vec::from_iter(&request.headers), "")
        });
    let response = api.build().unwrap().get("/").await.unwrap();
    assert_eq!(Vec::from_iter(response.headers()), [("x-a", "4"), ("x-b", "1, 3")]);
}

/// Neither has a bound of `'static`.
async fn both_ways<T: DeserializeOwned>(request: RequestBuilder) -> [far_fetch::Result<T>; 2] {
    [request.clone().json().await, request.await.unwrap().json().await]
}

#[apply(offline_test)]
async fn a_generic_helper_reads_json_and_its_failure_is_reported() {
    let notices = Recorder::new();
    let note = notices.sink();
    let api = answering(200, "application/json", r#""Ada""#).extend();
    let api = api.on_error(move |_, message| note(message.to_owned())).build().unwrap();
    let request = api.get("/").error_noun("name");
    assert_eq!(both_ways::<Cow<str>>(request.clone()).await, [Ok("Ada".into()), Ok("Ada".into())]);

    let kinds = both_ways::<u8>(request).await.map(|outcome| outcome.unwrap_err().kind());
    assert_eq!(kinds, [ErrorKind::Decode; 2]);
    // The call of the second had ended before its body was read.
    assert_eq!(notices.seen(), ["Error fetching name"]);
}

//! The kinds of failure, and what an error holds.

use serde::Deserialize;

use crate::support::*;

#[derive(Debug, PartialEq, Deserialize)]
struct Problem {
    field: String,
}

#[apply(server_test)]
async fn a_failed_status_has_a_typed_body_whatever_its_content_type() {
    for media_type in ["application/problem+json", "text/html"] {
        let body = r#"{"field":"name"}"#;
        let request = reply(json!({ "status": 422, "type": media_type, "body": body }));
        for request in [request.clone(), request.streaming()] {
            let error = failure(ErrorKind::Status, request).await;
            assert_eq!(error.to_string(), "GET /reply failed with status 422");
            assert_eq!(error.status(), Some(422));
            assert_eq!(error.clone().body(), Some(Problem { field: "name".into() }));
            assert_eq!((error.body::<u8>(), error.body_text().as_deref()), (None, Some(body)));
        }
    }
}

#[apply(server_test)]
async fn a_bad_error_body_never_hides_the_status() {
    let page = json!({ "status": 502, "type": "application/json", "body": "<html>" });
    for request in [reply(page), api().get("/truncate?status=502")] {
        let error = failure(ErrorKind::Status, request.json::<Problem>()).await;
        assert_eq!((error.status(), error.body::<Problem>()), (Some(502), None));
    }
}

#[apply(server_test)]
async fn json_of_another_shape_is_a_decode_error_that_keeps_the_body() {
    let error = failure(ErrorKind::Decode, reply(json!({ "json": {} })).json::<Problem>()).await;
    assert_mentions(&error, "missing field `field`");
    assert_eq!((error.status(), error.body_text().as_deref()), (Some(200), Some("{}")));
}

#[apply(server_test)]
async fn deeply_nested_json_is_an_error_and_not_a_trap() {
    let nested = reply(json!({ "body": "[", "repeat": 100_000 }));
    failure(ErrorKind::Decode, nested.json::<Value>()).await;
}

#[apply(server_test)]
async fn a_broken_connection_is_a_network_error_with_the_platforms_own() {
    let error = failure(ErrorKind::Network, api().get("/malformed")).await;
    assert_eq!(error.status(), None);
    #[cfg(target_arch = "wasm32")]
    assert!(wasm_bindgen::JsCast::is_instance_of::<js_sys::TypeError>(error.js_value().unwrap()));
    failure(ErrorKind::Network, api().get("/truncate")).await;
}

#[apply(server_test)]
async fn an_unparsable_url_is_a_usage_error() {
    failure(ErrorKind::Usage, api().get("http://[")).await;
}

#[apply(server_test)]
async fn validate_status_decides_what_succeeds() {
    let answer = |status| reply(json!({ "status": status })).validate_status(|seen| seen == 404);
    assert!(!answer(404).await.unwrap().ok());
    assert_eq!(failure(ErrorKind::Status, answer(200)).await.status(), Some(200));
}

#[apply(server_test)]
async fn a_refused_success_has_its_body_too() {
    let request = reply(json!({ "type": "text/html", "body": "Log in" }));
    let error = failure(ErrorKind::Status, request.validate_status(|seen| seen == 201)).await;
    assert_eq!(error.body_text().as_deref(), Some("Log in"));
}

#[apply(server_test)]
async fn map_error_replaces_the_error() {
    let request = reply(json!({ "status": 422, "json": { "field": "name" } })).map_error(|error| {
        Error::new(ErrorKind::Validation, error.body::<Problem>().unwrap().field)
    });
    assert_eq!(failure(ErrorKind::Validation, request).await.to_string(), "name");
}

#[apply(server_test)]
async fn an_error_survives_serialization() {
    let error = failure(ErrorKind::Status, reply(json!({ "status": 503 }))).await;
    let copy: Error = serde_json::from_value(json!(error)).unwrap();
    assert_eq!((copy.kind(), copy.status()), (ErrorKind::Status, Some(503)));
    assert_eq!(copy, error);
    assert_ne!(copy, Error::new(ErrorKind::Status, "another"));
}

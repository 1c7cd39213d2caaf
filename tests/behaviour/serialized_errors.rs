//! An error on its way from a server render to the browser.

use crate::support::*;

async fn after_the_trip(body: &[u8]) -> Error {
    let request = answering(422, "application/json", body).get("/");
    let error = failure(ErrorKind::Status, request.map_error(Error::with_public_body)).await;
    let copy: Error = serde_json::from_str(&serde_json::to_string(&error).unwrap()).unwrap();
    assert_eq!(copy, error);
    copy
}

#[apply(offline_test)]
async fn the_body_stays_behind_by_default() {
    for status in [200, 422, 500] {
        let request = answering(status, "application/json", br#"{"key":"secret"}"#).get("/");
        let error = request.json::<u8>().await.unwrap_err();
        assert!(error.body_text().unwrap().contains("secret"));
        assert_eq!(json!(error), json!([error.kind().as_str(), error.to_string(), status]));
        assert!(!error.to_string().contains("secret"));
    }
}

#[apply(offline_test)]
async fn errors_that_differ_only_in_their_bodies_are_not_equal() {
    assert_eq!(after_the_trip(b"Too short").await, after_the_trip(b"Too short").await);
    assert_ne!(after_the_trip(b"Too short").await, after_the_trip(b"Too long").await);
}

#[apply(offline_test)]
async fn the_form_of_version_0_3_reads_and_is_written_again_whole() {
    let stored = json!(["status", "GET / failed with status 422", 422, "Too short"]);
    let error: Error = serde_json::from_value(stored.clone()).unwrap();
    assert_eq!((error.body_text().as_deref(), json!(error)), (Some("Too short"), stored));
}

#[apply(offline_test)]
async fn the_body_survives_more_than_one_trip() {
    let body = r#"{"field":"é"}"#;
    let copy = after_the_trip(body.as_bytes()).await;
    for copy in [serde_json::from_value(json!(copy)).unwrap(), copy] {
        assert_eq!(copy.body(), Some(json!({ "field": "é" })));
        assert_eq!((copy.status(), copy.body_text().as_deref()), (Some(422), Some(body)));
        assert_eq!(copy.body_bytes().unwrap(), body.as_bytes());
    }
}

#[apply(offline_test)]
async fn a_body_that_is_not_text_survives() {
    assert_eq!(after_the_trip(&[0, 0xFF]).await.body_bytes().unwrap(), [0, 0xFF]);
}

#[apply(offline_test)]
async fn the_form_of_version_0_1_still_reads() {
    let read = |text| serde_json::from_str::<Error>(text);
    let error = read(r#"["status","GET /people failed with status 404",404]"#).unwrap();
    assert_eq!(
        (error.kind(), error.status(), error.body_text()),
        (ErrorKind::Status, Some(404), None)
    );
    assert_eq!(error.to_string(), "GET /people failed with status 404");
    assert_eq!(read(r#"["timeout","late",null]"#).unwrap(), Error::new(ErrorKind::Timeout, "late"));
    for broken in [r#"["unheard-of","",null]"#, r#"["status"]"#, "7"] {
        assert!(read(broken).is_err(), "{broken}");
    }
}

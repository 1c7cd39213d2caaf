//! What an app's unit tests and middleware do, with no server and no web-sys.

use std::error::Error as _;

use far_fetch::Retry;

use crate::support::*;

fn echoing() -> far_fetch::ClientBuilder {
    mock(|request| Response::new(200, &[], request.body_bytes().unwrap_or_default()))
}

#[apply(offline_test)]
async fn the_mock_of_the_manual_answers() {
    let api = FarFetch::builder()
        .transport(|_: Request| async { Response::new(200, &[], r#"{"name":"Ada"}"#) })
        .build()
        .unwrap();
    assert_eq!(api.get("/people/1").json::<Value>().await.unwrap(), json!({ "name": "Ada" }));
}

#[apply(offline_test)]
async fn a_mock_reads_each_kind_of_body() {
    let post = || echoing().build().unwrap().post("/");
    for (request, expected) in [
        (post().data(&["é"]), r#"["é"]"#),
        (post().body_json(&1), "1"),
        (post().form(&[("a", "é")]), "a=%C3%A9"),
        (post().body_text("é"), "é"),
        (post().body_bytes("é"), "é"),
        (post(), ""),
    ] {
        assert_eq!(request.text().await.unwrap(), expected);
    }
}

#[apply(offline_test)]
async fn a_mock_is_retried_under_a_relative_base_url() {
    let urls = Recorder::new();
    let (record, earlier) = (urls.sink(), urls.clone());
    let api = mock(move |request| {
        record(request.url.clone());
        Response::new(if earlier.count() < 3 { 503 } else { 204 }, &[], "")
    });
    let api = api.base_url("/api").retry(Retry::default().delay(Duration::ZERO)).build().unwrap();
    assert_eq!(api.delete("/people").data(&[("id", 7)]).await.unwrap().status(), 204);
    assert_eq!(urls.seen(), ["/api/people?id=7"; 3]);
}

/// Wraps the request's JSON in an envelope, and takes the response's out of one.
async fn envelope(mut request: Request, next: Next) -> far_fetch::Result<Response> {
    let inner: Value = serde_json::from_slice(&request.body_bytes().unwrap_or_default())?;
    request.set_body(serde_json::to_vec(&json!({ "sent": inner }))?);
    let mut response = next.run(request).await?;
    let outer: Value = serde_json::from_slice(&response.buffered().unwrap_or_default())?;
    response.set_body(serde_json::to_vec(&outer["body"])?);
    Ok(response)
}

#[apply(server_test)]
async fn middleware_reads_and_replaces_both_bodies() {
    let body: String = api().post("/echo").data(&7).middleware(envelope).json().await.unwrap();
    assert_eq!(body, r#"{"sent":7}"#);
}

#[apply(offline_test)]
async fn the_question_mark_takes_a_serde_error_in_middleware() {
    let request = echoing().middleware(envelope).build().unwrap().post("/").body_text("{");
    let error = failure(ErrorKind::Decode, request).await;
    assert_mentions(&error, "EOF");
    assert!(error.source().is_some());
}

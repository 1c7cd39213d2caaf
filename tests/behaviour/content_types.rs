//! `Content-Type`, on the way out and on the way in.

use crate::support::*;

#[apply(server_test)]
async fn raw_bodies_get_the_type_that_fetch_gives_them() {
    let text = echo(api().post("/echo").body_text("a")).await;
    assert_eq!(text.header("content-type"), Some("text/plain;charset=UTF-8"));
    assert_eq!(echo(api().post("/echo").body_bytes("a")).await.header("content-type"), None);
    assert_eq!(echo(api().post("/echo")).await.header("content-length"), Some("0"));
}

#[apply(offline_test)]
async fn a_body_that_is_wrongly_labelled_json_can_be_read_as_text_or_bytes() {
    let request = answering(200, "application/json", "OK").get("/");
    assert_eq!(request.clone().text().await.unwrap(), "OK");
    assert_eq!(request.clone().bytes().await.unwrap(), b"OK");
    failure(ErrorKind::Decode, request.json::<Value>()).await;
}

#[apply(offline_test)]
async fn any_type_that_ends_in_json_is_read_with_the_call() {
    for (media_type, is_read) in [("application/vc+ld+json", true), ("application/json+zip", false)]
    {
        let response = answering(200, media_type, "1").get("/").await.unwrap();
        assert_eq!(response.buffered().is_some(), is_read, "{media_type}");
    }
}

#[apply(server_test)]
async fn the_last_of_two_types_wins() {
    let answer = |types: [&str; 2]| {
        reply(json!({ "headers": { "Content-Type": types }, "body": "data: 1\n\n" })).events()
    };
    let first = answer(["text/html", "text/event-stream"]).next().await;
    assert_eq!(first.unwrap().unwrap().data, "1");
    let first = answer(["text/event-stream", "text/html"]).next().await;
    assert_eq!(first.unwrap().unwrap_err().kind(), ErrorKind::Decode);
}

#[apply(offline_test)]
async fn a_json_sequence_is_refused_as_the_wrong_type() {
    let mut lines = answering(200, "application/json-seq", "\u{1E}1\n").get("/").ndjson::<u8>();
    let error = lines.next().await.unwrap().unwrap_err();
    assert_eq!((error.kind(), error.line()), (ErrorKind::Decode, None));
    assert_mentions(&error, "application/json-seq");
}

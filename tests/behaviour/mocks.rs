//! What an app's unit tests and middleware do, with no server and no web-sys.

use std::error::Error as _;

use far_fetch::{Part, Retry};
use futures_util::TryStreamExt;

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

#[apply(offline_test)]
async fn middleware_wraps_an_error_of_its_own() {
    let refuse = |_: Request, _: Next| async {
        Err(Error::new(ErrorKind::Callback, "No signature").with_source(std::fmt::Error))
    };
    let request = echoing().middleware(refuse).build().unwrap().get("/");
    let error = failure(ErrorKind::Callback, request).await;
    assert_eq!(error.to_string(), "No signature");
    assert!(error.source().unwrap().is::<std::fmt::Error>());
}

#[apply(offline_test)]
async fn a_response_made_by_hand_has_the_url_of_its_request() {
    let api = echoing().base_url("https://api.test/v1").build().unwrap();
    let request = api.get("/people#top").query(&[("a", 1)]);
    let cache = |_: Request, _: Next| async { Response::new(200, &[], "") };
    for request in [request.clone(), request.middleware(cache)] {
        let response = request.await.unwrap();
        assert_eq!(
            (&*response.url(), response.redirected()),
            ("https://api.test/v1/people?a=1", false)
        );
    }
    let error = failure(ErrorKind::Status, answering(404, "text/plain", "no").get("/a")).await;
    assert_eq!(error.response().unwrap().url(), "/a");
}

#[apply(offline_test)]
async fn a_mock_sees_the_parts_of_a_form() {
    let describe = |request: Request| async move {
        let mut seen = Vec::new();
        for part in request.parts() {
            seen.push(json!([part.name, part.file_name, part.mime, part.text().await?]));
        }
        Response::new(200, &[], json!(seen).to_string())
    };
    let post = FarFetch::new().post("/").transport(describe).data(&[("id", "é")]);
    assert_eq!(post.clone().json::<Value>().await.unwrap(), json!([]));
    let table = Part::bytes("a,b").file_name("a.csv").mime("text/csv");
    assert_eq!(
        post.part("table", table).part("raw", Part::bytes("1")).json::<Value>().await.unwrap(),
        json!([
            ["id", null, null, "é"],
            ["table", "a.csv", "text/csv", "a,b"],
            ["raw", "blob", "application/octet-stream", "1"],
        ])
    );
}

#[apply(offline_test)]
async fn a_mock_takes_any_body_as_it_would_be_sent() {
    let describe = |mut request: Request| async move {
        let body = request.take_body()?.try_concat().await?;
        let media_type = request.headers.get("content-type").unwrap_or("none");
        Response::new(200, &[], format!("{media_type}|{}", String::from_utf8_lossy(&body)))
    };
    let post = || FarFetch::new().post("/").transport(describe);
    assert_eq!(post().text().await.unwrap(), "none|");
    assert_eq!(post().data(&[1]).text().await.unwrap(), "application/json|[1]");
    assert_eq!(post().body_stream(chunks(["a", "b"])).text().await.unwrap(), "none|ab");
    assert_mentions(
        &failure(ErrorKind::Usage, post().body_stream(failing_after("a"))).await,
        "fire",
    );

    let form = post().part("a", Part::text("1")).text().await.unwrap();
    let (media_type, body) = form.split_once('|').unwrap();
    let boundary = media_type.strip_prefix("multipart/form-data; boundary=").unwrap();
    let head = "Content-Disposition: form-data; name=\"a\"";
    assert_eq!(body, format!("--{boundary}\r\n{head}\r\n\r\n1\r\n--{boundary}--\r\n"));
}

#[apply(offline_test)]
async fn a_mock_answers_with_a_stream_that_is_read_as_it_comes_and_dropped_with_its_reader() {
    let (writer, stream) = pipe();
    let stream = std::sync::Mutex::new(Some(stream));
    let headers = [("Content-Type", "text/event-stream")];
    let api =
        mock(move |_| Response::from_stream(200, &headers, stream.lock().unwrap().take().unwrap()));
    let mut events = api.build().unwrap().get("/").events();
    for (sent, data) in [("data: a\n\ndata: ", "a"), ("b\n\n", "b")] {
        writer.unbounded_send(Ok(sent)).unwrap();
        assert_eq!(events.next().await.unwrap().unwrap().data, data);
    }
    drop(events);
    assert!(writer.is_closed());
}

#[apply(offline_test)]
async fn a_mocked_stream_that_fails_is_a_broken_connection() {
    let attempts = Recorder::new();
    let (count, earlier) = (attempts.sink(), attempts.clone());
    let api = mock(move |_| {
        count(());
        match earlier.count() {
            1 | 2 => Response::from_stream(200, &[], failing_after("a")),
            _ => Response::from_stream(200, &[], chunks(["a", "b"])),
        }
    });
    let request = api.build().unwrap().get("/");
    assert_mentions(&failure(ErrorKind::Network, request.clone().text()).await, "fire");
    assert_eq!(request.retry(Retry::default().delay(Duration::ZERO)).text().await.unwrap(), "ab");
    assert_eq!(Response::from_stream(204, &[], chunks([])).unwrap_err().kind(), ErrorKind::Usage);
}

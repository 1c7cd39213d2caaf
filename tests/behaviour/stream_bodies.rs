//! A Rust stream as a request's body, on both hosts.

use std::error::Error as _;

use far_fetch::{Auth, Progress, RequestBuilder, Retry};
use futures_util::TryStreamExt;

use crate::support::*;

fn put() -> RequestBuilder {
    FarFetch::new().put(stream_echo())
}

#[apply(server_test)]
async fn a_stream_arrives_whole_with_or_without_its_length() {
    for request in [
        put().body_stream(chunks(["a", "", "é"])),
        put().body_stream_with_length(chunks(["a", "", "é", ""]), 3),
        put().data(&1).body_stream(chunks(["aé"])),
    ] {
        assert_eq!(echo(request).await.body.unwrap(), "aé");
    }
    assert_eq!(echo(put().body_stream(chunks([]))).await.body.unwrap(), "");
    assert_eq!(echo(put().body_stream_with_length(chunks([""]), 0)).await.body.unwrap(), "");
}

#[apply(server_test)]
async fn a_download_can_be_the_body_of_an_upload_with_progress() {
    let download = reply(json!({ "body": "0123456789", "repeat": 20_000 })).streaming().await;
    let reports = Recorder::<Progress>::new();
    let request = put().body_stream(download.unwrap().bytes_stream());
    let seen = echo(request.on_upload_progress(reports.sink())).await;
    assert_eq!(seen.body.unwrap(), "0123456789".repeat(20_000));

    let reports = reports.seen();
    assert!(reports.len() > 3 && reports.is_sorted_by_key(|progress| progress.loaded));
    assert_eq!(
        reports.last().map(|last| (last.loaded, last.percent)),
        Some((200_000, Some(100.0)))
    );
}

#[apply(server_test)]
async fn the_error_of_a_stream_is_that_of_its_call() {
    for request in [put(), put().on_upload_progress(drop), put().retry(Retry::default())] {
        let error = failure(ErrorKind::Usage, request.body_stream(failing_after("a"))).await;
        assert_mentions(&error, "the disk is on fire");
        assert!(error.source().unwrap().is::<std::io::Error>());
    }
}

#[apply(server_test)]
async fn a_stream_of_another_length_than_stated_fails() {
    for (length, how) in
        [(0, "longer"), (1, "longer"), (2, "longer"), (3, "longer"), (5, "shorter")]
    {
        let request = put().body_stream_with_length(chunks(["ab", "cd"]), length);
        let error = failure(ErrorKind::Usage, request).await;
        assert_mentions(&error, &format!("{how} than its stated {length} bytes"));
    }
}

#[apply(server_test)]
async fn a_clone_of_the_request_cannot_send_it_again() {
    let request = put().body_stream(chunks(["a"]));
    request.clone().await.unwrap();
    assert_mentions(&failure(ErrorKind::Usage, request).await, "only once");
}

#[apply(server_test)]
async fn dropping_the_call_drops_the_stream() {
    let (writer, stream) = pipe();
    writer.unbounded_send(Ok("a")).unwrap();
    let read = Recorder::new();
    let hear = read.sink();
    let request = put().body_stream(stream.inspect_ok(move |text| hear(text.len())));
    interrupted(request, until("a read", async || read.count() == 1)).await;
    until("the stream to be dropped", async || writer.is_closed()).await;
}

#[apply(offline_test)]
async fn it_is_neither_retried_nor_replayed_though_the_token_is_refreshed() {
    for status in [401, 503] {
        let events = Recorder::new();
        let (sent, refreshed) = (events.sink(), events.sink());
        let api = mock(move |_| {
            sent("sent");
            Response::new(status, &[], "")
        });
        let auth = Auth::bearer("a").refresh(move |_| {
            refreshed("refreshed");
            async { Ok(()) }
        });
        let api = api.base_url("/").auth(auth).retry(Retry::default()).build().unwrap();
        let error = failure(ErrorKind::Status, api.put("/").body_stream(chunks(["a"]))).await;
        assert_eq!(error.status(), Some(status));
        assert_eq!(events.seen(), ["sent", "refreshed"][..if status == 401 { 2 } else { 1 }]);
    }
}

#[apply(offline_test)]
async fn a_get_cannot_have_one_and_lets_go_of_it() {
    let (writer, stream) = pipe();
    let request = answering(200, "text/plain", "").get("/").body_stream(stream);
    assert_mentions(&failure(ErrorKind::Usage, request).await, "GET");
    until("the stream to be dropped", async || writer.is_closed()).await;
}

#[cfg(target_arch = "wasm32")]
#[apply(server_test)]
async fn what_a_browser_cannot_send_is_named() {
    use far_fetch::Part;

    let scenario = Scenario::echoing().await;
    let put = || api().put(scenario.path());
    for (request, kind, words) in [
        (put().body_stream(chunks(["a"])), ErrorKind::Network, "only over HTTP/2"),
        (put().part("f", Part::stream(chunks(["a"]))), ErrorKind::Usage, "cannot send a stream"),
        (put().body_path("a.txt"), ErrorKind::Usage, "needs a file system"),
        (put().part("f", Part::path("a.txt")), ErrorKind::Usage, "needs a file system"),
    ] {
        assert_mentions(&failure(kind, request).await, words);
    }
    assert_eq!(scenario.count().await, 0);
}

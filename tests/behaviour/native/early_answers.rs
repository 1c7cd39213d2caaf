//! Servers that answer before they have the whole body.

use axum::Router;
use axum::body::Body;
use axum::http::StatusCode;
use axum::routing::put;
use futures_util::{FutureExt, StreamExt, stream};
use tokio::net::TcpListener;

use crate::support::*;

/// The client of a server that tells `received` how many bytes it read after its answer.
async fn serve(received: &Recorder<Option<usize>>) -> FarFetch {
    let hear = received.sink();
    let read_later = move |body: Body| {
        let hear = hear.clone();
        tokio::spawn(async move {
            hear(axum::body::to_bytes(body, usize::MAX).await.ok().map(|all| all.len()));
        });
    };
    let (for_text, for_failure) = (read_later.clone(), read_later.clone());
    let router = Router::new()
        .route("/echo", put(async |body: Body| body))
        .route("/empty", put(async move |body| (read_later(body), StatusCode::NO_CONTENT).1))
        .route("/text", put(async move |body| (for_text(body), "thanks").1))
        .route(
            "/refuse",
            put(async move |body| (for_failure(body), (StatusCode::FORBIDDEN, "no")).1),
        )
        .route("/ignore", put(async || "ignored"));
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let origin = format!("http://{}", listener.local_addr().unwrap());
    tokio::spawn(axum::serve(listener, router).into_future());
    FarFetch::builder().base_url(origin).build().unwrap()
}

#[apply(offline_test)]
async fn a_success_waits_for_the_rest_and_fails_with_it() {
    for (path, is_sound) in [("/empty", true), ("/empty", false), ("/text", true), ("/text", false)]
    {
        let (received, (writer, stream)) = (Recorder::new(), pipe());
        let mut call = spawn(serve(&received).await.put(path).body_stream(stream));
        writer.unbounded_send(Ok("a")).unwrap();
        pause().await;
        assert!((&mut call).now_or_never().is_none(), "{path}");

        let last = if is_sound { Ok("b") } else { Err(std::io::Error::other("fire")) };
        writer.unbounded_send(last).unwrap();
        drop(writer);
        assert_eq!(
            call.await.map(drop).map_err(|error| error.kind()),
            is_sound.then_some(()).ok_or(ErrorKind::Usage)
        );
        until("the server's count", async || received.count() == 1).await;
        assert_eq!(received.seen(), [is_sound.then_some(2)]);
    }
}

#[apply(offline_test)]
async fn a_failure_keeps_its_answer_and_waits_for_nothing() {
    let (writer, stream) = pipe();
    writer.unbounded_send(Ok("a")).unwrap();
    let request = serve(&Recorder::new()).await.put("/refuse").body_stream(stream);
    let error = failure(ErrorKind::Status, request).await;
    assert_eq!((error.status(), error.body_text().as_deref()), (Some(403), Some("no")));
    assert!(writer.is_closed());
}

#[apply(offline_test)]
async fn a_server_that_wants_no_more_ends_the_wait() {
    let (writer, stream) = pipe();
    writer.unbounded_send(Ok("a")).unwrap();
    let request = serve(&Recorder::new()).await.put("/ignore").body_stream(stream);
    assert_eq!(request.text().await.unwrap(), "ignored");
}

#[apply(offline_test)]
async fn an_echo_larger_than_any_buffer_does_not_block_and_is_limited() {
    let api = serve(&Recorder::new()).await;
    let mebibytes = || stream::repeat(bytes::Bytes::from(vec![1; 1 << 20])).map(Ok::<_, Error>);
    let echoed = api.put("/echo").body_stream(mebibytes().take(40)).bytes().await.unwrap();
    assert_eq!(echoed.len(), 40 << 20);
    failure(ErrorKind::Limit, api.put("/echo").body_stream(mebibytes()).max_response_size(1000))
        .await;
}

#[apply(offline_test)]
async fn a_streaming_call_goes_both_ways_at_once() {
    let (writer, stream) = pipe();
    writer.unbounded_send(Ok("a")).unwrap();
    let request = serve(&Recorder::new()).await.put("/echo").body_stream(stream).streaming();
    let mut answers = request.await.unwrap().bytes_stream();
    assert_eq!(answers.next().await.unwrap().unwrap(), "a");
    writer.unbounded_send(Ok("b")).unwrap();
    assert_eq!(answers.next().await.unwrap().unwrap(), "b");
    writer.unbounded_send(Err(std::io::Error::other("fire"))).unwrap();
    assert_mentions(&answers.next().await.unwrap().unwrap_err(), "fire");
}

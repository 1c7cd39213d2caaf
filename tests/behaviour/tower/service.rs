//! The client as a service.

use std::io;

use bytes::Bytes;
use far_fetch::tower::{Body, Service};
use far_fetch::{Auth, Retry};
use futures_util::{Stream, TryStreamExt};
use http::header::{CONTENT_ENCODING, CONTENT_LENGTH, HeaderName, HeaderValue};
use http_body::Frame;
use http_body_util::{BodyExt, Empty, Full, StreamBody};
use tower::{ServiceBuilder, ServiceExt};
use tower_http::decompression::DecompressionLayer;
use tower_http::set_header::SetRequestHeaderLayer;

use super::body_wrapper;
use crate::support::*;

#[cfg(feature = "send")]
const _: () = {
    const fn send<T: Send + 'static>() {}
    send::<Service>();
    send::<<Service as tower::Service<http::Request<String>>>::Future>();
};

fn get(url: &str) -> http::Request<Empty<Bytes>> {
    http::Request::get(url).body(Empty::new()).unwrap()
}

fn frames(
    stream: impl Stream<Item = io::Result<&'static str>> + Send + 'static,
) -> impl http_body::Body<Data = Bytes, Error = io::Error> + Send {
    StreamBody::new(stream.map_ok(|text| Frame::data(Bytes::from(text))))
}

async fn echoed(response: http::Response<Body>) -> Echo {
    serde_json::from_slice(&response.into_body().collect().await.unwrap().to_bytes()).unwrap()
}

#[apply(server_test)]
async fn a_request_gets_the_settings_of_the_client() {
    let service: Service = builder().auth(Auth::bearer("a")).build().unwrap().into_service();
    let request = http::Request::put("/echo?a=1").header("X-A", "1").body(String::from("é"));
    let seen = echoed(service.oneshot(request.unwrap()).await.unwrap()).await;
    assert_eq!((&*seen.method, &*seen.url, seen.body.as_deref()), ("PUT", "/echo?a=1", Some("é")));
    assert_eq!((seen.header("x-a"), seen.header("authorization")), (Some("1"), Some("Bearer a")));
}

#[apply(server_test)]
async fn it_resolves_for_any_status_and_fails_only_without_one() {
    for (status, body) in [(204, ""), (404, "gone"), (500, "oops")] {
        let url = format!("/reply?status={status}&body={body}");
        let response = api().into_service().oneshot(get(&url)).await.unwrap();
        assert_eq!(response.status(), status);
        assert_eq!(response.into_body().collect().await.unwrap().to_bytes(), body);
    }
    failure(ErrorKind::Network, api().into_service().oneshot(get("/malformed"))).await;
}

#[apply(server_test)]
async fn a_response_streams_whatever_its_type_and_closes_when_dropped() {
    let scenario = Scenario::stalled("application/json", "[1,").await;
    let service = builder().dedupe(true).build().unwrap().into_service();
    let call = || service.clone().oneshot(get(&scenario.path()));
    let (first, second) = futures_util::try_join!(call(), call()).unwrap();
    let mut body = first.into_body();
    assert_eq!(body.frame().await.unwrap().unwrap().into_data().unwrap(), "[1,");
    drop((body, second));
    scenario.is_closed(0).await;
    scenario.is_closed(1).await;
}

#[apply(server_test)]
async fn a_response_that_breaks_off_is_an_error_of_its_body() {
    let scenario = Scenario::new(json!([{ "body": "a", "hold": "end", "fail": "truncate" }])).await;
    let response = api().into_service().oneshot(get(&scenario.path())).await.unwrap();
    scenario.release().await;
    failure(ErrorKind::Network, response.into_body().collect()).await;
}

#[apply(server_test)]
async fn a_request_streams_and_its_failure_is_the_calls() {
    let put = || http::Request::put(stream_echo());
    let response = api().into_service().oneshot(put().body(frames(chunks(["a", "b"]))).unwrap());
    assert_eq!(echoed(response.await.unwrap()).await.body.unwrap(), "ab");

    let failing = put().body(frames(failing_after("a"))).unwrap();
    assert_mentions(
        &failure(ErrorKind::Usage, api().into_service().oneshot(failing)).await,
        "fire",
    );
    let short = put().header(CONTENT_LENGTH, 2).body(frames(chunks(["a"]))).unwrap();
    assert_mentions(
        &failure(ErrorKind::Usage, api().into_service().oneshot(short)).await,
        "shorter",
    );
}

#[apply(server_test)]
async fn a_body_in_memory_is_sent_again_for_a_retry_and_a_refresh() {
    let scenario = Scenario::new(json!([{ "status": 503 }, { "status": 401 }, {}])).await;
    let auth = Auth::bearer("a").refresh(|_| async { Ok(()) });
    let api = builder().auth(auth).retry(Retry::default().delay(Duration::ZERO)).build().unwrap();
    let request = http::Request::put(scenario.path()).body(Full::new(Bytes::from("a")).boxed());
    assert_eq!(api.into_service().oneshot(request.unwrap()).await.unwrap().status(), 200);
    let bodies: Vec<_> = scenario.log().await.into_iter().map(|seen| seen.body.unwrap()).collect();
    assert_eq!(bodies, ["a"; 3]);
}

#[apply(offline_test)]
async fn a_body_that_streams_is_sent_once() {
    let attempts = Recorder::new();
    let count = attempts.sink();
    let api = mock(move |_| (count(()), Response::new(503, &[], "")).1).retry(Retry::default());
    let request = http::Request::put("/").body(frames(chunks(["a"]))).unwrap();
    let response = api.build().unwrap().into_service().oneshot(request).await.unwrap();
    assert_eq!((response.status().as_u16(), attempts.count()), (503, 1));
}

#[apply(server_test)]
async fn layers_go_over_it_and_nothing_is_decoded_twice() {
    let name = HeaderName::from_static("x-layer");
    let service = ServiceBuilder::new()
        .layer(body_wrapper!())
        .layer(SetRequestHeaderLayer::overriding(name, HeaderValue::from_static("over")))
        .layer(DecompressionLayer::new())
        .service(api().into_service());
    let scenario =
        json!([{ "body": "packed", "gzip": true, "headers": { "Content-Encoding": "gzip" } }]);
    let scenario = Scenario::new(scenario).await;
    let response = service.oneshot(get(&scenario.path())).await.unwrap();
    assert_eq!(response.headers().get(CONTENT_ENCODING), None);
    assert_eq!(response.into_body().collect().await.unwrap().to_bytes(), "packed");
    assert_eq!(scenario.headers("x-layer").await, ["over"]);
}

//! tower's layers as middleware.

use far_fetch::tower::Body;
use far_fetch::{Auth, ClientBuilder, Part, Retry};
use futures_util::future::try_join_all;
use http::header::{HeaderName, HeaderValue};
use http_body_util::{BodyExt, Limited};
use tower::limit::ConcurrencyLimitLayer;
use tower::util::{MapRequestLayer, MapResponseLayer};
use tower::{BoxError, ServiceBuilder, service_fn};
use tower_http::follow_redirect::FollowRedirectLayer;
use tower_http::map_request_body::MapRequestBodyLayer;
use tower_http::set_header::{SetRequestHeaderLayer, SetResponseHeaderLayer};

use super::body_wrapper;
use crate::support::*;

const TRAIL: HeaderName = HeaderName::from_static("x-trail");

fn mark(letter: &'static str) -> SetRequestHeaderLayer<HeaderValue> {
    SetRequestHeaderLayer::appending(TRAIL, HeaderValue::from_static(letter))
}

/// It wraps the body of each response, and changes its head.
fn layered() -> ClientBuilder {
    let stamp = SetResponseHeaderLayer::overriding(TRAIL, HeaderValue::from_static("back"));
    builder().layer(ServiceBuilder::new().layer(body_wrapper!()).layer(stamp))
}

#[apply(server_test)]
async fn layers_and_middleware_run_in_the_order_given() {
    let between = |mut request: Request, next: Next| async move {
        let trail = format!("{}, b", request.headers.get("x-trail").unwrap());
        request.headers.set("x-trail", &trail)?;
        next.run(request).await
    };
    let api = builder().layer(mark("a")).middleware(between).build().unwrap();
    assert_eq!(echo(api.get("/echo").layer(mark("c"))).await.header("x-trail"), Some("a, b, c"));
}

#[apply(server_test)]
async fn every_kind_of_body_passes_as_it_was() {
    let post = || layered().build().unwrap().post("/echo");
    let seen = echo(post().data(&["é"])).await;
    assert_eq!(
        (seen.header("content-type"), seen.body.as_deref()),
        (Some("application/json"), Some(r#"["é"]"#))
    );
    let seen = echo(post().body_text("a")).await;
    assert_eq!(seen.header("content-type"), Some("text/plain;charset=UTF-8"));
    assert_eq!(echo(post().text_file("f", "a.txt", "1")).await.form(), ["f=a.txt:1"]);

    let put = || layered().build().unwrap().put(stream_echo());
    assert_eq!(echo(put().body_stream(chunks(["a", "b"]))).await.body.unwrap(), "ab");
    assert_mentions(
        &failure(ErrorKind::Usage, put().body_stream(failing_after("a"))).await,
        "fire",
    );
}

#[apply(server_test)]
async fn a_layer_may_wrap_the_body_of_a_request() {
    let limit = || MapRequestBodyLayer::new(|body: Body| Limited::new(body, 1000));
    assert_eq!(echo(api().post("/echo").data(&1).layer(limit())).await.body.unwrap(), "1");

    let post = || api().post(stream_echo()).layer(limit());
    assert_eq!(echo(post().body_stream(chunks(["a", "b"]))).await.body.unwrap(), "ab");
    let seen = echo(post().part("note", Part::text("inside"))).await;
    assert!(seen.form() == ["note=inside"] || seen.body.unwrap().contains("\r\n\r\ninside\r\n"));
    let error = failure(ErrorKind::Usage, post().body_bytes([0; 1001])).await;
    assert_mentions(&error, "length limit exceeded");
}

#[apply(server_test)]
async fn a_response_keeps_what_a_layer_cannot_see() {
    let response = layered().build().unwrap().get("/redirect").await.unwrap();
    assert_eq!(response.header("x-trail").as_deref(), Some("back"));
    assert_eq!((response.url(), response.redirected()), (format!("{}/echo", origin()), true));
    assert_eq!((&*response.status_text(), response.buffered().is_some()), ("OK", true));
    let api = layered().build().unwrap();
    assert_eq!(api.get("/reply?status=204").text().await.unwrap(), "");
    assert_eq!(api.head("/echo").await.unwrap().status(), 200);
}

#[apply(server_test)]
async fn retry_and_refresh_go_round_a_layer_and_see_the_body_of_a_failure() {
    let expired = json!({ "status": 401, "json": "expired" });
    let replies = json!([{ "fail": "malformed" }, { "status": 503 }, expired, { "status": 400, "body": "no" }]);
    let scenario = Scenario::new(replies).await;
    let auth = (Auth::bearer("a").refresh(|_| async { Ok(()) }))
        .should_refresh(|response| response.buffered().unwrap() == br#""expired""#);
    let api = layered().layer(mark("a")).auth(auth).retry(Retry::default().delay(Duration::ZERO));
    let request = api.build().unwrap().put(scenario.path()).text_file("f", "a.txt", "1");
    assert_eq!(failure(ErrorKind::Status, request).await.body_text().unwrap(), "no");
    assert_eq!(scenario.headers("x-trail").await, ["a"; 4]);
    assert!(scenario.log().await.iter().all(|seen| seen.form() == ["f=a.txt:1"]));
}

#[apply(server_test)]
async fn events_stream_through_a_layer() {
    let scenario = Scenario::stalled("text/event-stream", "data: a\n\n").await;
    let mut events = layered().build().unwrap().get(scenario.path()).events();
    assert_eq!(events.next().await.unwrap().unwrap().data, "a");
    drop(events);
    scenario.is_closed(0).await;
}

#[apply(server_test)]
async fn a_download_resumes_through_a_layer() {
    let headers = json!({ "ETag": "\"1\"", "Last-Modified": "Sat, 01 Jan 2000 00:00:00 GMT" });
    let first = json!({ "body": "01234", "suffix": "56789", "hold": "end", "fail": "truncate", "headers": headers });
    let scenario =
        Scenario::new(json!([first, { "body": "0123456789", "range": true, "headers": headers }]))
            .await;
    let request = layered().build().unwrap().get(scenario.path()).resume(true);
    let call = spawn(request.retry(Retry::default().delay(Duration::ZERO)).text());
    scenario.holds(0).await;
    pause().await;
    scenario.release().await;
    assert_eq!(call.await.unwrap(), "0123456789");
}

#[apply(server_test)]
async fn the_state_of_a_layer_is_that_of_all_its_calls() {
    let scenario = Scenario::new(json!([{ "delay": 20 }])).await;
    let api = builder().layer(ConcurrencyLimitLayer::new(1)).build().unwrap();
    try_join_all((0..4).map(|_| api.post(scenario.path()).send())).await.unwrap();
    assert!(scenario.log().await.iter().all(|seen| seen.in_flight == 1));
}

#[apply(offline_test)]
async fn a_layer_that_makes_requests_anew_cannot_carry_a_key_away() {
    let api = mock(|request| match &*request.url {
        "https://a.test/" => Response::new(302, &[("Location", "/near")], ""),
        "https://a.test/near" => Response::new(302, &[("Location", "https://b.test/")], ""),
        _ => Response::new(200, &[], request.headers.get("x-key").unwrap_or("none")),
    });
    let forget = MapRequestLayer::new(|mut request: http::Request<Body>| {
        request.extensions_mut().clear();
        request
    });
    let api = api.base_url("https://a.test").auth(Auth::header("X-Key", "a"));
    let api = api.layer(ServiceBuilder::new().layer(FollowRedirectLayer::new()).layer(forget));
    let response = api.build().unwrap().get("/").await.unwrap();
    assert_eq!(response.url(), "https://b.test/");
    assert_eq!(response.text().await.unwrap(), "none");
}

#[apply(server_test)]
async fn a_layer_may_answer_fail_or_replace_the_body() {
    let answer = |outcome: Result<&'static str, &'static str>| {
        tower::layer::layer_fn(move |_| {
            service_fn(move |_: http::Request<Body>| async move {
                outcome.map(|text| http::Response::new(String::from(text))).map_err(BoxError::from)
            })
        })
    };
    assert_eq!(api().get("/malformed").layer(answer(Ok("cached"))).text().await.unwrap(), "cached");
    let error = failure(ErrorKind::Callback, api().get("/echo").layer(answer(Err("shed")))).await;
    assert_eq!(std::error::Error::source(&error).unwrap().to_string(), "shed");

    let shout = MapResponseLayer::new(|response: http::Response<Body>| {
        response.map(|body| {
            body.map_frame(|frame| {
                frame.map_data(|data| bytes::Bytes::from(data.to_ascii_uppercase()))
            })
        })
    });
    assert_eq!(
        reply(json!({ "json": ["a"] })).layer(shout).json::<Value>().await.unwrap(),
        json!(["A"])
    );
}

#[cfg(all(feature = "send", not(target_arch = "wasm32")))]
#[apply(server_test)]
async fn a_layer_that_is_not_clone_works_behind_a_buffer_on_its_own_task() {
    let layers = ServiceBuilder::new().buffer(8).rate_limit(100, NEVER).layer(mark("a"));
    let api = builder().layer(layers).build().unwrap();
    assert_eq!(echo(api.post("/echo").data(&1)).await.header("x-trail"), Some("a"));
    failure(ErrorKind::Network, api.get("/malformed")).await;
}

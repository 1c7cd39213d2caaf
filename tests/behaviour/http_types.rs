//! Conversions with the `http` crate.

use far_fetch::{Headers, Part};
use http::header::{COOKIE, HeaderMap, HeaderName, HeaderValue};
use http::{Method, StatusCode};

use crate::support::*;

fn map(pairs: &[(&'static str, &[u8])]) -> HeaderMap {
    let header = |(name, value): &(&'static str, &[u8])| {
        (HeaderName::from_static(name), HeaderValue::from_bytes(value).unwrap())
    };
    pairs.iter().map(header).collect()
}

#[apply(server_test)]
async fn a_request_goes_out_with_the_clients_settings() {
    let api = builder().header("X-A", "client").header("X-B", "client").build().unwrap();
    let request = http::Request::put("/echo?a=1").header("X-B", "1").header("X-B", "2");
    let seen = echo(api.http_request(request.body("é").unwrap())).await;
    assert_eq!((&*seen.method, &*seen.url, seen.body.as_deref()), ("PUT", "/echo?a=1", Some("é")));
    assert_eq!((seen.header("x-a"), seen.header("x-b")), (Some("client"), Some("1, 2")));

    let without_body = http::Request::get("/echo").body([]).unwrap();
    assert_eq!(echo(api.http_request(without_body)).await.method, "GET");
    assert_eq!(echo(api.request(Method::PATCH.as_str(), "/echo")).await.method, "PATCH");
}

#[apply(server_test)]
async fn a_response_and_an_error_come_back() {
    let answer =
        json!({ "status": 201, "type": "image/png", "headers": { "X-Id": "7" }, "body": "a" });
    let response = reply(answer).await.unwrap().into_http().await.unwrap();
    assert_eq!((response.status(), &**response.body()), (StatusCode::CREATED, &b"a"[..]));
    assert_eq!(response.headers()["x-id"], "7");

    let error = failure(ErrorKind::Status, reply(json!({ "status": 410 }))).await;
    assert_eq!(error.http_status(), Some(StatusCode::GONE));
    assert_eq!(Error::new(ErrorKind::Network, "").http_status(), None);
}

fn served_in_process() -> FarFetch {
    let api = mock(|request| {
        let (head, body) = http::Request::try_from(request)?.into_parts();
        let response =
            http::Response::builder().header("X-Line", format!("{} {}", head.method, head.uri));
        let mut response = response.body(body).unwrap();
        response.headers_mut().extend(head.headers);
        response.try_into()
    });
    api.build().unwrap()
}

#[apply(offline_test)]
async fn a_transport_can_speak_only_those_types() {
    let request = served_in_process().post("/a").query(&[("b", 1)]).header("X-Name", "zoë");
    let response = request.data(&[7]).await.unwrap();
    assert_eq!(response.header("x-line").unwrap(), "POST /a?b=1");
    assert_eq!(response.header("x-name").unwrap(), "zoë");
    assert_eq!(response.json::<[u8; 1]>().await.unwrap(), [7]);
    assert_eq!(served_in_process().get("/").text().await.unwrap(), "");
}

#[apply(offline_test)]
async fn what_those_types_cannot_hold_is_refused() {
    let api = served_in_process();
    for (request, named) in [
        (api.post("/").part("a", Part::text("1")), "body"),
        (api.get("/a b"), "url"),
        (api.get("/").header("X-Bell", "\u{7}"), "X-Bell"),
    ] {
        assert_mentions(&failure(ErrorKind::Usage, request).await, named);
    }
}

#[apply(offline_test)]
async fn cookies_are_joined_by_semicolons_and_bytes_survive() {
    let given = map(&[("cookie", b"a=1"), ("cookie", b"b=2"), ("x-raw", b"\xFF")]);
    let back = HeaderMap::try_from(&Headers::try_from(&given).unwrap()).unwrap();
    assert_eq!(back[COOKIE], "a=1; b=2");
    assert_eq!(back["x-raw"].as_bytes(), b"\xFF");
}

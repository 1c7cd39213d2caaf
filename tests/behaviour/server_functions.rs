//! The client for server functions, driven as server_fn drives it. examples/rust/leptos has a real one.

use std::cell::RefCell;

use far_fetch::{Auth, ClientBuilder, ClientSource, Result, Retry, ServerFnClient};
use futures_util::{StreamExt, stream};
use http::Method;
use server_fn::client::Client;
use server_fn::request::ClientReq;
use server_fn::response::ClientRes;
use server_fn::{Bytes, ServerFnError};

use crate::support::*;

/// A timeout that is meant to fire, yet leaves a busy machine time to send the request.
const SOON: Duration = Duration::from_millis(700);

thread_local! {
    static CLIENT: RefCell<Option<Result<FarFetch>>> = const { RefCell::new(None) };
}

struct OfThisTest;

impl ClientSource for OfThisTest {
    fn client() -> Result<FarFetch> {
        CLIENT.take().unwrap()
    }
}

type Functions = ServerFnClient<OfThisTest>;
type Call = <Functions as Client<ServerFnError>>::Request;

const JSON: &str = "application/json";

async fn send(
    client: ClientBuilder,
    call: Result<Call, ServerFnError>,
) -> Result<impl ClientRes<ServerFnError>, ServerFnError> {
    CLIENT.set(Some(client.build()));
    <Functions as Client<ServerFnError>>::send(call?).await
}

async fn echoed(client: ClientBuilder, call: Result<Call, ServerFnError>) -> Echo {
    let answer = send(client, call).await.unwrap();
    serde_json::from_str(&answer.try_into_string().await.unwrap()).unwrap()
}

fn url(path: &str) -> String {
    format!("{}{path}", origin())
}

#[apply(server_test)]
async fn each_kind_of_input_is_sent_with_its_types() {
    let (url, chunks) = (url("/echo"), stream::iter(["a", "b"].map(Bytes::from)));
    for (call, expected) in [
        (Call::try_new_get(&url, "a/b", JSON, "n=%5B1%5D"), "GET /echo?n=%5B1%5D "),
        (Call::try_new_post(&url, "a/b", JSON, "é".into()), "POST /echo é"),
        (Call::try_new_put_bytes(&url, "a/b", JSON, "é".into()), "PUT /echo é"),
        (Call::try_new_post_streaming(&url, JSON, "a/b", chunks), "POST /echo ab"),
    ] {
        let seen = echoed(builder(), call).await;
        assert_eq!((seen.header("accept"), seen.header("content-type")), (Some(JSON), Some("a/b")));
        assert_eq!(format!("{} {} {}", seen.method, seen.url, seen.body.unwrap()), expected);
    }
}

#[cfg(target_arch = "wasm32")]
#[apply(server_test)]
async fn a_form_is_sent_in_either_encoding() {
    let form = web_sys::FormData::new().unwrap();
    form.append_with_str("a", "é").unwrap();
    let call = Call::try_new_post_multipart(&url("/echo"), JSON, form.clone().into());
    assert_eq!(echoed(builder(), call).await.form(), ["a=é"]);
    let urlencoded = "application/x-www-form-urlencoded";
    let call = Call::try_new_post_form_data(&url("/echo"), JSON, urlencoded, form.into());
    assert_eq!(echoed(builder(), call).await.body.unwrap(), "a=%C3%A9");
}

#[apply(offline_test)]
async fn the_path_does_not_join_the_base_url_and_gets_the_credentials() {
    let client = mock(|request| {
        Response::new(
            200,
            &[],
            format!("{} {:?}", request.url, request.headers.get("authorization")),
        )
    });
    let client = client.base_url("/api").auth(Auth::bearer("a"));
    let answer = send(client, Call::try_new_post("/api/add", JSON, JSON, "1".into())).await;
    assert_eq!(answer.unwrap().try_into_string().await.unwrap(), r#"/api/add Some("Bearer a")"#);
}

#[apply(server_test)]
async fn a_failure_is_retried_and_its_body_is_then_left_to_the_function() {
    let refusal = json!({ "status": 422, "type": "application/cbor", "body": "no" });
    let scenario = Scenario::new(json!([{ "status": 503 }, refusal])).await;
    let call = Call::try_new_req_query(&url(&scenario.path()), JSON, JSON, "", Method::GET);
    let answer = send(builder().retry(Retry::default().delay(Duration::ZERO)), call).await.unwrap();
    assert_eq!((answer.status(), scenario.count().await), (422, 2));
    assert_eq!(answer.try_into_bytes().await.unwrap(), "no");
}

#[apply(server_test)]
async fn any_other_failure_is_a_request_error() {
    let stalled = Scenario::stalled("application/cbor", "a").await;
    for (client, named) in
        [(builder().timeout(SOON), "timeout"), (builder().concurrency(0), "concurrency")]
    {
        let call = Call::try_new_post(&url(&stalled.path()), JSON, "application/cbor", "1".into());
        let error = send(client, call).await.err().unwrap();
        assert!(matches!(&error, ServerFnError::Request(text) if text.contains(named)), "{error}");
    }
}

#[apply(server_test)]
async fn streamed_output_arrives_before_its_end_and_closes_when_dropped() {
    let scenario = Scenario::stalled("text/plain", "a").await;
    let call = Call::try_new_post(&url(&scenario.path()), JSON, "text/plain", "1".into());
    let mut chunks = Box::pin(send(builder(), call).await.unwrap().try_into_stream().unwrap());
    assert_eq!(chunks.next().await, Some(Ok("a".into())));
    drop(chunks);
    scenario.is_closed(0).await;
}

#[apply(server_test)]
async fn a_functions_redirect_is_passed_on() {
    let headers = json!({ "serverfnredirect": "", "Location": "/next" });
    let scenario = Scenario::new(json!([{ "headers": headers }])).await;
    let call = Call::try_new_post(&url(&scenario.path()), JSON, JSON, "1".into());
    let answer = send(builder(), call).await.unwrap();
    assert_eq!((answer.has_redirect(), &*answer.location()), (true, "/next"));
}

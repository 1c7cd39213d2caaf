//! An error says where to look.

use std::collections::HashMap;
use std::error::Error as _;

use far_fetch::Auth;
use serde::Deserialize;

use crate::support::*;

#[derive(Debug, Deserialize)]
#[expect(dead_code, reason = "only its type is tested")]
struct Page {
    items: Vec<Item>,
}

#[derive(Debug, Deserialize)]
#[expect(dead_code, reason = "only its type is tested")]
struct Item {
    id: u32,
}

async fn undecodable(media_type: &'static str, body: &str) -> Error {
    let request = answering(200, media_type, body).get("/items?key=hunter2");
    let error = failure(ErrorKind::Decode, request.json::<Page>()).await;
    assert_mentions(&error, "GET /items");
    assert!(!error.to_string().contains("hunter2"), "{error}");
    error
}

const SECOND_ID_IS_TEXT: &str = r#"{"items":[{"id":1},{"id":"two"}]}"#;

#[cfg(any(feature = "error-path", not(target_arch = "wasm32")))]
#[apply(offline_test)]
async fn json_of_another_shape_names_the_field_however_it_is_read() {
    assert_mentions(&undecodable("application/json", SECOND_ID_IS_TEXT).await, "items[1].id");

    let request = answering(200, "application/x-ndjson", SECOND_ID_IS_TEXT).get("/items");
    let later = request.clone().await.unwrap().json::<Page>().await;
    for error in [later.unwrap_err(), request.ndjson::<Page>().next().await.unwrap().unwrap_err()] {
        assert_mentions(&error, "GET /items");
        assert_mentions(&error, "items[1].id");
    }
}

#[apply(offline_test)]
async fn an_empty_body_is_called_empty() {
    assert_mentions(&undecodable("application/json", "").await, "empty");
}

#[apply(offline_test)]
async fn a_page_in_place_of_json_is_named_by_its_type() {
    assert_mentions(&undecodable("text/html", "<!doctype html>").await, "text/html");
}

#[apply(offline_test)]
async fn a_decode_error_has_a_source_that_quotes_no_value() {
    let error = undecodable("application/json", SECOND_ID_IS_TEXT).await;
    let source = error.source().expect("no source");
    assert!(source.to_string().contains("expected u32"), "{source}");
    assert!(!format!("{source} {source:?}").contains("two"), "{source:?}");
}

/// A type that refuses every value, and quotes it.
#[derive(Debug)]
struct Picky;

impl<'de> Deserialize<'de> for Picky {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Err(serde::de::Error::custom(format!("{} will not do", String::deserialize(deserializer)?)))
    }
}

#[derive(Debug, Deserialize)]
enum Role {
    Admin,
}

#[derive(Debug, Deserialize)]
enum Nothing {}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(dead_code, reason = "only its type is tested")]
struct Account {
    role: Option<Role>,
    age: Option<u8>,
    picky: Option<Picky>,
    nothing: Option<Nothing>,
    by_token: Option<HashMap<String, Vec<Account>>>,
    by_number: Option<HashMap<u32, Account>>,
}

#[apply(offline_test)]
async fn a_decode_error_quotes_no_value_or_key_of_the_body() {
    for (body, place, words) in [
        (r#"{"role":"7777"}"#, "role", "unknown variant, expected `Admin`"),
        (r#"{"role":"`, expected 7777"}"#, "role", "unknown variant, expected `Admin`"),
        (r#"{"nothing":", expected 7777"}"#, "nothing", "invalid value"),
        (r#"{"age":7777}"#, "age", "invalid value: integer, expected u8"),
        (r#"{"age":7777.5}"#, "age", "invalid type: floating point, expected u8"),
        (r#"{"picky":"7777"}"#, "picky", "invalid value at line 1 column"),
        (r#"{"7777":1}"#, "*", "unknown field, expected one of `role`"),
        (r#"{"by_token":{"x7777":[{"age":true}]}}"#, "by_token.*[0].age", "boolean, expected u8"),
        (r#"{"by_token":{"ab":[{"age":true}]}}"#, "by_token.*[0].age", "boolean, expected u8"),
        (r#"{"by_number":{"7777":{"age":[]}}}"#, "by_number.*.age", "sequence, expected u8"),
    ] {
        let request = answering(200, "application/json", body).get("/");
        let error = failure(ErrorKind::Decode, request.json::<Account>()).await;
        assert!(!format!("{error} {error:?} {:?}", error.source()).contains("7777"), "{error}");
        assert_mentions(&error, words);
        if cfg!(any(feature = "error-path", not(target_arch = "wasm32"))) {
            assert_mentions(&error, &format!("at `{place}`"));
        }
    }
}

#[apply(server_test)]
async fn a_network_error_names_the_request_and_has_a_source() {
    for path in ["/malformed", "/truncate"] {
        let error = failure(ErrorKind::Network, api().get(path).query(&[("key", "hunter2")])).await;
        assert_mentions(&error, &format!("GET {path}"));
        let sources: Vec<_> =
            std::iter::successors(error.source(), |&cause| cause.source()).collect();
        assert!(!sources.is_empty() && !format!("{sources:?}").contains("hunter2"), "{sources:?}");
    }
}

#[apply(server_test)]
async fn only_a_browser_suggests_cors() {
    let error = failure(ErrorKind::Network, api().get("/malformed")).await;
    assert_eq!(error.to_string().contains("CORS"), cfg!(target_arch = "wasm32"), "{error}");
}

#[apply(server_test)]
async fn a_401_says_when_the_credentials_were_withheld() {
    let api = builder().auth(Auth::bearer("a")).build().unwrap();
    let refused =
        |origin| failure(ErrorKind::Status, api.get(format!("{origin}/reply?status=401")));
    assert_mentions(&refused(other_origin()).await, "origins");
    assert_eq!(refused(origin()).await.to_string(), "GET /reply failed with status 401");
}

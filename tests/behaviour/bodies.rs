//! What goes into a request's body.

use std::borrow::Cow;
use std::collections::HashMap;

use far_fetch::{Body, Bytes};
use serde::{Deserialize, Serialize};

use crate::support::*;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Account {
    id: u64,
    balance: i64,
    name: String,
    tags: Vec<String>,
}

#[apply(server_test)]
async fn typed_json_makes_a_round_trip_with_exact_64_bit_integers() {
    let (name, tags) = ("Zoë \"😀\"\n".into(), vec!["a".into()]);
    let account = Account { id: u64::MAX, balance: i64::MIN + 1, name, tags };
    let seen = echo(api().post("/echo").data(&account)).await;
    assert_eq!(seen.header("content-type"), Some("application/json"));

    let body = seen.body.unwrap();
    assert!(body.starts_with(r#"{"id":18446744073709551615,"balance":-9223372036854775807,"#));
    let answer = reply(json!({ "type": "application/json", "body": body }));
    assert_eq!(answer.json::<Account>().await.unwrap(), account);
}

#[apply(server_test)]
async fn empty_and_false_values_are_sent() {
    for data in [json!(false), json!(0), json!({}), json!([]), json!(""), json!(null)] {
        let seen = echo(api().post("/echo").data(&data)).await;
        assert_eq!(seen.body, Some(data.to_string()));
    }
}

#[apply(server_test)]
async fn a_form_is_urlencoded() {
    let seen = echo(api().post("/echo").form(&json!({ "a b": "é&=", "n": u64::MAX }))).await;
    assert_eq!(seen.header("content-type"), Some("application/x-www-form-urlencoded"));
    assert_eq!(seen.body.unwrap(), "a+b=%C3%A9%26%3D&n=18446744073709551615");
}

#[apply(server_test)]
async fn raw_bodies_go_as_they_are_in_place_of_data() {
    let request = api().put("/echo").data(&1);
    for request in [
        request.clone().body_text("naïve"),
        request.clone().body_bytes("naïve"),
        #[cfg(target_arch = "wasm32")]
        request.body(file("a.txt", "naïve")),
    ] {
        let seen = echo(request).await;
        assert_ne!(seen.header("content-type"), Some("application/json"));
        assert_eq!(seen.body.unwrap(), "naïve");
    }
}

#[apply(server_test)]
async fn a_mistake_surfaces_at_the_await_with_nothing_sent() {
    let (api, scenario) = (api(), Scenario::echoing().await);
    let post = api.post(scenario.path());
    for (request, named) in [
        (post.clone().data(&HashMap::from([((1, 2), 3)])), "data"),
        (post.clone().header("X-Note", "a\r\nX-Other: b"), "X-Note"),
        (post.clone().header("bad name", "a"), "name"),
        (post.concurrency(0), "concurrency"),
        (api.get(scenario.path()).body_text("a"), "body"),
        (api.get(scenario.path()).data(&5), "data"),
        (api.request("GET /", scenario.path()), "method"),
    ] {
        assert_mentions(&failure(ErrorKind::Usage, request).await, named);
    }
    assert_eq!(scenario.count().await, 0);
}

#[apply(server_test)]
async fn body_json_is_a_body_on_a_delete_too() {
    let seen = echo(api().delete("/echo").body_json(&json!({ "ids": [u64::MAX] }))).await;
    assert_eq!((&*seen.url, seen.header("content-type")), ("/echo", Some("application/json")));
    assert_eq!(seen.body.unwrap(), r#"{"ids":[18446744073709551615]}"#);
    assert_mentions(&failure(ErrorKind::Usage, api().get("/echo").body_json(&1)).await, "body");
}

#[apply(offline_test)]
async fn a_number_that_is_not_finite_is_refused_in_a_query_or_a_form() {
    let api = answering(200, "text/plain", "");
    for number in [f64::NAN, f64::INFINITY] {
        let fields = HashMap::from([("price", number)]);
        for request in [
            api.get("/").query(&fields),
            api.get("/").query(&[("price", [Some(number as f32)])]),
            api.get("/").data(&fields),
            api.post("/").form(&fields),
            api.post("/").data(&fields).text_file("f", "a.txt", ""),
        ] {
            failure(ErrorKind::Usage, request).await;
        }
    }
}

#[apply(server_test)]
async fn data_after_a_body_is_the_query_of_a_delete() {
    let seen = echo(api().delete("/echo").body_text("a").data(&[("id", 7)])).await;
    assert_eq!((&*seen.url, seen.body.as_deref()), ("/echo?id=7", Some("a")));
}

#[apply(server_test)]
async fn body_takes_text_and_bytes() {
    let (text, bytes) = (String::from("é"), Vec::from("é"));
    let texts: [Body; 4] =
        [text.as_str().into(), (&text).into(), Cow::from("é").into(), text.into()];
    for body in texts {
        let seen = echo(api().put("/echo").body(body)).await;
        assert_eq!(seen.body.as_deref(), Some("é"));
        assert_eq!(seen.header("content-type"), Some("text/plain;charset=UTF-8"));
    }
    let shared = Bytes::from(bytes.clone());
    for request in [
        api().put("/echo").body(&bytes[..]),
        api().put("/echo").body(b"\xC3\xA9"),
        api().put("/echo").body(shared.clone()),
        api().put("/echo").body(bytes.clone()),
        api().put("/echo").body_bytes(&bytes[..]),
        api().put("/echo").body_bytes(shared),
        api().put("/echo").body_bytes("é"),
    ] {
        let seen = echo(request).await;
        assert_eq!((seen.body.as_deref(), seen.header("content-type")), (Some("é"), None));
    }
}

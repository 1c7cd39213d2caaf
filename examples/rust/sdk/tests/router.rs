//! The SDK against an axum `Router`, with no socket. The same tests run natively and on wasm.

use std::pin::pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use axum::extract::Multipart;
use axum::http::{HeaderMap, StatusCode, Uri};
use axum::routing::{get, post};
use axum::{Json, Router};
use far_fetch::FarFetch;
use futures_util::TryStreamExt;
use playground_sdk::{Error, NewPerson, Part, Playground};
use serde_json::json;
#[cfg(not(target_arch = "wasm32"))]
use tokio::test as async_test;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as async_test;

fn sdk(router: Router) -> Playground {
    Playground::from_builder(FarFetch::builder().service(router), "https://api.test", "key")
        .unwrap()
}

#[async_test]
async fn pages_are_fetched_as_they_are_read_and_the_key_stays_at_home() {
    let fetched = Arc::new(AtomicU32::new(0));
    let count = fetched.clone();
    let page = async move |uri: Uri, headers: HeaderMap| {
        let id = count.fetch_add(1, Relaxed);
        let link = match id {
            0 => r#"</first>; rel="first", <?ids=1,2>; rel="next""#,
            1 => "<https://other.test/api/people>; rel=next",
            _ => r#"</first>; rel="first""#,
        };
        let key = headers.get("x-api-key").map_or("no key", |key| key.to_str().unwrap());
        ([("Link", link)], Json(json!([{ "id": id, "name": uri.to_string(), "knownFor": key }])))
    };
    let mut people = pin!(sdk(Router::new().route("/api/people", get(page))).people(1));
    for (pages, url, key) in [
        (1, "https://api.test/api/people?perPage=1", "key"),
        (2, "https://api.test/api/people?ids=1,2", "key"),
        (3, "https://other.test/api/people", "no key"),
    ] {
        let person = people.try_next().await.unwrap().unwrap();
        assert_eq!((fetched.load(Relaxed), &*person.name, &*person.known_for), (pages, url, key));
    }
    assert_eq!(people.try_next().await.unwrap(), None);
}

#[async_test]
async fn failures_have_types() {
    let problem = |status| async move || (status, Json(json!({ "message": "No." })));
    let router = Router::new()
        .route("/api/account", get(problem(StatusCode::UNAUTHORIZED)))
        .route("/api/people", post(problem(StatusCode::CONFLICT)))
        .route("/api/people/1", get(problem(StatusCode::NOT_FOUND)));
    let (sdk, ada) = (sdk(router), NewPerson { name: "Ada".into(), known_for: String::new() });
    assert!(matches!(sdk.account().await, Err(Error::Unauthorized)));
    assert!(matches!(sdk.add_person(&ada).await, Err(Error::Refused(why)) if why == "No."));
    assert!(matches!(sdk.person(1).await, Err(Error::NotFound(why)) if why == "No."));
    assert!(matches!(sdk.person(2).await, Err(Error::Http(error)) if error.status() == Some(404)));
}

#[async_test]
async fn a_file_is_uploaded() {
    let receive = async |mut form: Multipart| {
        let file = form.next_field().await.unwrap().unwrap();
        let name = file.file_name().unwrap().to_owned();
        Json(json!({ "files": [{ "name": name, "size": file.bytes().await.unwrap().len() }] }))
    };
    let sdk = sdk(Router::new().route("/api/uploads", post(receive)));
    let receipt = sdk.upload(Part::bytes("a,b").file_name("table.csv")).await.unwrap();
    assert_eq!(receipt.summary(), "Received table.csv (3 bytes)");
}

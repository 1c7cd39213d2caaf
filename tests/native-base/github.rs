//! octocrab, a published client that takes a tower service, against a server on loopback.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use axum::http::{HeaderMap, StatusCode, Uri};
use axum::routing::{get, post};
use axum::{Json, Router};
use far_fetch::{Auth, FarFetch, Retry};
use octocrab::{AuthState, Octocrab, OctocrabBuilder};
use serde_json::{Value, json};

use crate::serve;

/// Its first token is `old`, and a refresh makes that `new`.
async fn github(router: Router) -> Octocrab {
    let token = Arc::new(Mutex::new("token old"));
    let current = token.clone();
    let auth =
        Auth::header_with("Authorization", move || Some(current.lock().unwrap().to_string()));
    let auth = auth.refresh(move |_| {
        *token.lock().unwrap() = "token new";
        async { Ok(()) }
    });
    let retry = Retry::default().methods(["GET", "POST"]).delay(Duration::ZERO);
    let api = FarFetch::builder().base_url(serve(router).await).auth(auth).retry(retry);
    let builder = OctocrabBuilder::new_empty().with_service(api.build().unwrap().into_service());
    builder.with_auth(AuthState::None).build().unwrap()
}

fn label(name: &str) -> Value {
    json!({ "id": 1, "node_id": "", "url": "http://a.test", "name": name, "color": "", "default": false })
}

#[tokio::test]
async fn its_write_outlasts_an_outage_and_an_expired_token() {
    let seen = Arc::new(Mutex::new(Vec::new()));
    let log = seen.clone();
    let create = async move |headers: HeaderMap, Json(body): Json<Value>| {
        let (mut log, name) = (log.lock().unwrap(), body["name"].as_str().unwrap());
        log.push(format!("{} {name}", headers["authorization"].to_str().unwrap()));
        (StatusCode::from_u16([503, 401, 201][log.len() - 1]).unwrap(), Json(label(name)))
    };
    let github = github(Router::new().route("/repos/ada/notes/labels", post(create))).await;
    let made = github.issues("ada", "notes").create_label("bug", "", "").await.unwrap();
    assert_eq!(made.name, "bug");
    assert_eq!(*seen.lock().unwrap(), ["token old bug", "token old bug", "token new bug"]);
}

#[tokio::test]
async fn it_follows_pages_and_reads_a_failure_by_itself() {
    let list = async |uri: Uri, headers: HeaderMap| {
        let host = headers["host"].to_str().unwrap();
        let next = format!("<http://{host}{}?page=2>; rel=\"next\"", uri.path());
        let is_last = uri.query() == Some("page=2");
        ((!is_last).then_some([("Link", next)]), Json([label(if is_last { "b" } else { "a" })]))
    };
    let missing = async || (StatusCode::NOT_FOUND, Json(json!({ "message": "Not Found" })));
    let github =
        github(Router::new().route("/repos/ada/notes/labels", get(list)).fallback(missing)).await;

    let first = github.issues("ada", "notes").list_labels_for_repo().send().await.unwrap();
    let names: Vec<_> =
        github.all_pages(first).await.unwrap().into_iter().map(|it| it.name).collect();
    assert_eq!(names, ["a", "b"]);

    let error = github.issues("ada", "notes").get_label("none").await.unwrap_err();
    assert!(
        matches!(error, octocrab::Error::GitHub { source, .. } if source.message == "Not Found")
    );
}

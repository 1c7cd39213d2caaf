//! Identical requests in flight share one.

use far_fetch::{Auth, RequestCache};
use futures_util::future::try_join_all;

use crate::support::*;

fn deduping() -> FarFetch {
    builder().dedupe(true).build().unwrap()
}

#[apply(server_test)]
async fn a_caller_gets_the_body_that_the_first_leaves_unread() {
    let scenario = Scenario::new(json!([{ "type": "text/csv", "body": "a,b" }])).await;
    let request = deduping().get(scenario.path());
    let (_first, second) = futures_util::future::join(request.clone().send(), request.text()).await;
    assert_eq!((&*second.unwrap(), scenario.count().await), ("a,b", 1));
}

#[apply(server_test)]
async fn each_caller_gets_the_whole_body_of_one_request() {
    for media_type in ["application/json", "application/octet-stream"] {
        let scenario = Scenario::new(json!([{ "type": media_type, "body": "text" }])).await;
        let api = deduping();
        let calls = (0..5).map(|_| api.clone().get(scenario.path()).send());
        for response in try_join_all(calls).await.unwrap() {
            assert_eq!(response.text().await.unwrap(), "text");
        }
        assert_eq!(scenario.count().await, 1);

        api.get(scenario.path()).await.unwrap();
        assert_eq!(scenario.count().await, 2);
    }
}

#[apply(server_test)]
async fn requests_that_differ_or_are_unsafe_are_not_shared() {
    let (api, scenario) = (deduping(), Scenario::echoing().await);
    let get = api.get(scenario.path());
    let requests = [
        get.clone(),
        get.clone().dedupe(false),
        get.clone().query(&json!({ "a": 1 })),
        get.clone().header("X-A", "1"),
        #[cfg(target_arch = "wasm32")]
        get.clone().credentials(far_fetch::RequestCredentials::Include),
        get.clone().auth(Auth::bearer("a")),
        get.auth(Auth::bearer("b")),
        api.post(scenario.path()),
        api.post(scenario.path()),
    ];
    let responses = try_join_all(requests.map(|request| request.send())).await.unwrap();
    assert_eq!(scenario.count().await, responses.len());
}

#[apply(server_test)]
async fn a_token_that_changes_is_not_shared() {
    let scenario =
        Scenario::new(json!([{ "hold": "headers", "echo": true }, { "echo": true }])).await;
    let logins = Recorder::<&str>::new();
    let log_in = logins.sink();
    let auth = Auth::bearer_with(move || logins.seen().pop().map(String::from));
    let request = deduping().extend().auth(auth).build().unwrap().get(scenario.path());
    // Chrome's cache would make the second request wait for the first.
    let request = request.cache(RequestCache::NoStore).total_timeout(SOON * 10);

    log_in("first");
    let _first = spawn(request.clone());
    scenario.holds(0).await;
    log_in("second");
    assert_eq!(echo(request).await.header("authorization"), Some("Bearer second"));
}

#[apply(server_test)]
async fn the_request_lives_until_its_last_caller_is_dropped() {
    let scenario = Scenario::held().await;
    let request = deduping().get(scenario.path());
    let (first, second) = (spawn(request.clone()), spawn(request.clone()));
    scenario.holds(0).await;
    drop(first);
    pause().await;
    scenario.release().await;
    assert_eq!((second.await.unwrap().status(), scenario.count().await), (200, 1));

    let both = try_join_all([request.clone().send(), request.send()]);
    interrupted(both, scenario.holds(1)).await;
    scenario.is_closed(1).await;
}

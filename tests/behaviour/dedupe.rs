//! Identical requests in flight share one.

use far_fetch::Auth;
use futures_util::future::try_join_all;

use crate::support::*;

fn deduping() -> FarFetch {
    builder().dedupe(true).build().unwrap()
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

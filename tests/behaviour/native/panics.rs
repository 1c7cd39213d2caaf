//! A panic in one call's hook fails no other call.

use std::error::Error as _;
use std::panic::AssertUnwindSafe;

use far_fetch::{Auth, RequestBuilder};
use futures_util::FutureExt;
use futures_util::future::{join, join_all};

use crate::support::*;

async fn has_panicked(request: RequestBuilder) -> bool {
    AssertUnwindSafe(request.send()).catch_unwind().await.is_err()
}

/// Its first refresh panics, at once or after a wait.
fn panicking_once(waits: bool) -> FarFetch {
    let refreshes = Recorder::new();
    let counted = refreshes.clone();
    let token = move || Some(if counted.count() > 1 { "fresh" } else { "stale" }.into());
    let auth = Auth::bearer_with(token).refresh(move |_| {
        refreshes.sink()(());
        let is_first = refreshes.count() == 1;
        assert!(!is_first || waits, "the refresh panics");
        async move {
            pause().await;
            assert!(!is_first, "the refresh panics");
            Ok(())
        }
    });
    builder().auth(auth).build().unwrap()
}

#[apply(server_test)]
async fn a_refresh_that_panics_fails_only_its_waiters() {
    for (waits, waiters) in [(false, 1), (true, 3)] {
        let private = Scenario::new(json!([{ "bearer": "fresh" }])).await;
        let held = Scenario::new(json!([{ "hold": "headers" }])).await;
        let api = panicking_once(waits);
        let _open = spawn(api.get(held.path()));
        until("the open call", async || held.count().await == 1).await;

        let refused = api.extend().transport(|_| async { Response::new(401, &[], "") });
        let refused = refused.build().unwrap();
        for outcome in join_all((0..waiters).map(|_| refused.get("/").send())).await {
            let error = outcome.unwrap_err();
            assert_eq!(error.status(), Some(401));
            assert_eq!(error.source().unwrap().to_string(), "The refresh panicked");
        }
        assert_eq!(api.get(private.path()).await.unwrap().status(), 200);
    }
}

#[apply(server_test)]
async fn a_hook_that_panics_leaves_a_shared_request_to_the_others() {
    let api = builder().dedupe(true).build().unwrap();
    let scenario = Scenario::new(json!([{ "type": "text/html", "body": "a" }])).await;
    let get = api.get(scenario.path());
    let (first, second) = join(get.clone().log(|_| panic!("log")).send(), get.clone().text()).await;
    assert_eq!((first.unwrap_err().kind(), &*second.unwrap()), (ErrorKind::Callback, "a"));

    let checked = get.clone().validate_status(|_| panic!("check"));
    assert_eq!(join(has_panicked(checked), get.text()).await, (true, Ok("a".into())));
    assert_eq!(scenario.count().await, 2);
}

#[apply(offline_test)]
async fn a_hook_that_panics_again_while_its_call_unwinds_does_not_end_the_process() {
    let api = answering(200, "text/plain", "a");
    assert!(has_panicked(api.get("/").on_pending_change(|_| panic!("count"))).await);
    let broken = api.get("/").transport(|_| async { panic!("transport") });
    assert!(has_panicked(broken.log(|_| panic!("log"))).await);
    assert_eq!(api.get("/").text().await.unwrap(), "a");
}

#[cfg(feature = "tower")]
#[apply(offline_test)]
async fn a_layer_that_panics_leaves_its_call_to_nobody() {
    use far_fetch::tower::{Body, Pipeline};
    use tower::ServiceExt;

    let pipelines = Recorder::new();
    let keep = pipelines.sink();
    let layer = tower::layer::layer_fn(move |pipeline: Pipeline| {
        keep(pipeline.clone());
        tower::util::MapResponse::new(pipeline, |_| -> http::Response<Body> { panic!("layer") })
    });
    assert!(has_panicked(answering(200, "text/plain", "a").get("/").layer(layer)).await);
    let stray = pipelines.seen().remove(0).oneshot(http::Request::new(String::new()));
    assert_mentions(&failure(ErrorKind::Usage, stray).await, "belongs to no call");
}

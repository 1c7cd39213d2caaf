//! Whose refresh runs, and what it may await.

use std::error::Error as _;
use std::sync::{Arc, OnceLock};

use far_fetch::{Auth, Result};
use futures_util::future::{join, try_join_all};
use futures_util::{FutureExt, lock};

use crate::support::*;

/// Takes the tokens that start with `fresh`, and answers with the one that it got.
fn guarded(auth: Auth) -> FarFetch {
    let api = mock(|request| match request.headers.get("authorization") {
        Some(header) if header.starts_with("Bearer fresh") => Response::new(200, &[], header),
        _ => Response::new(401, &[("X-Reason", &request.url)], ""),
    });
    api.base_url("/").auth(auth).build().unwrap()
}

/// Has a stale token of `user` until `renewal` has ended.
fn renewed_after<F>(user: &'static str, renewal: impl Fn() -> F + Send + Sync + 'static) -> Auth
where
    F: Future<Output = Result<()>> + Send + 'static,
{
    let renewals = Recorder::new();
    let record = renewals.sink();
    let state = move || if renewals.count() == 0 { "stale" } else { "fresh" };
    Auth::bearer_with(move || Some(format!("{} {user}", state()))).refresh(move |_| {
        renewal().map({
            let record = record.clone();
            move |outcome| outcome.map(record)
        })
    })
}

#[apply(offline_test)]
async fn refreshes_may_await_one_shared_future() {
    let renewal = spawn(pause()).shared();
    let calls = ["a", "b"].map(|user| {
        let renewal = renewal.clone();
        spawn(guarded(renewed_after(user, move || renewal.clone().map(Ok))).get("/").text())
    });
    assert_eq!(try_join_all(calls).await.unwrap(), ["Bearer fresh a", "Bearer fresh b"]);
}

#[apply(offline_test)]
async fn refreshes_may_wait_for_one_mutex() {
    let mutex = Arc::new(lock::Mutex::new(()));
    let held = mutex.lock().await;
    let calls = ["a", "b"].map(|user| {
        let mutex = mutex.clone();
        let auth = renewed_after(user, move || mutex.clone().lock_owned().map(|_| Ok(())));
        spawn(guarded(auth).get("/").text())
    });
    pause().await;
    drop(held);
    assert_eq!(try_join_all(calls).await.unwrap(), ["Bearer fresh a", "Bearer fresh b"]);
}

#[apply(offline_test)]
async fn children_with_their_own_tokens_are_each_renewed() {
    let renewal = spawn(pause()).shared();
    let auth = |user| {
        let renewal = renewal.clone();
        renewed_after(user, move || renewal.clone().map(Ok))
    };
    let parent = guarded(auth("parent"));
    let child = parent.extend().auth(auth("child")).build().unwrap();
    let (first, second) = join(parent.get("/").text(), child.get("/").text()).await;
    assert_eq!([first.unwrap(), second.unwrap()], ["Bearer fresh parent", "Bearer fresh child"]);
}

#[apply(offline_test)]
async fn should_refresh_leaves_a_wrong_password_alone() {
    let refreshes = Recorder::new();
    let record = refreshes.sink();
    let auth = renewed_after("a", move || {
        record(());
        async { Ok(()) }
    });
    let is_expiry =
        |response: &Response| response.header("x-reason").as_deref() == Some("/expired");
    let api = guarded(auth.should_refresh(is_expiry));
    assert_eq!(failure(ErrorKind::Status, api.post("/log-in")).await.status(), Some(401));
    assert_eq!(refreshes.count(), 0);
    api.get("/expired").await.unwrap();
    assert_eq!(refreshes.count(), 1);
}

#[apply(offline_test)]
async fn the_error_of_a_refresh_is_the_source_of_the_401() {
    let auth = renewed_after("a", || async { Err(Error::new(ErrorKind::Callback, "signed out")) });
    let error = failure(ErrorKind::Status, guarded(auth).get("/")).await;
    assert_eq!((error.status(), &*error.source().unwrap().to_string()), (Some(401), "signed out"));
}

#[apply(offline_test)]
async fn a_lock_does_not_stop_a_lone_client_from_refreshing() {
    let api = guarded(renewed_after("a", || async { Ok(()) }).lock("alone"));
    assert_eq!(api.get("/").text().await.unwrap(), "Bearer fresh a");
}

#[apply(offline_test)]
async fn a_refresh_that_awaits_and_then_uses_the_outer_client_does_not_wait_for_itself() {
    let outer: &OnceLock<FarFetch> = Box::leak(Box::default());
    let renewed = Recorder::new();
    let (record, other) = (renewed.sink(), guarded(renewed_after("b", || async { Ok(()) })));
    let auth = Auth::bearer("stale").refresh_timeout(NEVER).refresh(move |_| {
        let (other, record) = (other.clone(), record.clone());
        async move {
            pause().await;
            let own = outer.get().unwrap().get("/").await;
            // Another client still has its own token renewed.
            record((own.unwrap_err().status(), other.get("/").text().await?));
            Ok(())
        }
    });
    failure(ErrorKind::Status, outer.get_or_init(|| guarded(auth)).get("/")).await;
    assert_eq!(renewed.seen(), [(Some(401), "Bearer fresh b".to_owned())]);
}

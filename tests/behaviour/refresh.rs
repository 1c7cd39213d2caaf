//! One refresh for all the calls that got a 401.

use std::sync::{Arc, Mutex};

use far_fetch::{Auth, Result};
use futures_util::future::join_all;

use crate::support::*;

/// An app whose token is stale, and a route that wants a fresh one.
struct Session {
    api: FarFetch,
    private: Scenario,
    refreshes: Recorder<()>,
}

impl Session {
    async fn new<F>(limit: Duration, renew: impl Fn(FarFetch) -> F + Send + Sync + 'static) -> Self
    where
        F: Future<Output = Result<String>> + SendOnThreads + 'static,
    {
        let token = Arc::new(Mutex::new(String::from("stale")));
        let refreshes = Recorder::new();
        let (stored, count) = (token.clone(), refreshes.sink());
        let auth =
            Auth::bearer_with(move || Some(token.lock().unwrap().clone())).refresh(move |client| {
                count(());
                let (stored, renewed) = (stored.clone(), renew(client));
                async move {
                    let renewed = renewed.await?;
                    *stored.lock().unwrap() = renewed;
                    Ok(())
                }
            });
        let api = builder().auth(auth.refresh_timeout(limit)).build().unwrap();
        let private = Scenario::new(json!([{ "bearer": "fresh", "echo": true }])).await;
        Self { api, private, refreshes }
    }

    /// Refreshes by a request that `issuer` answers.
    async fn issued_by(issuer: Scenario) -> Self {
        Self::new(NEVER, move |client| client.post(issuer.path()).json()).await
    }

    async fn fifty_calls(&self) -> Vec<Result<Echo>> {
        let post = |number| self.api.post(self.private.path()).data(&number).json();
        join_all((0..50).map(post)).await
    }

    async fn assert_all_get_their_401(&self) {
        for outcome in self.fifty_calls().await {
            assert_eq!(outcome.unwrap_err().status(), Some(401));
        }
        assert_eq!((self.refreshes.count(), self.private.count().await), (1, 50));
    }
}

async fn issuer(reply: Value) -> Scenario {
    Scenario::new(json!([reply])).await
}

#[apply(server_test)]
async fn fifty_calls_share_one_refresh_and_are_each_replayed_once() {
    let issuer = issuer(json!({ "json": "fresh" })).await;
    let session = Session::issued_by(issuer).await;
    for (number, outcome) in session.fifty_calls().await.into_iter().enumerate() {
        assert_eq!(outcome.unwrap().body, Some(number.to_string()));
    }
    assert_eq!((session.refreshes.count(), session.private.count().await), (1, 100));
    assert_eq!(issuer.headers("authorization").await, ["none"]);
}

#[apply(server_test)]
async fn a_refresh_that_fails_leaves_each_call_its_401() {
    let session = Session::new(NEVER, |_| async { Err(Error::new(ErrorKind::Callback, "no")) });
    session.await.assert_all_get_their_401().await;
}

#[apply(server_test)]
async fn a_refresh_that_gets_401_does_not_refresh_in_turn() {
    let session = Session::issued_by(issuer(json!({ "status": 401 })).await).await;
    session.assert_all_get_their_401().await;
}

#[apply(server_test)]
async fn a_refresh_needs_no_second_slot() {
    let session = Session::issued_by(issuer(json!({ "json": "fresh" })).await).await;
    let api = session.api.extend().concurrency(1).build().unwrap();
    let calls = join_all((0..3).map(|_| api.get(session.private.path()).send())).await;
    assert!(calls.iter().all(Result::is_ok), "{calls:?}");
}

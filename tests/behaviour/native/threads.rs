//! One client on many threads.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use far_fetch::{Auth, Result};
use futures_util::future::try_join_all;
use tokio::sync::Semaphore;

use crate::support::*;

const CALLS: usize = 4000;
const LIMIT: u32 = 8;

/// A client whose first token is stale. Its refresh waits for a permit from `may_refresh`.
fn client(issuer: Scenario, may_refresh: Arc<Semaphore>, attempts: &Recorder<u16>) -> FarFetch {
    let tokens = Recorder::<String>::new();
    let store = tokens.sink();
    store("stale".into());
    let auth = Auth::bearer_with(move || tokens.seen().pop()).refresh(move |client| {
        let (store, may_refresh) = (store.clone(), may_refresh.clone());
        async move {
            let _permit = may_refresh.acquire().await;
            client.post(issuer.path()).json().await.map(store)
        }
    });
    let record = attempts.sink();
    let api = builder().auth(auth.refresh_timeout(NEVER)).concurrency(LIMIT).dedupe(true);
    api.log(move |entry| record(entry.outcome.unwrap_or(0))).build().unwrap()
}

/// Each even number has a URL of its own, and the odd ones share ten.
async fn call(api: FarFetch, private: Scenario, number: usize) -> Result<()> {
    let (name, value) =
        if number.is_multiple_of(2) { ("own", number) } else { ("shared", number % 20) };
    let seen: Echo = api.get(private.path()).query(&[(name, value)]).json().await?;
    assert_eq!(seen.query_text(), format!("{name}={value}"));
    Ok(())
}

/// A deadlock fails the test, in place of hanging the run.
async fn finishing<T>(work: impl Future<Output = T>) -> T {
    tokio::time::timeout(Duration::from_secs(300), work).await.expect("deadlock")
}

#[tokio::test(flavor = "multi_thread", worker_threads = 8)]
#[ignore = "needs the test server, which `npm test` starts"]
async fn thousands_of_calls_share_one_refresh_a_queue_and_their_gets() {
    let issuer = Scenario::new(json!([{ "json": "fresh" }])).await;
    let private = Scenario::new(json!([{ "bearer": "fresh", "echo": true }])).await;
    let (may_refresh, attempts) = (Arc::new(Semaphore::new(0)), Recorder::new());
    let api = client(issuer, may_refresh.clone(), &attempts);

    let calls = (0..CALLS).map(|number| tokio::spawn(call(api.clone(), private, number)));
    let calls = try_join_all(calls.collect::<Vec<_>>());
    // The refresh then ends while some calls wait for it and others are still queued.
    until("some 401s", async || attempts.count() >= CALLS / 8).await;
    may_refresh.add_permits(1);
    for outcome in finishing(calls).await.unwrap() {
        outcome.unwrap();
    }

    assert_eq!(issuer.count().await, 1);
    let sent = private.log().await.iter().filter(|seen| seen.url.contains("shared")).count();
    assert!(sent < CALLS / 2, "{sent} requests were sent for {} alike calls", CALLS / 2);
}

#[tokio::test(flavor = "multi_thread", worker_threads = 8)]
async fn the_limit_holds_and_no_slot_is_lost_while_calls_are_dropped() {
    struct InFlight(Arc<AtomicUsize>);
    impl Drop for InFlight {
        fn drop(&mut self) {
            self.0.fetch_sub(1, SeqCst);
        }
    }
    let (in_flight, counts) = (Arc::new(AtomicUsize::new(0)), Recorder::new());
    let record = counts.sink();
    let transport = move |request: Request| {
        record(in_flight.fetch_add(1, SeqCst) + 1);
        let guard = InFlight(in_flight.clone());
        async move {
            let _guard = guard;
            if request.url.ends_with("/stall") {
                std::future::pending::<()>().await;
            }
            tokio::task::yield_now().await;
            Response::new(200, &[], "")
        }
    };
    let pending = Recorder::new();
    let api = FarFetch::builder().transport(transport).concurrency(LIMIT).dedupe(true);
    let api = api.on_pending_change(pending.sink()).build().unwrap();

    let start = |number: usize| match number % 2 {
        0 => tokio::spawn(api.post("/").send()),
        _ => tokio::spawn(api.get(format!("/{}", number % 20)).send()),
    };
    let calls: Vec<_> = (0..CALLS).map(start).collect();
    calls.iter().step_by(3).for_each(|call| call.abort());
    for (number, call) in calls.into_iter().enumerate() {
        match finishing(call).await {
            Ok(response) => assert_eq!(response.unwrap().status(), 200),
            Err(error) => assert!(error.is_cancelled() && number.is_multiple_of(3), "{error}"),
        }
    }
    assert_eq!(pending.seen().last(), Some(&0));

    let _stalled: Vec<_> = (0..=LIMIT).map(|_| tokio::spawn(api.post("/stall").send())).collect();
    until("every slot to fill", async || counts.seen().last() == Some(&(LIMIT as usize))).await;
    assert_eq!(counts.seen().into_iter().max(), Some(LIMIT as usize));
}

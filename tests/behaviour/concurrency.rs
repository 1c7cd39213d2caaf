//! The queue of a client's requests.

use far_fetch::Retry;
use futures_util::future::try_join_all;

use crate::support::*;

fn limited(limit: u32) -> FarFetch {
    builder().concurrency(limit).build().unwrap()
}

#[apply(server_test)]
async fn no_more_than_the_limit_are_in_flight() {
    let (api, scenario) = (limited(2), Scenario::held().await);
    let calls = spawn(try_join_all((0..6).map(|_| api.post(scenario.path()).send())));
    for arrived in [2, 4, 6] {
        scenario.holds(arrived - 2).await;
        scenario.holds(arrived - 1).await;
        pause().await;
        assert_eq!(scenario.count().await, arrived);
        scenario.release().await;
    }
    calls.await.unwrap();
}

#[apply(server_test)]
async fn waiters_go_in_order_and_a_dropped_one_leaves_the_queue() {
    let (api, blocker, scenario) = (limited(1), Scenario::held().await, Scenario::echoing().await);
    let first = spawn(api.get(blocker.path()));
    blocker.holds(0).await;
    let [a, b, c, d] =
        ["a", "b", "c", "d"].map(|name| spawn(api.get(scenario.path()).header("X-Name", name)));
    pause().await;
    drop((b, first));
    try_join_all([d, c, a]).await.unwrap();
    assert_eq!(scenario.headers("x-name").await, ["a", "c", "d"]);
}

#[apply(server_test)]
async fn a_backoff_holds_no_slot() {
    let (api, busy) = (limited(1), Scenario::new(json!([{ "status": 503 }])).await);
    let _waiting = spawn(api.get(busy.path()).retry(Retry::default().delay(NEVER)));
    until("the first attempt", async || busy.count().await == 1).await;
    assert_eq!(api.get("/echo").await.unwrap().status(), 200);
}

#[apply(server_test)]
async fn middleware_can_make_its_own_request_on_the_same_client() {
    let (api, scenario) = (limited(1), Scenario::echoing().await);
    let side_request = api.get(scenario.path());
    let around = move |request: Request, next: Next| {
        let side_request = side_request.clone();
        async move {
            side_request.clone().await?;
            let response = next.run(request).await;
            side_request.await?;
            response
        }
    };
    api.get(scenario.path()).middleware(around).await.unwrap();
    assert_eq!(scenario.count().await, 3);
}

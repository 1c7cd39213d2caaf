//! One limit for many clients.

use far_fetch::{RequestBuilder, SharedLimit};
use futures_util::future::try_join_all;

use crate::support::*;

#[apply(server_test)]
async fn clients_and_their_children_wait_in_one_queue() {
    let (scenario, limit) = (Scenario::held().await, SharedLimit::new(2));
    let parent = builder().shared_limit(limit.clone()).build().unwrap();
    let clients = [
        parent.extend().build(),
        parent.extend().concurrency(None).build(),
        parent.extend().concurrency(9).build(),
        builder().shared_limit(limit).build(),
    ];
    // Chromium would hold equal GETs back until the first is answered.
    let calls = spawn(try_join_all(clients.map(|api| api.unwrap().post(scenario.path()).send())));
    for (last, count) in [(1, 2), (3, 4)] {
        scenario.holds(last - 1).await;
        scenario.holds(last).await;
        pause().await;
        assert_eq!(scenario.count().await, count);
        scenario.release().await;
    }
    calls.await.unwrap();
}

#[apply(server_test)]
async fn a_request_in_its_own_clients_queue_holds_up_no_other_client() {
    let scenario = Scenario::held().await;
    let parent = builder().shared_limit(SharedLimit::new(2)).build().unwrap();
    let busy = parent.extend().concurrency(1).build().unwrap();
    let _calls = [(); 3].map(|()| spawn(busy.get(scenario.path())));
    scenario.holds(0).await;
    parent.get("/echo").await.unwrap();
    assert_eq!(scenario.count().await, 1);
}

#[apply(server_test)]
async fn a_call_can_leave_the_limit_and_a_dropped_one_frees_its_slot() {
    let scenario = Scenario::held().await;
    let api = builder().shared_limit(SharedLimit::new(1)).build().unwrap();
    let blocker = spawn(api.get(scenario.path()));
    scenario.holds(0).await;
    api.get("/echo").shared_limit(None).await.unwrap();
    drop(blocker);
    api.extend().build().unwrap().get("/echo").await.unwrap();
}

#[apply(offline_test)]
async fn a_limit_of_none_is_a_mistake() {
    let request = answering(200, "text/plain", "").get("/").shared_limit(SharedLimit::new(0));
    assert_mentions(&failure(ErrorKind::Usage, request).await, "`shared_limit` must be at least 1");
}

#[apply(server_test)]
async fn a_transport_may_send_through_a_client_with_the_same_limit() {
    let scenario = Scenario::new(json!([{ "delay": 20 }])).await;
    let api = builder().shared_limit(SharedLimit::new(1)).build().unwrap();
    let inner = api.clone();
    let child = api.extend().transport(move |request: Request| {
        let twice = [(); 2].map(|()| inner.get(&request.url));
        async move { Ok(try_join_all(twice.map(RequestBuilder::send)).await?.remove(0)) }
    });
    let child = child.build().unwrap();
    try_join_all([&child, &api, &child].map(|api| api.get(scenario.path()).send())).await.unwrap();
    let in_flight: Vec<_> = scenario.log().await.iter().map(|seen| seen.in_flight).collect();
    assert_eq!(in_flight, [1; 5]);
}

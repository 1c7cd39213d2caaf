//! Limits on the time of an attempt and of a call.

use crate::support::*;

#[apply(server_test)]
async fn a_huge_timeout_or_none_does_not_fire() {
    let tiny = Duration::from_millis(1);
    let api = builder().timeout(tiny).total_timeout(tiny).build().unwrap();
    for limit in [None, Some(Duration::from_millis(1 << 31)), Some(Duration::MAX)] {
        let request = api.get("/reply?delay=50").timeout(limit).total_timeout(limit);
        assert_eq!(request.await.unwrap().status(), 200);
    }
}

#[apply(server_test)]
async fn a_body_that_is_read_later_may_not_be_silent_for_a_timeout() {
    let limits = [
        ("`timeout`", builder().timeout(LIMIT).total_timeout(NEVER)),
        ("`total_timeout`", builder().total_timeout(LIMIT)),
        ("`total_timeout`", builder().timeout(NEVER).total_timeout(LIMIT)),
    ];
    for (option, builder) in limits {
        let scenario = Scenario::stalled("image/png", "start").await;
        let response = builder.build().unwrap().get(scenario.path()).await.unwrap();
        let reading = spawn(failure(ErrorKind::Timeout, response.bytes()));
        pause().await;
        pass_limit().await;
        assert_mentions(&reading.await, option);
        scenario.is_closed(0).await;
    }
}

#[apply(server_test)]
async fn a_body_that_keeps_coming_ends_at_the_total_timeout() {
    let dripping = reply(json!({ "type": "image/png", "body": ".", "repeat": true, "gap": 10 }));
    let response = dripping.total_timeout(Duration::from_secs(2)).send().await.unwrap();
    assert_mentions(&failure(ErrorKind::Timeout, response.text()).await, "`total_timeout`");
}

#[apply(server_test)]
async fn a_stream_may_be_silent_for_longer() {
    let scenario = Scenario::stalled("image/png", "start").await;
    let mut chunks = api()
        .get(scenario.path())
        .timeout(LIMIT)
        .total_timeout(LIMIT)
        .await
        .unwrap()
        .bytes_stream();
    assert_eq!(chunks.next().await.unwrap().unwrap(), "start");
    let next = spawn(async move { chunks.next().await });
    pause().await;
    pass_limit().await;
    scenario.release().await;
    assert!(!matches!(next.await, Some(Err(_))));
}

//! Dropping closes the connection, as the server sees it.

use crate::support::*;

#[apply(server_test)]
async fn nothing_is_sent_until_it_is_polled() {
    let scenario = Scenario::echoing().await;
    let _unpolled = (api().get(scenario.path()).send(), api().get(scenario.path()).events());
    pause().await;
    assert_eq!(scenario.count().await, 0);
}

#[apply(server_test)]
async fn dropping_a_future_closes_it_before_the_headers_and_within_the_body() {
    for scenario in [Scenario::held().await, Scenario::stalled("application/json", "[").await] {
        let request = api().post(scenario.path()).data(&1);
        // Upload progress takes another transport.
        for (index, request) in
            [request.clone(), request.on_upload_progress(drop)].iter().enumerate()
        {
            interrupted(request.clone(), scenario.holds(index)).await;
            scenario.is_closed(index).await;
        }
    }
}

#[apply(server_test)]
async fn dropping_a_response_or_its_reader_closes_it() {
    let scenario = Scenario::stalled("application/octet-stream", "a").await;
    let response = async || api().get(scenario.path()).await.unwrap();

    let unread = response().await;
    scenario.holds(0).await;
    drop(unread);
    scenario.is_closed(0).await;

    interrupted(response().await.bytes(), scenario.holds(1)).await;
    scenario.is_closed(1).await;

    let mut chunks = response().await.bytes_stream();
    chunks.next().await.unwrap().unwrap();
    drop(chunks);
    scenario.is_closed(2).await;

    drop(response().await.bytes_stream());
    scenario.is_closed(3).await;
}

#[apply(server_test)]
async fn dropping_a_stream_closes_it_for_good() {
    let events = Scenario::stalled("text/event-stream", "retry: 1\ndata: 1\n\n").await;
    api().get(events.path()).events().next().await.unwrap().unwrap();
    events.is_closed(0).await;

    let lines = Scenario::stalled("application/x-ndjson", "1\n").await;
    api().get(lines.path()).ndjson::<u8>().next().await.unwrap().unwrap();
    lines.is_closed(0).await;

    pause().await;
    assert_eq!(events.count().await, 1);
}

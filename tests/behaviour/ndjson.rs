//! Newline-delimited JSON.

use std::sync::Arc;
use std::task::{Context, Wake};

use futures_util::{StreamExt, TryStreamExt};
use serde::Deserialize;

use crate::support::*;

const TYPE: &str = "application/x-ndjson";

#[derive(Debug, Deserialize)]
struct Line {
    n: u64,
}

#[apply(server_test)]
async fn crlf_blank_lines_and_no_last_newline_are_accepted() {
    let body = "\u{FEFF}{\"n\":1}\r\n\r\n  \n{\"n\":18446744073709551615}";
    for size in [1, 1000] {
        let lines =
            reply(json!({ "type": TYPE, "body": body, "chunkSize": size })).ndjson::<Line>();
        let numbers: Vec<_> = lines.map_ok(|line| line.n).try_collect().await.unwrap();
        assert_eq!(numbers, [1, u64::MAX]);
    }
}

#[apply(server_test)]
async fn a_bad_line_gives_its_number_and_closes_the_connection() {
    let body = "{\"n\":1}\n\n{\"n\":\"two\"}\n{\"n\":3}\n";
    let scenario = Scenario::new(json!([{ "type": TYPE, "body": body, "hold": "end" }])).await;
    let mut lines = api().get(scenario.path()).ndjson::<Line>();
    assert_eq!(lines.next().await.unwrap().unwrap().n, 1);
    let error = lines.next().await.unwrap().unwrap_err();
    assert_eq!((error.kind(), error.line()), (ErrorKind::Decode, Some(3)));
    scenario.is_closed(0).await;
    assert!(lines.next().await.is_none());
}

#[apply(server_test)]
async fn many_lines_arrive_in_order() {
    let lines = api().get("/ndjson?repeat=20000&chunkSize=4099").ndjson::<Line>();
    let numbers: Vec<_> = lines.map_ok(|line| line.n).try_collect().await.unwrap();
    assert!(numbers.into_iter().eq(0..20_000));
}

/// `select_all` and its like poll with a new waker for each item.
#[apply(server_test)]
async fn a_long_stream_keeps_no_waker_of_an_earlier_read() {
    struct Unused;
    impl Wake for Unused {
        fn wake(self: Arc<Self>) {}
    }
    let mut lines = api().get("/ndjson?repeat=true&gap=5").ndjson::<Line>();
    let first = Arc::new(Unused);
    let polled = lines.poll_next_unpin(&mut Context::from_waker(&first.clone().into()));
    assert!(polled.is_pending());
    lines.next().await.unwrap().unwrap();
    assert_eq!(Arc::strong_count(&first), 1);
}

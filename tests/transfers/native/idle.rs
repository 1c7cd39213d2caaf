use std::time::Duration;

use far_fetch::{ErrorKind, FarFetch};
use serde_json::{Value, json};

use super::site::{Site, origin};

/// Each steady transfer lasts longer than this, while its gaps are a small fraction of it.
const LIMIT: Duration = Duration::from_secs(3);
const SECONDS: u64 = 4;

/// A client of the test server's endpoint that gives these replies in turn.
async fn scripted(id: &str, replies: Value) -> FarFetch {
    FarFetch::new().post(format!("{}/script/{id}", origin())).data(&replies).await.unwrap();
    FarFetch::builder().base_url(format!("{}/play/{id}", origin())).build().unwrap()
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn ends_a_silence_before_the_headers_or_in_the_body() {
    for hold in ["headers", "end"] {
        let api = scripted(hold, json!([{ "body": "half", "suffix": "rest", "hold": hold }])).await;
        let call = api.get("").idle_timeout(Duration::from_millis(200)).text();
        assert_eq!(call.await.unwrap_err().kind(), ErrorKind::Timeout);
    }
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn connects_a_silent_event_stream_again() {
    let kind = "text/event-stream";
    let silent =
        json!({ "type": kind, "body": "retry: 1\ndata: a\n\n", "chunked": true, "hold": "end" });
    let api = scripted("silent", json!([silent, { "type": kind, "body": "data: b\n\n" }])).await;
    let mut events = api.get("").idle_timeout(Duration::from_secs(1)).events();
    for expected in ["a", "b"] {
        assert_eq!(events.next().await.unwrap().unwrap().data, expected);
    }
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn spares_what_is_slow_but_steady() {
    let steadily =
        |size: u64| Site::open(json!({ "size": size, "bytesPerSecond": size / SECONDS }));
    let download = async {
        let site = steadily(3_500_000).await;
        let bytes = site.api.get("/file").idle_timeout(LIMIT).retry(None).bytes().await.unwrap();
        site.assert_is_file(&bytes).await;
    };
    let upload = async {
        // Large, since the last megabytes wait in the system's buffers, where they make no report.
        let site = steadily(48_000_000).await;
        let upload = site.api.upload("/tus", site.file().await.chunk_size(site.size));
        site.assert_arrived(&upload.idle_timeout(LIMIT).retry(None).await.unwrap()).await;
    };
    let slow_reader = async {
        let site = Site::open(json!({ "size": 3_500_000 })).await;
        let request = site.api.get("/file").idle_timeout(LIMIT).retry(None);
        let response = request.streaming().await.unwrap();
        tokio::time::sleep(Duration::from_secs(SECONDS)).await;
        assert_eq!(site.read_original(response).await, (site.size, None));
    };
    let comments = async {
        let reply = json!({
            "type": "text/event-stream",
            "body": ": alive\n",
            "repeat": SECONDS * 10,
            "gap": 100,
            "suffix": "data: at last\n\n",
        });
        let api = scripted("comments", json!([reply])).await;
        let mut events = api.get("").idle_timeout(LIMIT).reconnect(false).events();
        assert_eq!(events.next().await.unwrap().unwrap().data, "at last");
    };
    tokio::join!(download, upload, slow_reader, comments);
}

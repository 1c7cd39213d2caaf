//! The waits of a transfer that has no option set, by tokio's paused clock.

use std::future::{pending, ready};
use std::time::Duration;

use far_fetch::{Bucket, BucketOperation::*, Retry, Signed, Upload};
use tokio::time::{Instant, sleep};

use crate::support::*;

const SECOND: Duration = Duration::from_secs(1);
const PART: usize = 8 << 20;

fn unreachable() -> far_fetch::Error {
    far_fetch::Error::new(ErrorKind::Network, "Unreachable")
}

/// A tus server for ten bytes, which is away from the upload's creation until `outage` has passed.
fn tus_server(outage: Duration, tries: &Recorder<Duration>) -> FarFetch {
    let (start, record) = (Instant::now(), tries.sink());
    let serve = move |request: Request| {
        record(start.elapsed());
        match &*request.method {
            "POST" => Response::new(201, &[("Location", "/files/1")], ""),
            _ if start.elapsed() < outage => Err(unreachable()),
            "HEAD" => Response::new(204, &[("Upload-Offset", "0")], ""),
            _ => Response::new(204, &[("Upload-Offset", "10")], ""),
        }
    };
    mock(serve).base_url("https://tus.example").build().unwrap()
}

#[tokio::test(start_paused = true)]
async fn an_upload_outlasts_an_outage() {
    for outage in [20 * SECOND, 280 * SECOND] {
        tus_server(outage, &Recorder::new()).upload("/files", vec![0; 10]).await.unwrap();
    }
}

#[tokio::test(start_paused = true)]
async fn it_gives_up_after_five_minutes_of_tries_at_most_ten_seconds_apart() {
    let tries = Recorder::new();
    let api = tus_server(Duration::MAX, &tries);
    failure(ErrorKind::Network, api.upload("/files", vec![0; 10])).await;
    let times = tries.seen();
    assert!((299..=311).contains(&times.last().unwrap().as_secs()), "{times:?}");
    assert!(times.windows(2).all(|pair| (pair[1] - pair[0]).as_millis() <= 10_001), "{times:?}");
}

#[tokio::test(start_paused = true)]
async fn it_obeys_a_number_of_retries() {
    let tries = Recorder::new();
    let call = tus_server(Duration::MAX, &tries).upload("/files", vec![0; 10]);
    failure(ErrorKind::Network, call.retry(Retry::times(3))).await;
    assert_eq!(tries.count(), 5);
}

/// Sends `parts` to a bucket whose transport shows no progress. `time_of` says how long the request
/// of that index takes, if it ever ends. Gives the time at which each one began.
async fn send_parts(parts: usize, time_of: fn(usize) -> Option<Duration>) -> Vec<u64> {
    let (starts, start) = (Recorder::new(), Instant::now());
    let (record, seen) = (starts.sink(), starts.clone());
    let transport = move |_: Request| {
        let time = time_of(seen.count());
        record(start.elapsed().as_secs());
        async move {
            match time {
                Some(time) => sleep(time).await,
                None => pending().await,
            }
            Response::new(200, &[("ETag", "\"opaque\"")], "")
        }
    };
    let bucket = Bucket::new(|request| {
        ready(Ok(match request.operation {
            UploadPart | PutObject => Signed::url("https://bucket.example/part"),
            _ => Signed::result("id"),
        }))
    });
    let api = FarFetch::builder().transport(transport).build().unwrap();
    api.upload(bucket, Upload::bytes(vec![0; parts * PART])).await.unwrap();
    starts.seen()
}

#[tokio::test(start_paused = true)]
async fn parts_that_share_one_megabit_a_second_are_sent_once() {
    assert_eq!(send_parts(1, |_| Some(68 * SECOND)).await, [0]);
    assert_eq!(send_parts(4, |_| Some(4 * 68 * SECOND)).await, [0; 4]);
}

#[tokio::test(start_paused = true)]
async fn a_slower_link_gets_longer_each_time() {
    assert_eq!(send_parts(1, |_| Some(250 * SECOND)).await.len(), 3);
}

#[tokio::test(start_paused = true)]
async fn a_silent_part_is_sent_again_after_a_minute_once_the_link_is_known() {
    let starts = send_parts(8, |index| (!(4..8).contains(&index)).then_some(SECOND)).await;
    assert_eq!(starts, [0, 0, 0, 0, 1, 1, 1, 1, 61, 61, 61, 61]);
}

//! The memory that a body takes on a server. These tests have a process to themselves, and read the
//! kernel's record of its peak. `npm run test:large-transfers` runs the one of 2 GiB.

#![cfg(all(feature = "native", feature = "send", target_os = "linux"))]

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use axum::Router;
use axum::body::Body;
use axum::http::StatusCode;
use axum::routing::put;
use far_fetch::{FarFetch, Part, RequestBuilder, Retry};
use futures_util::TryStreamExt;
use tokio::net::TcpListener;
use tokio::sync::Mutex;

const MIB: u64 = 1 << 20;

static ONE_AT_A_TIME: Mutex<()> = Mutex::const_new(());

async fn count(body: Body) -> u64 {
    let add = async |sum, chunk: bytes::Bytes| Ok(sum + chunk.len() as u64);
    body.into_data_stream().try_fold(0, add).await.unwrap()
}

/// A request that meets a 503 and then a 307, and whose answer is the size of its body.
async fn troubled_request() -> RequestBuilder {
    let attempts = Arc::new(AtomicU64::new(0));
    let first = async move |body| {
        count(body).await;
        let status = if attempts.fetch_add(1, Relaxed) == 0 { 503 } else { 307 };
        (StatusCode::from_u16(status).unwrap(), [("Location", "/moved")])
    };
    let moved = async |body| count(body).await.to_string();
    let router = Router::new().route("/", put(first)).route("/moved", put(moved));
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    tokio::spawn(axum::serve(listener, router).into_future());
    FarFetch::new().put(url).retry(Retry::default().delay(Duration::ZERO))
}

/// In MiB, with the server's share.
async fn peak_of(
    title: &str,
    size: u64,
    attach: impl FnOnce(RequestBuilder) -> RequestBuilder,
) -> u64 {
    std::fs::write("/proc/self/clear_refs", "5").expect("the peak should start anew");
    let reported = Arc::new(AtomicU64::new(0));
    let last = reported.clone();
    let request =
        troubled_request().await.on_upload_progress(move |it| last.store(it.loaded, Relaxed));
    let received: u64 = attach(request).json().await.unwrap();
    assert!((size..size + 1000).contains(&received));
    assert_eq!(reported.load(Relaxed), received);

    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    let peak = peak.trim_end_matches("kB").trim().parse::<u64>().unwrap().div_ceil(1024);
    println!("{title} of {} MiB: a peak of {peak} MiB", size / MIB);
    peak
}

async fn assert_a_path_takes_little(size: u64) {
    let _turn = ONE_AT_A_TIME.lock().await;
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(size).unwrap();
    assert!(peak_of("body_path", size, |request| request.body_path(file.path())).await < 30);
    let part = Part::path(file.path());
    assert!(peak_of("Part::path", size, |request| request.part("f", part)).await < 30);
}

#[tokio::test]
async fn a_path_of_200_mib_takes_under_30() {
    assert_a_path_takes_little(200 * MIB).await;
}

#[tokio::test]
#[ignore = "sends 12 GiB"]
async fn a_path_of_2_gib_takes_under_30_mib() {
    assert_a_path_takes_little(2048 * MIB).await;
}

#[tokio::test]
async fn bytes_are_not_copied() {
    let (_turn, size) = (ONE_AT_A_TIME.lock().await, 100 * MIB);
    let bytes = bytes::Bytes::from(vec![1; size as usize]);
    assert!(peak_of("body", size, |request| request.body(bytes.clone())).await < 130);
    assert!(peak_of("body_bytes", size, |request| request.body_bytes(bytes.clone())).await < 130);
    let part = Part::bytes(bytes.clone());
    assert!(peak_of("Part::bytes", size, |request| request.part("f", part)).await < 130);
}

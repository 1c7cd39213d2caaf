use std::sync::{Arc, Mutex};
use std::time::Duration;

use far_fetch::{ErrorKind, Upload};
use serde_json::json;

use super::cases::cases;
use super::site::{Reports, Site, origin};

const SIZE: u64 = 3_500_000;

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn arrive_intact_through_each_fault() {
    for case in cases("finishingUploads").await {
        let site = Site::open(case.plan.clone()).await;
        let reports = Reports::default();
        let upload = site.api.upload("/tus", site.file().await.chunk_size(case.chunk_size));
        let upload = upload.idle_timeout(case.idle_timeout()).on_upload_progress(reports.hook());

        let report = site.assert_arrived(&upload.await.unwrap()).await;
        assert_eq!(report.uploads.len(), case.created.unwrap_or(1));
        assert!(case.sees.is_none_or(|status| report.traffic.count(status) > 0));
        if case.created.is_none() {
            reports.assert_rose_to(site.size);
        }
        site.close().await;
    }
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn fail_clearly_on_each_bad_server() {
    for case in cases("failingUploads").await {
        let site = Site::open(case.plan).await;
        let file = site.file().await.chunk_size(case.chunk_size);
        let error = site.api.upload("/tus", file).await.unwrap_err();

        assert_eq!(error.kind().as_str(), case.kind, "{error}");
        assert!(case.status.is_none_or(|status| error.status() == Some(status)), "{error}");
        assert!(case.names.iter().all(|name| error.to_string().contains(name)), "{error}");
        assert!(site.traffic().await.requests.len() < 40);
        site.close().await;
    }
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn send_little_twice_of_200_mb_with_20_cuts() {
    let site =
        Site::open(json!({ "size": 200_000_000, "cuts": { "count": 20, "seed": 20 } })).await;
    let response = site.api.upload("/tus", site.file().await).await.unwrap();
    let sent = site.assert_arrived(&response).await.traffic.bytes;
    assert!(sent <= site.size / 10 * 12, "{sent} bytes were sent");
    site.close().await;
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn take_their_name_from_the_path() {
    let site = Site::open(json!({ "size": 1000 })).await;
    let name = "Grüße, 世界 🌍.bin";
    let file = Upload::path(site.save(name).await).metadata("album", "é, è");
    let report = site.assert_arrived(&site.api.upload("/tus", file).await.unwrap()).await;
    assert_eq!(report.uploads[0].metadata, json!({ "filename": name, "album": "é, è" }));
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn take_bytes() {
    let site = Site::open(json!({ "size": SIZE, "cuts": { "count": 4, "seed": 7 } })).await;
    let bytes = std::fs::read(site.save("source").await).unwrap();
    let upload = site.api.upload("/tus", Upload::bytes(bytes).chunk_size(1_000_000));
    site.assert_arrived(&upload.await.unwrap()).await;
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn pause_when_dropped_and_go_on_from_their_url() {
    let stall = json!({ "at": 1_700_000, "ending": "stall" });
    let site = Site::open(json!({ "size": SIZE, "faults": [stall] })).await;
    let told = Arc::new(Mutex::new(String::new()));
    let stored = told.clone();
    let file = site.file().await.on_upload_url(move |url| *stored.lock().unwrap() = url.into());
    let stalled = async {
        while site.traffic().await.faults_left > 0 {
            tokio::time::sleep(Duration::from_millis(5)).await;
        }
    };
    tokio::select! {
        _ = site.api.upload("/tus", file.chunk_size(1_000_000)).send() => panic!("it did not stall"),
        () = stalled => {}
    }
    let url = told.lock().unwrap().clone();

    let other_file = Upload::bytes(vec![0; SIZE as usize]).upload_url(&url);
    let other = site.api.upload("/tus", other_file).await.unwrap();
    assert_ne!(other.upload_url(), Some(&*url));
    site.api.cancel_upload(other.upload_url().unwrap()).await.unwrap();

    let response = site.api.upload("/tus", site.file().await.upload_url(&url)).await.unwrap();
    let report = site.assert_arrived(&response).await;
    assert_eq!(report.uploads.len(), 1);
    assert!(report.traffic.bytes < 2 * SIZE + 1_000_000);

    for status in [204, 404] {
        assert_eq!(site.api.cancel_upload(&url).await.unwrap().status(), status);
    }
    assert!(site.report().await.uploads.is_empty());
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn go_on_above_4_gib_in_a_sparse_file() {
    let hole = (1_u64 << 32) + 12_345;
    let cut = json!({ "at": hole + 1_700_000, "ending": "cut" });
    let site = Site::open(json!({ "size": hole + SIZE, "hole": hole, "faults": [cut] })).await;
    let path: String = site.ask("begin-upload", json!({})).await;
    let reports = Reports::default();
    let file = site.file().await.upload_url(origin() + &path).chunk_size(1_000_000);
    let response = site.api.upload("/tus", file).on_upload_progress(reports.hook()).await.unwrap();
    site.assert_arrived(&response).await;
    reports.assert_rose_to(site.size);
    site.close().await;
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn refuse_what_cannot_be_sent() {
    let site = Site::open(json!({ "size": 1 })).await;
    let path = site.save("source").await;
    for (upload, culprit) in [
        (Upload::path(path.with_file_name("missing")), "missing"),
        (Upload::path(path.with_file_name("uploads")), "uploads"),
        (Upload::path(&path).chunk_size(0), "chunk"),
        (Upload::path(&path).metadata("a b", "c"), "metadata"),
    ] {
        let error = site.api.upload("/tus", upload).await.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Usage, "{error}");
        assert!(error.to_string().contains(culprit), "{error}");
    }
    assert!(site.traffic().await.requests.is_empty());
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn stop_if_the_file_changes_on_the_way() {
    let site = Site::open(json!({ "size": SIZE })).await;
    let path = site.save("source").await;
    let file = Upload::path(path.clone()).on_upload_url(move |_| {
        std::fs::write(&path, vec![0; SIZE as usize + 1]).unwrap();
    });
    let error = site.api.upload("/tus", file).await.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Usage, "{error}");
    assert!(error.to_string().contains("changed"), "{error}");
}

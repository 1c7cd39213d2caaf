use serde_json::json;

use super::cases::cases;
use super::site::{Reports, Site};

async fn assert_continued(site: &Site) {
    let traffic = site.traffic().await;
    assert_eq!((traffic.count(200), traffic.faults_left), (1, 0));
    assert!(traffic.count(206) > 0);
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn continue_or_start_again() {
    for case in cases("downloads").await {
        let site = Site::open(case.plan.clone()).await;
        let reports = Reports::default();
        let request = site.api.get("/file").resume(true).idle_timeout(case.idle_timeout());
        let bytes = request.on_download_progress(reports.hook()).bytes().await.unwrap();

        site.assert_is_file(&bytes).await;
        if case.continues {
            assert_continued(&site).await;
            reports.assert_rose_to(site.size);
        }
        site.close().await;
    }
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn continue_or_fail_as_streams() {
    for case in cases("downloads").await {
        let site = Site::open(case.plan.clone()).await;
        let request = site.api.get("/file").resume(true).idle_timeout(case.idle_timeout());
        let (length, failure) = site.read_original(request.streaming().await.unwrap()).await;

        if case.continues {
            assert_eq!((length, failure), (site.size, None));
            assert_continued(&site).await;
        } else {
            assert!(failure.is_some(), "no failure after {length} bytes");
        }
        site.close().await;
    }
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn send_little_twice_of_200_mb_with_20_cuts() {
    let site =
        Site::open(json!({ "size": 200_000_000, "cuts": { "count": 20, "seed": 20 } })).await;
    let response = site.api.get("/file").resume(true).streaming().await.unwrap();
    assert_eq!(site.read_original(response).await, (site.size, None));
    assert_continued(&site).await;
    let sent = site.traffic().await.bytes;
    assert!(sent <= site.size / 10 * 12, "{sent} bytes were sent");
    site.close().await;
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn continue_from_a_range_of_the_caller() {
    for case in cases("ownRanges").await {
        for is_stream in [false, true] {
            let (site, reports) = (Site::open(case.plan.clone()).await, Reports::default());
            let mut request = site.api.get("/file").resume(true);
            for (name, value) in &case.headers {
                request = request.header(name, value);
            }
            request = request.on_download_progress(reports.hook());
            let response = if is_stream { request.streaming() } else { request }.await.unwrap();
            let (status, bytes) = (response.status(), response.bytes().await);
            if is_stream && !case.continues {
                assert!(bytes.is_err());
                continue;
            }

            assert_eq!(Some(status), case.status);
            std::fs::write(site.folder.join("download"), bytes.unwrap()).unwrap();
            let range = json!({ "from": case.from, "to": case.to });
            let expected: String = site.ask("hash-current", range).await;
            assert_eq!(site.hash_of_download().await, expected);
            if case.continues {
                reports.assert_rose_to(case.to - case.from);
            }
            site.close().await;
        }
    }
}

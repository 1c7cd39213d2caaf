//! `download_to` within one process.

use std::error::Error as _;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, io};

use far_fetch::{Error, ErrorKind, FarFetch};
use serde_json::{Value, json};

use super::cases::cases;
use super::site::{Reports, Site};

const SIZE: u64 = 3_500_000;
const HALF_WAY: u64 = 1_700_000;

/// The files of a site's download.
pub struct Files {
    pub whole: PathBuf,
    pub partial: PathBuf,
    pub validator: PathBuf,
}

impl Files {
    pub fn of(site: &Site) -> Self {
        let [whole, partial, validator] =
            ["", ".part", ".part.json"].map(|end| site.folder.join(format!("download{end}")));
        Self { whole, partial, validator }
    }

    pub async fn wait_for_length(&self, length: u64) {
        let waiting = async {
            while !fs::metadata(&self.partial).is_ok_and(|found| found.len() == length) {
                tokio::time::sleep(Duration::from_millis(5)).await;
            }
        };
        tokio::time::timeout(Duration::from_secs(300), waiting).await.expect("it never got there");
    }

    /// Asserts that the newest version has the path, and that nothing else is left.
    pub async fn assert_whole(&self, site: &Site) {
        assert_eq!(site.hash_of_download().await, site.report().await.sha256);
        assert!(!self.partial.exists() && !self.validator.exists());
    }

    fn contents(&self) -> [Option<Vec<u8>>; 3] {
        [&self.whole, &self.partial, &self.validator].map(|path| fs::read(path).ok())
    }
}

/// A site whose download of `url` was dropped half way.
async fn paused(mut plan: Value, url: &str) -> (Site, Files) {
    plan["size"] = json!(SIZE);
    plan["faults"] = json!([{ "at": HALF_WAY, "ending": "stall" }]);
    let site = Site::open(plan).await;
    let files = Files::of(&site);
    tokio::select! {
        outcome = site.api.get(url).download_to(&files.whole) => panic!("{outcome:?}"),
        () = files.wait_for_length(HALF_WAY) => {}
    }
    assert!(!files.whole.exists());
    (site, files)
}

/// Finishes the download, and gives the statuses of the answers that it took.
async fn finish(site: &Site, files: &Files, url: &str) -> Vec<u16> {
    let before = site.traffic().await.requests.len();
    site.api.get(url).download_to(&files.whole).await.unwrap();
    files.assert_whole(site).await;
    site.traffic().await.requests[before..].iter().filter_map(|request| request.status).collect()
}

fn assert_unwritable(error: &Error, path: &Path, cause: io::ErrorKind) {
    assert_eq!(error.kind(), ErrorKind::Usage);
    assert!(error.to_string().contains(path.to_str().unwrap()), "{error}");
    assert_eq!(error.source().unwrap().downcast_ref::<io::Error>().unwrap().kind(), cause);
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn continues_or_starts_again() {
    for case in cases("downloads").await {
        let site = Site::open(case.plan.clone()).await;
        let (files, reports) = (Files::of(&site), Reports::default());
        let request = site.api.get("/file").idle_timeout(case.idle_timeout());
        request.on_download_progress(reports.hook()).download_to(&files.whole).await.unwrap();

        files.assert_whole(&site).await;
        let traffic = site.traffic().await;
        assert_eq!(traffic.faults_left, 0);
        if case.continues {
            assert_eq!(traffic.count(200), 1);
            reports.assert_rose_to(site.size);
        }
        site.close().await;
    }
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn goes_on_after_a_drop_with_the_progress_of_the_whole_file() {
    let (site, files) = paused(json!({}), "/file").await;
    fs::write(&files.whole, "an older file").unwrap();
    let reports = Reports::default();
    let report = reports.hook();
    let request = site.api.get("/file").on_download_progress(move |progress| {
        assert!(progress.loaded >= HALF_WAY && progress.total == Some(SIZE));
        report(progress);
    });
    let response = request.max_response_size(1000).download_to(&files.whole).await.unwrap();
    assert_eq!((response.status(), response.header("ETag").unwrap()), (206, "\"v0\"".into()));
    files.assert_whole(&site).await;
    reports.assert_rose_to(SIZE);
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn goes_on_at_a_url_that_is_signed_anew_and_stores_none_of_it() {
    let (site, files) = paused(json!({}), "/file?key=private&Expires=1&Signature=secret").await;
    let stored = fs::read_to_string(&files.validator).unwrap();
    assert!(!stored.contains("private") && !stored.contains("secret"), "{stored}");
    assert_eq!(finish(&site, &files, "/file?key=private&Expires=2&Signature=new").await, [206]);
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn starts_again_at_another_url_with_the_same_etag() {
    let (site, files) = paused(json!({}), "/file?id=1").await;
    assert_eq!(finish(&site, &files, "/file?id=2").await, [206, 200]);
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn starts_again_if_the_file_has_changed_meanwhile() {
    for (size, first_status) in [(SIZE, 206), (1000, 416), (0, 416)] {
        let (site, files) = paused(json!({ "changedSize": size }), "/file").await;
        site.ask::<()>("act", json!({ "action": "change-file" })).await;
        assert_eq!(finish(&site, &files, "/file").await, [first_status, 200]);
    }
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn starts_again_if_its_validator_is_damaged_or_missing() {
    let damages: [fn(String) -> Option<String>; 6] = [
        |_| None,
        |_| Some(String::new()),
        |stored| Some(stored[..stored.len() / 2].into()),
        |stored| Some(stored.replace("\"version\":1", "\"version\":2")),
        |stored| Some(stored.replace(r#""\"v0\"""#, "null")),
        |stored| Some(stored.replace("length", "lenghh")),
    ];
    for damage in damages {
        let (site, files) = paused(json!({}), "/file").await;
        match damage(fs::read_to_string(&files.validator).unwrap()) {
            Some(damaged) => fs::write(&files.validator, damaged).unwrap(),
            None => fs::remove_file(&files.validator).unwrap(),
        }
        assert_eq!(finish(&site, &files, "/file").await, [200]);
    }
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn starts_again_if_the_partial_file_ends_in_zeros_or_is_too_long() {
    for (length, statuses) in [(HALF_WAY + 4096, &[206, 200][..]), (SIZE + 1, &[200]), (0, &[200])]
    {
        let (site, files) = paused(json!({}), "/file").await;
        fs::File::options().write(true).open(&files.partial).unwrap().set_len(length).unwrap();
        assert_eq!(finish(&site, &files, "/file").await, statuses);
    }
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn does_not_fetch_a_partial_file_again_that_is_whole() {
    let (site, files) = paused(json!({}), "/file").await;
    fs::copy(site.save("source").await, &files.partial).unwrap();
    assert_eq!(finish(&site, &files, "/file").await, [206]);
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn keeps_nothing_that_could_not_be_continued() {
    for validator in ["none", "weak-etag"] {
        let faults = json!([{ "at": HALF_WAY, "ending": "cut" }]);
        let plan = json!({ "size": SIZE, "faults": faults, "file": { "validator": validator } });
        let site = Site::open(plan).await;
        let files = Files::of(&site);
        let error = site.api.get("/file").retry(None).download_to(&files.whole).await.unwrap_err();
        assert_eq!((error.kind(), files.contents()), (ErrorKind::Network, [None, None, None]));
    }
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn an_answer_that_is_no_file_touches_nothing() {
    for status in [202, 204, 304, 403, 404, 416, 503] {
        let rules = json!([{ "method": "GET", "skip": 1, "reply": { "status": status } }]);
        let (site, files) = paused(json!({ "rules": rules }), "/file").await;
        fs::write(&files.whole, "an older file").unwrap();
        let before = files.contents();
        let request = site.api.get("/file").validate_status(|status| status < 500);
        let error = request.download_to(&files.whole).await.unwrap_err();
        assert_eq!((error.kind(), error.status()), (ErrorKind::Status, Some(status)));
        assert!(files.contents() == before);
    }
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn a_first_failure_leaves_no_file() {
    let reply = json!({ "status": 404, "body": "No such film" });
    let site =
        Site::open(json!({ "size": 1, "rules": [{ "method": "GET", "reply": reply }] })).await;
    let files = Files::of(&site);
    let error = site.api.get("/file").download_to(&files.whole).await.unwrap_err();
    assert_eq!(error.body_bytes().unwrap(), b"No such film");
    assert_eq!(files.contents(), [None, None, None]);
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn saves_an_empty_file() {
    let site = Site::open(json!({ "size": 0 })).await;
    assert_eq!(finish(&site, &Files::of(&site), "/file").await, [200]);
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn gives_up_on_a_file_that_never_comes_whole() {
    for (action, file) in [
        (None, json!({})),
        (None, json!({ "ranges": "ignored" })),
        (None, json!({ "validator": "none" })),
        (Some("change-file"), json!({})),
    ] {
        let faults = json!([{ "at": 100_000, "action": action, "ending": "cut", "always": true }]);
        let site = Site::open(json!({ "size": SIZE, "faults": faults, "file": file })).await;
        let files = Files::of(&site);
        let error = site.api.get("/file").download_to(&files.whole).await.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Network);
        assert!(!files.whole.exists() && site.traffic().await.requests.len() < 20);
    }
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn refuses_a_mistake_before_it_sends() {
    let site = Site::open(json!({ "size": 1 })).await;
    for (path, cause) in [
        (site.folder.join("missing/download"), io::ErrorKind::NotFound),
        (site.folder.clone(), io::ErrorKind::IsADirectory),
        (PathBuf::new(), io::ErrorKind::InvalidInput),
    ] {
        let error = site.api.get("/file").download_to(&path).await.unwrap_err();
        assert_unwritable(&error, &path, cause);
    }
    for (request, name) in [
        (site.api.post("/file"), "GET"),
        (site.api.get("/file").header("Range", "bytes=1-"), "Range"),
    ] {
        let error = request.download_to(Files::of(&site).whole).await.unwrap_err();
        assert!(error.kind() == ErrorKind::Usage && error.to_string().contains(name), "{error}");
    }
    assert!(site.traffic().await.requests.is_empty());
}

#[cfg(unix)]
#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn writes_through_no_link_and_replaces_no_special_file() {
    let site = Site::open(json!({ "size": 1 })).await;
    let (files, other) = (Files::of(&site), site.folder.join("other"));
    fs::write(&other, "precious").unwrap();
    let assert_refused = async || {
        let error = site.api.get("/file").download_to(&files.whole).await.unwrap_err();
        assert_unwritable(&error, &files.whole, io::ErrorKind::InvalidInput);
    };
    for link in [&files.partial, &files.validator] {
        std::os::unix::fs::symlink(&other, link).unwrap();
        assert_refused().await;
        fs::remove_file(link).unwrap();
    }
    assert_eq!(fs::read(&other).unwrap(), b"precious");
    let _socket = std::os::unix::net::UnixListener::bind(&files.whole).unwrap();
    assert_refused().await;
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn does_not_give_the_path_a_partial_file_that_has_replaced_its_own() {
    let site = Site::open(json!({ "size": SIZE })).await;
    let (files, partial) = (Files::of(&site), Files::of(&site).partial);
    let request = site.api.get("/file").on_download_progress(move |_| {
        fs::remove_file(&partial).unwrap();
        fs::write(&partial, "another program's").unwrap();
    });
    let error = request.download_to(&files.whole).await.unwrap_err();
    assert_unwritable(&error, &files.whole, io::ErrorKind::Other);
    assert!(!files.whole.exists());
}

#[tokio::test]
#[ignore = "needs the transfer servers"]
async fn calls_that_race_for_one_path_only_ever_give_it_a_whole_file() {
    let sites = [
        Site::open(json!({ "size": 300_000 })).await,
        Site::open(json!({ "size": 200_000 })).await,
    ];
    sites[1].ask::<()>("act", json!({ "action": "change-file" })).await;
    let mut versions = Vec::new();
    for site in &sites {
        versions.push(site.api.get("/file").bytes().await.unwrap());
    }
    let (path, versions) = (&Files::of(&sites[0]).whole, &versions);
    let calls = sites.iter().cycle().take(20).map(|site| async move {
        match FarFetch::new().get(format!("{}/file", site.url)).download_to(path).await {
            Ok(_) => assert!(versions.contains(&fs::read(path).unwrap())),
            Err(error) => assert_unwritable(&error, path, io::ErrorKind::ResourceBusy),
        }
    });
    futures_util::future::join_all(calls).await;
    assert!(versions.contains(&fs::read(path).unwrap()));
}

//! What `download_to` stores, and how long it waits by tokio's paused clock. tests/transfers has the
//! rest, on a real link.

use std::fs;
use std::time::Duration;

use futures_util::{StreamExt, stream};
use tempfile::{TempDir, tempdir};
use tokio::time::Instant;

use crate::support::*;

const URL: &str = "https://files.example/film?id=7&Expires=1&Signature=secret";
const DATE: &str = "Wed, 01 Jan 2020 00:00:00 GMT";

/// Files of this form are on users' disks, so every later release must read it.
const VERSION_1: &str = concat!(
    r#"{"version":1,"url":"355c078622450444638c3f59043c105e","#,
    r#""resource":"355c078622450444638c3f59043c105e","etag":"\"a\"","#,
    r#""last_modified":"Wed, 01 Jan 2020 00:00:00 GMT","length":1000}"#,
);

fn half_downloaded() -> TempDir {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("film.part"), [1; 500]).unwrap();
    fs::write(folder.path().join("film.part.json"), VERSION_1).unwrap();
    folder
}

/// A server that is away until `outage` has passed, and then sends the rest of that download.
fn server_of_the_rest(outage: Duration) -> FarFetch {
    let start = Instant::now();
    let serve = move |request: Request| {
        if start.elapsed() < outage {
            return Err(far_fetch::Error::new(ErrorKind::Network, "Unreachable"));
        }
        assert_eq!(request.headers.get("Range"), Some("bytes=244-"));
        Response::new(206, &[("ETag", "\"a\""), ("Content-Range", "bytes 244-999/1000")], [1; 756])
    };
    mock(serve).build().unwrap()
}

#[tokio::test]
async fn it_stores_version_1() {
    let headers = [("ETag", "\"a\""), ("Last-Modified", DATE), ("Content-Length", "1000")];
    let api = mock(move |_| Response::new(200, &headers, [1; 500])).build().unwrap();
    let folder = tempdir().unwrap();
    let path = folder.path().join("film");
    failure(ErrorKind::Network, api.get(URL).retry(None).download_to(path)).await;
    assert_eq!(fs::read_to_string(folder.path().join("film.part.json")).unwrap(), VERSION_1);
}

#[tokio::test(start_paused = true)]
async fn it_continues_version_1_and_is_patient_from_the_start() {
    let folder = half_downloaded();
    let path = folder.path().join("film");
    let saving = server_of_the_rest(Duration::from_secs(280)).get(URL).download_to(&path);
    #[cfg(feature = "send")]
    let saving = async { tokio::spawn(saving).await.unwrap() };
    saving.await.unwrap();
    assert_eq!(fs::read(path).unwrap(), [1; 1000]);
}

#[tokio::test(start_paused = true)]
async fn a_url_that_has_never_answered_fails_at_once() {
    for (folder, url) in [(tempdir().unwrap(), URL), (half_downloaded(), "https://typo.example")] {
        let request = server_of_the_rest(Duration::from_secs(20)).get(url);
        failure(ErrorKind::Network, request.download_to(folder.path().join("film"))).await;
    }
}

#[tokio::test(start_paused = true)]
async fn a_range_of_the_caller_is_patient_from_the_start() {
    let request = server_of_the_rest(Duration::from_secs(280)).get(URL).resume(true);
    assert_eq!(request.header("Range", "bytes=244-").bytes().await.unwrap(), [1; 756]);
}

#[tokio::test(start_paused = true)]
async fn it_notices_a_silent_body_that_has_no_length() {
    let silent = || stream::iter([Ok::<_, far_fetch::Error>("start")]).chain(stream::pending());
    let api = mock(move |_| Response::from_stream(200, &[], silent())).build().unwrap();
    let folder = tempdir().unwrap();
    failure(ErrorKind::Timeout, api.get(URL).download_to(folder.path().join("film"))).await;
}

#[tokio::test]
async fn a_body_that_belies_its_headers_is_not_saved() {
    let range = ("Content-Range", "bytes 0-3/10");
    for (kind, status, header) in
        [(ErrorKind::Decode, 200, ("Content-Length", "2")), (ErrorKind::Status, 206, range)]
    {
        let api = mock(move |_| Response::new(status, &[header], "four")).build().unwrap();
        let folder = tempdir().unwrap();
        failure(kind, api.get(URL).download_to(folder.path().join("film"))).await;
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
    }
}

//! Files on disk as bodies and parts.

use std::fs;
use std::path::{Path, PathBuf};

use far_fetch::{Auth, Part, Progress, RequestBuilder, Retry};
use tempfile::TempDir;

use crate::support::*;

/// More than the system's buffers take while the server reads nothing.
const LARGE: u64 = 64 << 20;

fn file_of(content: &str) -> (TempDir, PathBuf) {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("ä.txt");
    fs::write(&path, content).unwrap();
    (folder, path)
}

fn both_ways(request: RequestBuilder, path: &Path) -> [RequestBuilder; 2] {
    [request.clone().body_path(path), request.part("f", Part::path(path))]
}

fn content(seen: &Echo) -> &str {
    seen.parts.first().map_or(seen.body.as_deref(), |part| part.text.as_deref()).unwrap()
}

#[apply(server_test)]
async fn a_file_of_any_size_arrives_whole_with_its_length() {
    for size in [0, 1, 256 * 1024, 256 * 1024 + 1, 600_001] {
        let text: String = (0..size).map(|index| char::from(b'a' + (index % 23) as u8)).collect();
        let (_folder, path) = file_of(&text);
        for request in both_ways(api().put("/echo"), &path) {
            let seen = echo(request).await;
            assert!(content(&seen) == text, "{size}");
            assert!(seen.header("content-length").is_some());
        }
    }
}

#[apply(server_test)]
async fn a_part_has_the_name_of_its_file_unless_it_is_given_one() {
    let (_folder, path) = file_of("1");
    let renamed = Part::path(&path).file_name("b.csv").mime("text/csv");
    let request = api().post("/echo").data(&[("id", 7)]).part("a", Part::path(&path));
    assert_eq!(echo(request.part("b", renamed)).await.form(), ["id=7", "a=ä.txt:1", "b=b.csv:1"]);
}

#[apply(server_test)]
async fn it_is_sent_again_for_a_retry_a_refresh_and_a_redirect() {
    let text = "0123456789".repeat(30_000);
    let (_folder, path) = file_of(&text);
    for index in 0..2 {
        let moved = json!({ "status": 307, "headers": { "Location": "?moved" } });
        let scenario =
            Scenario::new(json!([{ "status": 503 }, { "status": 401 }, moved, {}])).await;
        let reports = Recorder::<Progress>::new();
        let request = (api().put(scenario.path()).on_upload_progress(reports.sink()))
            .retry(Retry::default().delay(Duration::ZERO))
            .auth(Auth::bearer("a").refresh(|_| async { Ok(()) }));
        both_ways(request, &path)[index].clone().await.unwrap();

        let log = scenario.log().await;
        assert!(log.len() == 4 && log.iter().all(|seen| content(seen) == text));
        let length = log[3].header("content-length").unwrap().parse().unwrap();
        let reports = reports.seen();
        assert!(reports.iter().all(|progress| progress.total == Some(length)));
        assert!(reports.iter().any(|progress| progress.loaded < length));
        assert_eq!(reports.last().unwrap().loaded, length);
    }
}

#[apply(server_test)]
async fn each_call_of_one_builder_sends_the_file_as_it_is_then() {
    let (_folder, path) = file_of("");
    for request in both_ways(api().put("/echo"), &path) {
        for text in ["old", "newer"] {
            fs::write(&path, text).unwrap();
            assert_eq!(content(&echo(request.clone()).await), text);
        }
    }
}

#[apply(server_test)]
async fn what_is_no_file_is_named_and_nothing_is_sent() {
    let ((folder, _), scenario) = (file_of(""), Scenario::echoing().await);
    fs::create_dir(folder.path().join("folder")).unwrap();
    for name in ["missing", "folder"] {
        let request = api().put(scenario.path()).retry(Retry::default());
        for request in both_ways(request, &folder.path().join(name)) {
            let error = failure(ErrorKind::Usage, request).await;
            assert_mentions(&error, &format!("The file \"{name}\" cannot be read"));
        }
    }
    assert_eq!(scenario.count().await, 0);
}

#[cfg(target_os = "linux")]
#[apply(server_test)]
async fn a_file_that_understates_its_length_is_not_sent_as_empty() {
    for request in both_ways(api().put("/echo"), Path::new("/proc/self/status")) {
        assert_mentions(&failure(ErrorKind::Usage, request).await, "longer");
    }
}

fn resize(path: &Path, length: u64) {
    fs::File::options().write(true).open(path).unwrap().set_len(length).unwrap();
}

const CHANGES: [fn(&Path); 4] = [
    |path| fs::remove_file(path).unwrap(),
    |path| resize(path, 2 * LARGE),
    |path| resize(path, 1),
    |path| fs::File::open(path).unwrap().set_modified(std::time::UNIX_EPOCH).unwrap(),
];

#[apply(server_test)]
async fn a_file_that_changes_or_vanishes_on_the_way_fails_and_is_never_whole_at_the_server() {
    for (change, index) in CHANGES.into_iter().flat_map(|change| [(change, 0), (change, 1)]) {
        let (_folder, path) = file_of("");
        resize(&path, LARGE);
        let scenario = Scenario::new(json!([{ "hold": "upload" }])).await;
        let request = api().put(scenario.path()).retry(Retry::default());
        let call = spawn(both_ways(request, &path)[index].clone());
        scenario.holds(0).await;
        change(&path);
        scenario.release().await;
        assert_mentions(&failure(ErrorKind::Usage, call).await, "\"ä.txt\" cannot be read");
        scenario.is_closed(0).await;
        assert_eq!(scenario.count().await, 1);
    }
}

#[apply(server_test)]
async fn a_retry_does_not_send_another_version() {
    for change in CHANGES {
        let (_folder, path) = file_of("old");
        let scenario = Scenario::new(json!([{ "status": 503 }, {}])).await;
        let request = api().put(scenario.path()).body_path(&path);
        let retry = Retry::default().delay(Duration::ZERO).on_retry(move |_, _, _| change(&path));
        assert_mentions(&failure(ErrorKind::Usage, request.retry(retry)).await, "cannot be read");
        assert_eq!(scenario.count().await, 1);
    }
}

#[apply(offline_test)]
async fn a_mock_reads_a_path() {
    let (_folder, path) = file_of("1");
    let answer = |request: Request| async move {
        Response::new(200, &[], request.parts()[0].bytes().await?)
    };
    let request = FarFetch::new().post("/").transport(answer).part("f", Part::path(path));
    assert_eq!(request.text().await.unwrap(), "1");
}

#[apply(offline_test)]
async fn it_follows_a_307_over_tls_and_http_2() {
    let text = "0123456789".repeat(100_000);
    let (_folder, path) = file_of(&text);
    for version in [hyper::Version::HTTP_11, hyper::Version::HTTP_2] {
        let api = super::tls_server::TlsServer::start(version).await.api();
        assert!(api.put("/307").body_path(&path).text().await.unwrap() == text);
    }
}

#[cfg(feature = "tower")]
#[apply(server_test)]
async fn it_is_still_a_path_behind_a_layer_and_has_its_length_in_a_service() {
    let (_folder, path) = file_of("abc");
    let moved = Scenario::new(json!([{ "status": 307, "headers": { "Location": "/echo" } }])).await;
    let layer = tower_http::trace::TraceLayer::new_for_http();
    for request in both_ways(api().put(moved.path()).layer(layer), &path) {
        assert_eq!(content(&echo(request).await), "abc");
    }
    let describe = async |headers: http::HeaderMap, body: String| {
        format!("{:?} {body}", headers["content-length"])
    };
    let request = FarFetch::new().put("/").service(axum::Router::new().fallback(describe));
    assert_eq!(request.body_path(&path).text().await.unwrap(), r#""3" abc"#);
}

//! Progress of uploads and downloads.

use far_fetch::Progress;
use futures_util::future::join;

use crate::support::*;

/// Checks that the reports are in order and end on 100 percent, and returns the bytes in all.
#[track_caller]
fn finished(reports: &[Progress]) -> u64 {
    let (last, earlier) = reports.split_last().expect("no report");
    assert!(reports.is_sorted_by_key(|report| report.loaded), "{reports:?}");
    assert!(earlier.iter().all(|report| report.percent < Some(100.0)), "{reports:?}");
    assert_eq!((last.total, last.percent), (Some(last.loaded), Some(100.0)));
    last.loaded
}

fn is_midway(report: &Progress) -> bool {
    report.percent.is_some_and(|percent| 0.0 < percent && percent < 100.0)
}

/// Runs `call`, whose request the server holds until there has been a report from midway.
async fn held_midway<T>(
    scenario: Scenario,
    reports: &Recorder<Progress>,
    call: impl Future<Output = T>,
) -> T {
    let release = async {
        scenario.holds(0).await;
        until("a report from midway", async || reports.seen().iter().any(is_midway)).await;
        scenario.release().await;
    };
    join(call, release).await.0
}

#[apply(server_test)]
async fn a_slow_upload_reports_on_its_way() {
    let reports = Recorder::new();
    let scenario = Scenario::new(json!([{ "echo": true, "hold": "upload" }])).await;
    let upload = api().post(scenario.path()).file_of_zeros("big", 16);
    let seen =
        held_midway(scenario, &reports, echo(upload.on_upload_progress(reports.sink()))).await;
    assert_eq!(seen.parts[0].size, 16 << 20);
    assert_eq!(finished(&reports.seen()).to_string(), seen.headers["content-length"]);
}

#[apply(server_test)]
async fn an_upload_that_must_use_fetch_still_ends_on_100() {
    let reports = Recorder::new();
    let request = api().post("/echo").body_bytes([0; 10]).on_upload_progress(reports.sink());
    request.credentials(far_fetch::RequestCredentials::Omit).await.unwrap();
    assert_eq!(finished(&reports.seen()), 10);
}

#[apply(server_test)]
async fn every_download_ends_on_its_decoded_size() {
    for (path, size) in [
        ("/gzip", 100_002),
        ("/reply?body=abc&chunked=true", 3),
        ("/reply", 0),
        ("/reply?status=204", 0),
    ] {
        let reports = Recorder::new();
        let response = api().get(path).on_download_progress(reports.sink()).await.unwrap();
        assert_eq!(finished(&reports.seen()), size, "{path}");
        assert_eq!(response.url(), format!("{}{path}", origin()));
        assert_eq!(response.bytes().await.unwrap().len() as u64, size);
    }
}

#[apply(server_test)]
async fn a_slow_download_reports_on_its_way_whether_buffered_or_streamed() {
    let half = "0123456789".repeat(5);
    let headers = json!({ "Content-Length": "100" });
    let halves = json!([{
        "type": "image/png",
        "headers": headers,
        "body": half,
        "suffix": half,
        "hold": "end",
    }]);
    for is_streamed in [false, true] {
        let (scenario, reports) = (Scenario::new(halves.clone()).await, Recorder::new());
        let request = api().get(scenario.path()).on_download_progress(reports.sink());
        let request = if is_streamed { request.streaming() } else { request };
        let download = async { rest_of(request.await.unwrap().bytes_stream()).await };
        assert_eq!(held_midway(scenario, &reports, download).await.len(), 100);
        assert_eq!(finished(&reports.seen()), 100);
    }
}

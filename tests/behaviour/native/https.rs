//! HTTP/1.1 and HTTP/2 over TLS.

use futures_util::TryStreamExt;
use futures_util::future::{join, try_join_all};
use hyper::Version;

use super::tls_server::TlsServer;
use crate::support::*;

const VERSIONS: [Version; 2] = [Version::HTTP_11, Version::HTTP_2];

#[apply(offline_test)]
async fn a_large_body_goes_both_ways_with_progress() {
    // More than the flow control of HTTP/2 lets through at once.
    let content: Vec<u8> = (0..6_000_000_u32).map(|index| (index % 251) as u8).collect();
    for version in VERSIONS {
        let request = TlsServer::start(version).await.api().post("/echo");
        let (up, down) = (Recorder::new(), Recorder::new());
        let request = request.on_upload_progress(up.sink()).on_download_progress(down.sink());
        let response = request.body_bytes(content.clone()).await.unwrap();
        assert_eq!(response.header("x-version"), Some(format!("{version:?}")));
        assert!(response.bytes().await.unwrap() == content);
        for reports in [up.seen(), down.seen()] {
            assert!(reports.is_sorted_by_key(|report| report.loaded), "{reports:?}");
            assert!(reports.iter().all(|report| report.total == Some(6_000_000)), "{reports:?}");
            assert!(reports[0].loaded < 6_000_000, "{reports:?}");
            assert_eq!(reports.last().unwrap().loaded, 6_000_000);
        }
    }
}

#[apply(offline_test)]
async fn an_event_arrives_at_once_and_dropping_its_stream_tells_the_server() {
    for version in VERSIONS {
        let server = TlsServer::start(version).await;
        let api = server.api();
        let mut events = api.get("/events").events();
        assert_eq!(events.try_next().await.unwrap().unwrap().data, "first");
        drop(events);
        server.sees("dropped").await;
    }
}

#[apply(offline_test)]
async fn a_body_that_breaks_off_is_a_network_error() {
    for version in VERSIONS {
        let api = TlsServer::start(version).await.api();
        failure(ErrorKind::Network, api.get("/break").bytes()).await;
    }
}

#[apply(offline_test)]
async fn a_redirect_keeps_or_drops_the_body_by_its_status() {
    for version in VERSIONS {
        let api = TlsServer::start(version).await.api();
        for (path, method, body) in [("/307", "POST", "sent"), ("/303", "GET", "")] {
            let request = api.post(path).body_text("sent").header("Authorization", "a");
            let response = request.await.unwrap();
            assert!(response.redirected());
            assert_eq!(response.header("x-method").as_deref(), Some(method));
            assert_eq!(response.header("x-has-authorization").as_deref(), Some("true"));
            assert_eq!(response.text().await.unwrap(), body);
        }
    }
}

#[apply(server_test)]
async fn a_redirect_to_plain_http_drops_the_credentials() {
    let api = TlsServer::start(Version::HTTP_2).await.api();
    let request = api.get(format!("/307?{}/echo", origin())).header("Authorization", "a");
    let seen = echo(request).await;
    assert_eq!((&*seen.url, seen.header("authorization")), ("/echo", None));
}

#[apply(offline_test)]
async fn calls_over_http2_share_a_connection_and_one_may_time_out() {
    for path in ["/stall", "/events"] {
        let server = TlsServer::start(Version::HTTP_2).await;
        let api = server.api();
        let stalled = failure(ErrorKind::Timeout, api.get(path).timeout(LIMIT).text());
        let meanwhile = async {
            server.sees(path).await;
            let calls = (0..20).map(|number| api.post("/echo").data(&number).json::<u8>());
            assert_eq!(try_join_all(calls).await.unwrap(), Vec::from_iter(0..20));
            assert_eq!(server.count("connected"), 1);
            pass_limit().await;
        };
        join(stalled, meanwhile).await;
        server.sees("dropped").await;
        assert_eq!(api.get("/echo").await.unwrap().status(), 200);
    }
}

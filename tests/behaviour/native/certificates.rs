//! The default client, which trusts the certificates of the system.

use std::path::{Path, PathBuf};
use std::process::{self, Command};
use std::{env, fs, thread};

use hyper::Version;

use super::tls_server::TlsServer;
use crate::support::*;

const IS_CHILD: &str = "FAR_FETCH_TEST_IS_CHILD";

/// Runs `test` in a process whose only certificates are those that `test` writes to the given file.
/// Setting the variables here would race with the other tests.
async fn in_own_process(test: impl AsyncFnOnce(PathBuf)) {
    if env::var_os(IS_CHILD).is_some() {
        return test(env::var_os("SSL_CERT_FILE").unwrap().into()).await;
    }
    let name = thread::current().name().unwrap().to_owned();
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{}-{name}", process::id()));
    let output = Command::new(env::current_exe().unwrap())
        .args([&name, "--exact", "--include-ignored"])
        .env(IS_CHILD, "1")
        .env("SSL_CERT_FILE", &file)
        .env_remove("SSL_CERT_DIR")
        .output()
        .unwrap();
    _ = fs::remove_file(file);
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && report.contains(" 1 passed"), "{report}");
}

#[apply(server_test)]
async fn without_certificates_http_works_and_https_says_what_is_missing() {
    in_own_process(async |trusted| {
        assert_eq!(echo(api().get("/echo")).await.method, "GET");

        let server = TlsServer::start(Version::HTTP_2).await;
        let url = format!("{}/echo", server.origin);
        let redirect = json!({ "status": 302, "headers": { "Location": url } });
        for request in [api().get(&url), reply(redirect)] {
            assert_mentions(&failure(ErrorKind::Usage, request).await, "No CA certificates");
        }
        assert_eq!(echo(api().get("/echo")).await.method, "GET");

        fs::write(trusted, &server.certificate).unwrap();
        assert_eq!(api().get(url).await.unwrap().status(), 200);
    })
    .await;
}

#[apply(offline_test)]
async fn a_trusted_server_is_reached_by_the_version_that_it_speaks() {
    in_own_process(async |trusted| {
        let old = TlsServer::start(Version::HTTP_11).await;
        let new = TlsServer::start(Version::HTTP_2).await;
        fs::write(trusted, format!("{}{}", old.certificate, new.certificate)).unwrap();
        for (server, version) in [(old, "HTTP/1.1"), (new, "HTTP/2.0")] {
            let request = FarFetch::new().post(format!("{}/307?/many-headers", server.origin));
            let response = request.body_text("sent").await.unwrap();
            assert_eq!(response.header("x-version").as_deref(), Some(version));
            assert_eq!(response.header("x-899"), Some("v".repeat(100)));
            assert_eq!(response.text().await.unwrap(), "sent");
        }
    })
    .await;
}

#[apply(offline_test)]
async fn a_certificate_that_is_untrusted_or_for_another_name_is_a_network_error() {
    in_own_process(async |trusted| {
        let known = TlsServer::start(Version::HTTP_2).await;
        let unknown = TlsServer::start(Version::HTTP_2).await;
        fs::write(trusted, &known.certificate).unwrap();
        for url in [unknown.origin.clone(), known.origin.replace("127.0.0.1", "localhost")] {
            let error = failure(ErrorKind::Network, FarFetch::new().get(url)).await;
            assert_mentions(&error, "invalid peer certificate");
        }
        assert_eq!(known.count("connected") + unknown.count("connected"), 0);
    })
    .await;
}

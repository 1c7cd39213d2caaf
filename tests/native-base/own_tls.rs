//! An app that brings rustls with a provider of its own, and installs none for the process.

#![cfg(not(target_arch = "wasm32"))]

use axum::Router;
use far_fetch::{ErrorKind, FarFetch};
use rustls::crypto::aws_lc_rs::default_provider;
use rustls::{ClientConfig, RootCertStore};
use tokio::net::TcpListener;

#[tokio::test]
async fn a_failed_handshake_is_an_error_of_the_network() {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("https://{}", listener.local_addr().unwrap());
    tokio::spawn(axum::serve(listener, Router::new()).into_future());
    let tls = ClientConfig::builder_with_provider(default_provider().into())
        .with_safe_default_protocol_versions()
        .unwrap()
        .with_root_certificates(RootCertStore::empty())
        .with_no_client_auth();
    let api = FarFetch::builder().configure_reqwest(|it| it.tls_backend_preconfigured(tls));

    let error = api.build().unwrap().get(url).await.unwrap_err();

    assert_eq!(error.kind(), ErrorKind::Network, "{error}");
}

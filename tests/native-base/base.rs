//! What `native-base` leaves out.

use axum::Router;
use axum::http::HeaderMap;
use far_fetch::{ErrorKind, FarFetch, Retry};
use tower_http::compression::CompressionLayer;
use tower_http::decompression::DecompressionLayer;

use crate::serve;

#[tokio::test]
async fn it_asks_for_no_compression_until_the_app_brings_a_decoder() {
    let offer = async |headers: HeaderMap| {
        format!("{:<99}", format!("{:?}", headers.get("accept-encoding")))
    };
    let origin = serve(Router::new().fallback(offer).layer(CompressionLayer::new())).await;
    let request = FarFetch::new().get(origin);
    assert_eq!(request.clone().text().await.unwrap().trim(), "None");

    let packed = request.clone().header("Accept-Encoding", "gzip").bytes().await.unwrap();
    assert_eq!(packed[..2], [0x1F, 0x8B]);
    let decoded = request.layer(DecompressionLayer::new()).text().await.unwrap();
    assert_eq!(decoded.trim(), r#"Some("gzip")"#);
}

#[tokio::test]
async fn https_without_tls_says_what_is_missing() {
    let url = serve(Router::new()).await.replace("http:", "https:");
    let error = FarFetch::new().get(url).retry(Retry::default()).await.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Usage);
    assert!(error.to_string().contains("needs TLS"), "{error}");
}

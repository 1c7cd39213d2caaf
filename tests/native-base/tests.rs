//! The crate as an app that chooses its own TLS and decompression builds it. Run it with
//! `cargo test --package native-base-tests`, since other packages turn `native` on.

#![cfg(not(target_arch = "wasm32"))]

mod base;
mod github;

use tokio::net::TcpListener;

/// Serves `router` on loopback until the test ends, and gives its origin.
async fn serve(router: axum::Router) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let origin = format!("http://{}", listener.local_addr().unwrap());
    tokio::spawn(axum::serve(listener, router).into_future());
    origin
}

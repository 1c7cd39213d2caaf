//! The public API, from one source on both hosts: in a browser, and natively under `native`.
//!
//! Tests that need the test server are ignored unless a script has started one:
//! `npm test -- rust rust-browser` runs them all.

#![cfg(any(target_arch = "wasm32", feature = "native"))]

mod auth;
mod bodies;
mod bounds;
#[cfg(target_arch = "wasm32")]
mod browser;
mod buckets;
mod cancellation;
mod cases;
mod content_types;
mod dedupe;
mod encodings;
mod error_messages;
mod errors;
mod events;
#[cfg(feature = "http")]
mod http_types;
mod limits;
#[cfg(any(target_arch = "wasm32", not(feature = "send")))]
mod local_state;
mod middleware;
mod mocks;
mod multipart;
#[cfg(not(target_arch = "wasm32"))]
mod native;
mod ndjson;
mod options;
mod progress;
mod redirects;
mod refresh;
mod refresh_rules;
mod responses;
mod retry;
mod secrets;
mod serialized_errors;
#[cfg(feature = "server-fn")]
mod server_functions;
mod shared_limit;
mod stream_bodies;
mod support;
mod timeouts;
#[cfg(feature = "tower")]
mod tower;
#[cfg(feature = "tracing")]
mod tracing;
mod transports;
mod upload_hooks;
mod urls;

#[cfg(target_arch = "wasm32")]
wasm_bindgen_test::wasm_bindgen_test_configure!(run_in_browser);

//! The public API in a real browser, against the test server.
//! Run with `node scripts/test-rust-browser.js`.

#![cfg(target_arch = "wasm32")]

mod auth;
mod bodies;
mod bounds;
mod cancellation;
mod concurrency;
mod dedupe;
mod encodings;
mod errors;
mod events;
mod hooks;
mod limits;
mod middleware;
mod ndjson;
mod options;
mod progress;
mod refresh;
mod responses;
mod retry;
mod secrets;
mod support;
mod timeouts;
mod transports;
mod uploads;
mod urls;
mod xsrf;

wasm_bindgen_test::wasm_bindgen_test_configure!(run_in_browser);

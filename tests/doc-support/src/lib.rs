//! Runs a rustdoc example against a small API that a transport answers.

use std::future::{pending, ready};

use far_fetch::{BoxFuture, FarFetch, Request, Response, Result};
use serde::{Deserialize, Serialize};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Person {
    pub name: String,
}

/// Runs `example` under the feature `native`. In any other build it is only compiled.
///
/// # Panics
///
/// If the example fails.
pub fn run(example: impl AsyncFnOnce(FarFetch) -> Result<()>) {
    let can_send = cfg!(not(target_arch = "wasm32")) && Response::new(200, &[], "").is_ok();
    if can_send {
        let api = FarFetch::builder().base_url("/").transport(answer).build().unwrap();
        futures_executor::block_on(example(api)).unwrap();
    }
}

fn answer(request: Request) -> BoxFuture<'static, Result<Response>> {
    const JSON: &str = "application/json";
    let sent = String::from_utf8(request.body_bytes().unwrap_or_default()).unwrap_or_default();
    let echo = format!("{} {} {sent}", request.method, request.url);
    let (status, media_type, body) = match (&*request.method, &*request.url) {
        (_, url) if url.starts_with("/echo") => (200, "text/plain", echo.trim_end()),
        (_, "/never") => return Box::pin(pending()),
        (_, "/busy") => (503, "text/plain", ""),
        ("GET", "/people") => (200, JSON, r#"[{"name":"Ada"}]"#),
        ("POST", "/people") => (201, JSON, &*sent),
        (_, "/people/1") => (200, JSON, r#"{"name":"Ada"}"#),
        (_, "/people.ndjson") => (200, "application/x-ndjson", "{\"name\":\"Ada\"}\n"),
        (_, "/events") => (200, "text/event-stream", "event: added\ndata: {\"name\":\"Ada\"}\n\n"),
        (_, "/hello.txt") => (200, "text/plain", "Hello"),
        (_, "/session") => (200, JSON, r#""fresh""#),
        (_, "/profile") => match request.headers.get("Authorization") {
            Some("Bearer fresh") => (200, JSON, r#"{"name":"Ada"}"#),
            _ => (401, "text/plain", ""),
        },
        _ => (404, JSON, r#"{"message":"Not found"}"#),
    };
    Box::pin(ready(Response::new(status, &[("Content-Type", media_type)], body)))
}

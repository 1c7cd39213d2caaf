//! The test server, whose routes are described in tests/server/README.md.

use std::collections::HashMap;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicU32, Ordering};

use far_fetch::{ClientBuilder, FarFetch, RequestBuilder};
use serde::Deserialize;
use serde_json::Value;

use super::until;

/// A page has no environment, so there the origins come in the user agent.
#[cfg(target_arch = "wasm32")]
fn origins() -> Option<String> {
    let agent = String::from(super::evaluate::<js_sys::JsString>("return navigator.userAgent"));
    agent.strip_prefix("FarFetchTests ").map(String::from)
}

#[cfg(not(target_arch = "wasm32"))]
fn origins() -> Option<String> {
    std::env::var("FAR_FETCH_TEST_ORIGINS").ok()
}

fn origin_at(index: usize) -> &'static str {
    static ORIGINS: LazyLock<Option<String>> = LazyLock::new(origins);
    let origin = ORIGINS.as_deref().and_then(|origins| origins.split(' ').nth(index));
    origin.expect("run these tests with `npm test -- rust rust-browser`")
}

pub fn origin() -> &'static str {
    origin_at(0)
}

pub fn other_origin() -> &'static str {
    origin_at(1)
}

/// An `/echo` to which this host can send a stream. For a browser, that takes HTTP/2.
pub fn stream_echo() -> String {
    format!("{}/echo", origin_at(if cfg!(target_arch = "wasm32") { 2 } else { 0 }))
}

pub fn builder() -> ClientBuilder {
    FarFetch::builder().base_url(origin())
}

pub fn api() -> FarFetch {
    builder().build().unwrap()
}

/// A GET that is answered as `fields` describe.
pub fn reply(fields: Value) -> RequestBuilder {
    api().get("/reply").query(&fields)
}

/// What the server received.
pub async fn echo(request: RequestBuilder) -> Echo {
    request.json().await.unwrap()
}

/// A request as the server saw it.
#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub struct Echo {
    pub method: String,
    pub url: String,
    pub query: Vec<(String, String)>,
    pub headers: HashMap<String, String>,
    pub body: Option<String>,
    pub parts: Vec<Part>,
    pub state: String,
    pub sent: u64,
    #[serde(rename = "inFlight")]
    pub in_flight: usize,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub struct Part {
    pub name: String,
    pub value: Option<String>,
    pub filename: Option<String>,
    #[serde(rename = "type")]
    pub media_type: Option<String>,
    pub text: Option<String>,
    pub size: u64,
}

impl Echo {
    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name).map(String::as_str)
    }

    /// The query, decoded.
    pub fn query_text(&self) -> String {
        let pairs = self.query.iter().map(|(name, value)| format!("{name}={value}"));
        pairs.collect::<Vec<_>>().join("&")
    }

    /// `name=value` for a field of a multipart body, and `name=filename:text` for a file.
    pub fn form(&self) -> Vec<String> {
        let describe = |Part { name, value, filename, text, .. }: &Part| match filename {
            Some(filename) => format!("{name}={filename}:{}", text.as_deref().unwrap()),
            None => format!("{name}={}", value.as_deref().unwrap()),
        };
        self.parts.iter().map(describe).collect()
    }
}

/// One test's replies and log on the server.
#[derive(Clone, Copy)]
pub struct Scenario(u32);

impl Scenario {
    /// Each request to [`path`](Self::path) gets the next reply; the last one repeats.
    pub async fn new(replies: Value) -> Self {
        static COUNT: AtomicU32 = AtomicU32::new(0);
        let scenario = Self(COUNT.fetch_add(1, Ordering::Relaxed));
        scenario.control("POST", "script").data(&replies).await.unwrap();
        scenario
    }

    /// Echoes every request.
    pub async fn echoing() -> Self {
        Self::new(Value::Array(Vec::new())).await
    }

    /// Holds every request until [`release`](Self::release), and then echoes it.
    pub async fn held() -> Self {
        Self::new(serde_json::json!([{ "hold": "headers", "echo": true }])).await
    }

    /// Sends the headers and `start`, and holds back the end of the body.
    pub async fn stalled(media_type: &str, start: &str) -> Self {
        Self::new(serde_json::json!([{ "type": media_type, "body": start, "hold": "end" }])).await
    }

    pub fn path(self) -> String {
        format!("/play/{}", self.0)
    }

    /// Goes to the other origin, whose connections no held reply takes up.
    fn control(self, method: &str, route: &str) -> RequestBuilder {
        FarFetch::new().request(method, format!("{}/{route}/{}", other_origin(), self.0))
    }

    pub async fn log(self) -> Vec<Echo> {
        self.control("GET", "log").json().await.unwrap()
    }

    pub async fn count(self) -> usize {
        self.log().await.len()
    }

    /// The value of the header `name` in each request.
    pub async fn headers(self, name: &str) -> Vec<String> {
        self.log().await.iter().map(|seen| seen.header(name).unwrap_or("none").into()).collect()
    }

    pub async fn release(self) {
        self.control("POST", "release").await.unwrap();
    }

    /// Waits for the request at `index` to be held.
    pub async fn holds(self, index: usize) {
        self.reaches(index, "held").await;
    }

    /// Waits for the client to close the connection of the request at `index`.
    pub async fn is_closed(self, index: usize) {
        self.reaches(index, "closed-early").await;
    }

    async fn reaches(self, index: usize, state: &str) {
        let has_state =
            async || self.log().await.get(index).is_some_and(|seen| seen.state == state);
        until(&format!("request {index} to be {state}"), has_state).await;
    }
}

//! A response without its body.

use std::sync::Arc;

use reqwest::StatusCode;
use reqwest::header::HeaderMap;

use crate::message::header_map::header_text;

#[derive(Clone)]
pub(crate) struct ResponseHead(Arc<Parts>);

#[derive(Clone)]
struct Parts {
    status: StatusCode,
    headers: HeaderMap,
    url: String,
    is_redirected: bool,
    was_decoded: bool,
}

impl ResponseHead {
    pub(crate) fn new(
        status: StatusCode,
        headers: HeaderMap,
        url: String,
        was_decoded: bool,
    ) -> Self {
        Self(Arc::new(Parts { status, headers, url, is_redirected: false, was_decoded }))
    }

    /// Of a response that the app has made.
    pub(crate) fn made(status: StatusCode, headers: HeaderMap) -> Self {
        Self::new(status, headers, String::new(), false)
    }

    /// As in a browser, the values of one name are joined, and each byte is a character.
    pub(crate) fn header(&self, name: &str) -> Option<String> {
        self.header_lines(name).reduce(|joined, value| format!("{joined}, {value}"))
    }

    pub(crate) fn header_lines(&self, name: &str) -> impl Iterator<Item = String> {
        self.0.headers.get_all(name).iter().map(header_text)
    }

    /// A server may send it twice.
    pub(crate) fn location(&self) -> Option<String> {
        self.header_lines("location").next()
    }

    /// Each `Set-Cookie` stays apart, since it may hold commas.
    pub(crate) fn headers(&self) -> Vec<(String, String)> {
        let mut headers = Vec::new();
        for name in self.0.headers.keys().map(|name| name.as_str()) {
            let values: Vec<_> = match name {
                "set-cookie" => self.header_lines(name).collect(),
                _ => self.header(name).into_iter().collect(),
            };
            headers.extend(values.into_iter().map(|value| (name.to_owned(), value)));
        }
        headers
    }

    pub(crate) fn status_text(&self) -> String {
        self.0.status.canonical_reason().unwrap_or_default().into()
    }

    pub(crate) fn url(&self) -> String {
        self.0.url.clone()
    }

    pub(crate) fn set_url(&mut self, url: &str) {
        Arc::make_mut(&mut self.0).url = url.into();
    }

    pub(crate) fn redirected(&self) -> bool {
        self.0.is_redirected
    }

    pub(crate) fn mark_redirected(&mut self) {
        Arc::make_mut(&mut self.0).is_redirected = true;
    }

    pub(crate) fn hides_headers(&self) -> bool {
        false
    }

    /// Whether a `Content-Encoding` may have been undone and dropped from the headers.
    pub(crate) fn was_decoded(&self) -> bool {
        self.0.was_decoded
    }

    /// Whether it still names a `Content-Encoding` that the host has undone.
    #[cfg(feature = "tower")]
    pub(crate) fn has_stale_encoding(&self) -> bool {
        false
    }

    /// Takes what `earlier` knows beside its status and headers.
    #[cfg(feature = "tower")]
    pub(crate) fn inherit(&mut self, earlier: &Self) {
        let (own, earlier) = (Arc::make_mut(&mut self.0), &*earlier.0);
        let is_encoded = |parts: &Parts| parts.headers.contains_key("content-encoding");
        own.was_decoded = earlier.was_decoded || is_encoded(earlier) && !is_encoded(own);
        (own.url, own.is_redirected) = (earlier.url.clone(), earlier.is_redirected);
    }

    pub(crate) fn mark_read(&mut self) {}
}

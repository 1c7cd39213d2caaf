//! A request that is ready to send.

use std::fmt;
use std::ops::{Deref, DerefMut};

use super::extensions::Extensions;
use super::headers::is_token;
use super::url;
use crate::host::{Init, body};
use crate::{Error, Headers, Result};

/// An encoded request, as hooks, middleware and transports see it. A clone shares the body.
/// `Debug` shows no query, header values or body.
#[derive(Clone)]
pub struct Request(Box<RequestParts>);

/// The fields of a [`Request`], which dereferences to this.
#[derive(Clone)]
pub struct RequestParts {
    /// In upper case.
    pub method: String,
    /// With the base URL and the query.
    pub url: String,
    /// The headers.
    pub headers: Headers,
    /// Anything that `fetch` takes as a body, or `undefined`. On a native target with the feature
    /// `native` it is opaque. [`Request::body_bytes`] and [`Request::set_body`] work everywhere.
    pub body: body::RequestBody,
    /// The host's own settings, such as `credentials`.
    pub(crate) init: Init,
    pub(crate) extensions: Extensions,
    /// Those of an `http::Request`, on their way to the next layer or service. Unlike our own, they
    /// pass through a user's middleware.
    #[cfg(feature = "tower")]
    pub(crate) http_extensions: http::Extensions,
}

impl Request {
    /// `method` is in upper case, and has passed [`check_method`].
    pub(crate) fn new(method: String, url: String, headers: Headers, init: Init) -> Self {
        Self(Box::new(RequestParts {
            method,
            url,
            headers,
            body: body::none(),
            init,
            extensions: Extensions::default(),
            #[cfg(feature = "tower")]
            http_extensions: http::Extensions::default(),
        }))
    }

    pub(crate) fn has_body(&self) -> bool {
        body::is_present(&self.body)
    }

    /// Whether the body is a stream, which can be sent only once.
    pub(crate) fn has_one_shot_body(&self) -> bool {
        body::is_one_shot(&self.body)
    }

    pub(crate) fn is_get_or_head(&self) -> bool {
        matches!(&*self.method, "GET" | "HEAD")
    }

    pub(crate) fn label(&self) -> String {
        url::label(&self.method, &self.url)
    }
}

/// The extension of a request whose sender is to give a redirect as its answer.
pub(crate) struct OneHop;

pub(crate) fn check_method(method: &str) -> Result<()> {
    if is_token(method) { Ok(()) } else { Err(Error::invalid("method", "an HTTP method")) }
}

/// What is remembered of a call's request, for its errors.
#[derive(Clone)]
pub(crate) struct RequestSummary {
    pub(crate) method: String,
    /// Whole, so it must be redacted before it is shown.
    pub(crate) url: String,
    /// How many requests were sent.
    #[cfg_attr(any(native_host, not(feature = "js-core")), expect(dead_code))]
    pub(crate) attempts: u32,
}

impl RequestSummary {
    pub(crate) fn label(&self) -> String {
        url::label(&self.method, &self.url)
    }
}

impl Deref for Request {
    type Target = RequestParts;

    fn deref(&self) -> &RequestParts {
        &self.0
    }
}

impl DerefMut for Request {
    fn deref_mut(&mut self) -> &mut RequestParts {
        &mut self.0
    }
}

impl fmt::Debug for Request {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter
            .debug_struct("Request")
            .field("method", &self.method)
            .field("url", &url::redact(&self.url))
            .field("headers", &self.headers)
            .finish_non_exhaustive()
    }
}

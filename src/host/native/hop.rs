//! One request of a chain of redirects, by the rules of the Fetch standard.
//!
//! reqwest's own following is not used. It starts each hop from the first request's headers, so
//! credentials that it has dropped for another origin come back on a second hop within that origin.

use std::borrow::Cow;

use bytes::Bytes;
use reqwest::header::{
    AUTHORIZATION, CONTENT_ENCODING, CONTENT_LANGUAGE, CONTENT_LENGTH, CONTENT_LOCATION,
    CONTENT_TYPE, COOKIE, HOST, HeaderMap, LOCATION, MaxSizeReached, PROXY_AUTHORIZATION,
};
use reqwest::{Method, Url};

use super::own_client::OwnClient;
use super::{default_headers, multipart};
use crate::model::header_map;
use crate::model::url::is_absolute;
use crate::platform::Init;
use crate::platform::body::Content;
use crate::{Error, Request, Result};

/// As many as a browser follows.
const MAX_REDIRECTS: u8 = 20;

pub(super) struct Hop {
    pub(super) method: Method,
    pub(super) url: Url,
    pub(super) headers: HeaderMap,
    pub(super) body: Option<Bytes>,
    /// How many redirects led here.
    pub(super) redirects: u8,
}

impl Hop {
    pub(super) fn first(request: &Request, own: Option<&OwnClient>) -> Result<Self> {
        let method =
            request.method.parse().map_err(|_| Error::invalid("method", "an HTTP method"))?;
        let url = fit(Url::parse(&request.url).ok()).ok_or_else(|| unfit_url(request))?;
        let mut headers = header_map::from_pairs(request.headers.iter())?;
        let (body, content_type) = match &request.body.0 {
            Content::None => (None, None),
            Content::Plain(bytes, content_type) => {
                (Some(bytes.clone()), content_type.map(Cow::from))
            }
            Content::Multipart(fields) => {
                let (bytes, content_type) = multipart::encode(fields)?;
                (Some(bytes), Some(content_type.into()))
            }
        };
        if let Some(content_type) = content_type.filter(|_| !headers.contains_key(CONTENT_TYPE)) {
            header_map::append(&mut headers, CONTENT_TYPE.as_str(), &content_type)?;
        }
        // As in a browser, the length is always the real one, and a write states it even if it is 0.
        headers.remove(CONTENT_LENGTH);
        if body.is_some() || matches!(method, Method::POST | Method::PUT) {
            let length = body.as_ref().map_or(0, Bytes::len);
            headers.try_insert(CONTENT_LENGTH, length.into()).map_err(too_many_headers)?;
        }
        default_headers::add(&mut headers, own).map_err(too_many_headers)?;
        Ok(Self { method, url, headers, body, redirects: 0 })
    }

    /// The request that follows `redirect`. The error finishes a sentence about the call.
    pub(super) fn next(
        mut self,
        redirect: &reqwest::Response,
        init: &Init,
    ) -> Result<Self, &'static str> {
        if self.redirects == MAX_REDIRECTS {
            return Err("was redirected too many times");
        }
        let location =
            redirect.headers().get(LOCATION).map(|value| String::from_utf8_lossy(value.as_bytes()));
        let url = fit(location.and_then(|location| redirect.url().join(&location).ok()));
        let url = url.ok_or("was redirected to a URL that cannot be fetched")?;
        if url.origin() != self.url.origin() {
            for name in [AUTHORIZATION, COOKIE, HOST, PROXY_AUTHORIZATION] {
                self.headers.remove(name);
            }
            for name in &init.confined_headers {
                self.headers.remove(name);
            }
        }
        let becomes_get = match redirect.status().as_u16() {
            301 | 302 => self.method == Method::POST,
            303 => self.method != Method::HEAD,
            _ => false,
        };
        if becomes_get {
            (self.method, self.body) = (Method::GET, None);
            for name in
                [CONTENT_ENCODING, CONTENT_LANGUAGE, CONTENT_LENGTH, CONTENT_LOCATION, CONTENT_TYPE]
            {
                self.headers.remove(name);
            }
        }
        Ok(Self { url, redirects: self.redirects + 1, ..self })
    }
}

pub(super) fn is_redirect(answer: &reqwest::Response) -> bool {
    matches!(answer.status().as_u16(), 301..=303 | 307 | 308)
        && answer.headers().contains_key(LOCATION)
}

/// `url` without its fragment, if a request can go there.
fn fit(url: Option<Url>) -> Option<Url> {
    let mut url = url.filter(|url| {
        matches!(url.scheme(), "http" | "https")
            && url.username().is_empty()
            && url.password().is_none()
    })?;
    url.set_fragment(None);
    Some(url)
}

fn too_many_headers(_: MaxSizeReached) -> Error {
    Error::usage("`headers` has more entries than HTTP can carry")
}

fn unfit_url(request: &Request) -> Error {
    let problem = match is_absolute(&request.url) {
        true => "`url` is invalid, or holds a user or password",
        false => "on a server, a relative `url` needs `server_origin` or an absolute `base_url`",
    };
    Error::usage(format!("{}: {problem}", request.label()))
}

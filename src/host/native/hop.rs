//! One request of a chain of redirects, by the rules of the Fetch standard.
//!
//! reqwest's own following is not used. It starts each hop from the first request's headers, so
//! credentials that it has dropped for another origin come back on a second hop within that origin.

use futures_util::TryStreamExt;
use http_body::Frame;
use http_body_util::StreamBody;
use reqwest::header::{
    AUTHORIZATION, CONTENT_ENCODING, CONTENT_LANGUAGE, CONTENT_LENGTH, CONTENT_LOCATION,
    CONTENT_TYPE, COOKIE, HOST, HeaderMap, LOCATION, MaxSizeReached, PROXY_AUTHORIZATION,
};
use reqwest::{Method, Url};

use super::default_headers;
use super::outgoing::Outgoing;
use super::own_client::OwnClient;
use crate::model::feed::Feed;
use crate::model::url::is_absolute;
use crate::model::{Observers, header_map, upload_stream};
use crate::{Error, Request, Result};

/// As many as a browser follows.
const MAX_REDIRECTS: u8 = 20;

pub(super) struct Hop {
    method: Method,
    pub(super) url: Url,
    headers: HeaderMap,
    body: Option<Outgoing>,
    /// That of the body, unless it is a stream that has stated none.
    length: Option<u64>,
    /// How many redirects led here.
    pub(super) redirects: u8,
}

impl Hop {
    pub(super) async fn first(request: &Request, own: Option<&OwnClient>) -> Result<Self> {
        let method =
            request.method.parse().map_err(|_| Error::invalid("method", "an HTTP method"))?;
        let url = fit(Url::parse(&request.url).ok()).ok_or_else(|| unfit_url(request))?;
        let mut headers = header_map::from_pairs(request.headers.iter())?;
        let body = Outgoing::of(&request.body)?;
        let content_type = body.as_ref().and_then(|body| body.content_type.as_ref());
        if let Some(content_type) = content_type.filter(|_| !headers.contains_key(CONTENT_TYPE)) {
            header_map::append(&mut headers, CONTENT_TYPE.as_str(), content_type)?;
        }
        // As in a browser, the length is always the real one, and a write states it even if it is 0.
        headers.remove(CONTENT_LENGTH);
        let length = match &body {
            Some(body) => {
                body.length().await?.map_or_else(|| stated_length(request), |it| Ok(Some(it)))?
            }
            None => matches!(method, Method::POST | Method::PUT).then_some(0),
        };
        if let Some(length) = length {
            headers.try_insert(CONTENT_LENGTH, length.into()).map_err(too_many_headers)?;
        }
        default_headers::add(&mut headers, own).map_err(too_many_headers)?;
        Ok(Self { method, url, headers, body, length, redirects: 0 })
    }

    /// The request for reqwest, and the work of reading its body unless that is at hand.
    pub(super) async fn open(
        &self,
        observers: Option<&Observers>,
    ) -> Result<(reqwest::Request, Feed)> {
        let mut request = reqwest::Request::new(self.method.clone(), self.url.clone());
        *request.headers_mut() = self.headers.clone();
        let Some(body) = &self.body else { return Ok((request, Feed::default())) };
        if let Some(bytes) = body.at_hand().filter(|_| observers.is_none()) {
            *request.body_mut() = Some(bytes.into());
            return Ok((request, Feed::default()));
        }
        let mut chunks = body.clone().into_chunks();
        if let Some(length) = self.length {
            chunks = upload_stream::of_length(chunks, length);
        }
        if self.length == Some(0) {
            // The head alone is then the whole request, so any mistake must be found before it goes.
            chunks.try_next().await?;
            return Ok((request, Feed::default()));
        }
        let (feed, outlet) = Feed::new(chunks, self.length, observers.cloned().unwrap_or_default());
        *request.body_mut() =
            Some(reqwest::Body::wrap(StreamBody::new(outlet.map_ok(Frame::data))));
        Ok((request, feed))
    }

    /// The request that follows `redirect`. The error finishes a sentence about the call.
    pub(super) fn next(
        mut self,
        redirect: &reqwest::Response,
        request: &Request,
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
            for name in &request.init.confined_headers {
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
        if self.body.is_some() && request.has_one_shot_body() {
            return Err("was redirected, and its body is a stream, which cannot be sent again");
        }
        Ok(Self { url, redirects: self.redirects + 1, ..self })
    }
}

pub(super) fn is_redirect(answer: &reqwest::Response) -> bool {
    matches!(answer.status().as_u16(), 301..=303 | 307 | 308)
        && answer.headers().contains_key(LOCATION)
}

/// reqwest's users state the length of a stream in its header.
fn stated_length(request: &Request) -> Result<Option<u64>> {
    let stated = request.headers.get(CONTENT_LENGTH.as_str()).map(str::parse);
    stated.transpose().map_err(|_| Error::invalid("Content-Length", "a number of bytes"))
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

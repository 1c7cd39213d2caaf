//! A request as reqwest takes it.

use futures_util::TryStreamExt;
use http_body::Frame;
use http_body_util::StreamBody;
use reqwest::header::{ACCEPT_ENCODING, CONTENT_LENGTH, CONTENT_TYPE, HeaderMap, RANGE};
use reqwest::{Method, Url};

use super::outgoing::Outgoing;
use crate::host::feed::Feed;
use crate::message::body_stream;
use crate::message::header_map;
use crate::message::url::{is_absolute, is_fetchable};
use crate::pipeline::Observers;
use crate::{Error, Request, Result};

/// The request for reqwest, and the work of reading its body unless that is at hand.
pub(super) async fn open(
    request: &Request,
    observers: Option<&Observers>,
) -> Result<(reqwest::Request, Feed)> {
    let method: Method =
        request.method.parse().map_err(|_| Error::invalid("method", "an HTTP method"))?;
    let (url, body) = (url_of(request)?, Outgoing::of(&request.body)?);
    // As in a browser, the length is always the real one, and a write states it even if it is 0.
    let length = match &body {
        Some(body) => {
            body.length().await?.map_or_else(|| stated_length(request), |it| Ok(Some(it)))?
        }
        None => matches!(method, Method::POST | Method::PUT).then_some(0),
    };
    let mut wired = reqwest::Request::new(method, url);
    *wired.headers_mut() = headers_of(request, body.as_ref(), length)?;

    let Some(body) = body else { return Ok((wired, Feed::default())) };
    if let Some(bytes) = body.at_hand().filter(|_| observers.is_none()) {
        *wired.body_mut() = Some(bytes.into());
        return Ok((wired, Feed::default()));
    }
    let mut chunks = body.into_chunks();
    if let Some(length) = length {
        chunks = body_stream::of_length(chunks, length);
    }
    if length == Some(0) {
        // The head alone is then the whole request, so any mistake must be found before it goes.
        chunks.try_next().await?;
        return Ok((wired, Feed::default()));
    }
    let (feed, outlet) = Feed::new(chunks, length, observers.cloned().unwrap_or_default());
    *wired.body_mut() = Some(reqwest::Body::wrap(StreamBody::new(outlet.map_ok(Frame::data))));
    Ok((wired, feed))
}

fn headers_of(
    request: &Request,
    body: Option<&Outgoing>,
    length: Option<u64>,
) -> Result<HeaderMap> {
    let mut headers = header_map::from_pairs(request.headers.iter())?;
    let content_type = body.and_then(|body| body.content_type.as_ref());
    if let Some(content_type) = content_type.filter(|_| !headers.contains_key(CONTENT_TYPE)) {
        header_map::append(&mut headers, CONTENT_TYPE.as_str(), content_type)?;
    }
    headers.remove(CONTENT_LENGTH);
    if let Some(length) = length {
        let too_many = |_| Error::usage("`headers` has more entries than HTTP can carry");
        headers.try_insert(CONTENT_LENGTH, length.into()).map_err(too_many)?;
    }
    // A part of a compressed file cannot be decoded.
    if headers.contains_key(RANGE) && !headers.contains_key(ACCEPT_ENCODING) {
        header_map::append(&mut headers, ACCEPT_ENCODING.as_str(), "identity")?;
    }
    Ok(headers)
}

/// reqwest's users state the length of a stream in its header.
fn stated_length(request: &Request) -> Result<Option<u64>> {
    let stated = request.headers.get(CONTENT_LENGTH.as_str()).map(str::parse);
    stated.transpose().map_err(|_| Error::invalid("Content-Length", "a number of bytes"))
}

/// Without its fragment.
fn url_of(request: &Request) -> Result<Url> {
    if let Some(mut url) = Url::parse(&request.url).ok().filter(|url| is_fetchable(url.as_str())) {
        url.set_fragment(None);
        return Ok(url);
    }
    let problem = match is_absolute(&request.url) {
        true => "`url` is invalid, or holds a user or password",
        false => "on a server, a relative `url` needs `server_origin` or an absolute `base_url`",
    };
    Err(Error::usage(format!("{}: {problem}", request.label())))
}

//! Requests and responses, between our types and those of the `http` crate.

use http::header::{
    AUTHORIZATION, CONTENT_ENCODING, CONTENT_LENGTH, CONTENT_TYPE, COOKIE, HeaderMap,
    PROXY_AUTHORIZATION,
};
use http::{Uri, request};
use http_body::Body as _;

use super::body::Body;
use crate::host::Outgoing;
use crate::message::url::is_absolute;
use crate::message::{OneShot, header_map};
use crate::{Error, Request, Response, Result, host};

/// The head of `request`, with the type that `outgoing` implies if it has none.
pub(super) fn request_head(
    request: &Request,
    outgoing: Option<&Outgoing>,
) -> Result<request::Parts> {
    let (mut head, ()) = http::Request::new(()).into_parts();
    (head.method, head.uri) = (request.http_method()?, uri(&request.url)?);
    head.headers = HeaderMap::try_from(&request.headers)?;
    let implied = outgoing.and_then(|outgoing| outgoing.content_type.as_ref());
    if let Some(implied) = implied.filter(|_| !head.headers.contains_key(CONTENT_TYPE)) {
        header_map::append(&mut head.headers, CONTENT_TYPE.as_str(), implied)?;
    }
    for (name, value) in &mut head.headers {
        // So that a layer which logs headers hides them.
        value.set_sensitive([AUTHORIZATION, COOKIE, PROXY_AUTHORIZATION].contains(name));
    }
    head.extensions = request.http_extensions.clone();
    Ok(head)
}

/// Resolved and encoded as a host would send it. A URL that names no host keeps only its path and query.
pub(super) fn uri(url: &str) -> Result<Uri> {
    let resolved = host::resolve(url, "").unwrap_or_default();
    let home = host::origin_of("").filter(|_| !is_absolute(url));
    let path = home.and_then(|home| resolved.strip_prefix(&home)).filter(|it| it.starts_with('/'));
    path.unwrap_or(&resolved).parse().map_err(|_| Error::invalid("url", "a URI"))
}

pub(super) enum Collected {
    Bytes(bytes::Bytes),
    Stream(OneShot),
}

/// A body that is in memory can be sent again, and by every browser.
pub(super) fn content(body: Body, headers: &HeaderMap) -> Collected {
    let stated = || headers.get(CONTENT_LENGTH)?.to_str().ok()?.parse().ok();
    let length = body.length().or_else(stated);
    match body.into_bytes() {
        Ok(bytes) => Collected::Bytes(bytes),
        Err(chunks) => Collected::Stream(OneShot::new(chunks, length)),
    }
}

pub(super) fn to_http(mut response: Response) -> Result<http::Response<Body>> {
    let status = response.http_status().ok_or_else(|| Error::usage("The response is opaque"))?;
    let mut headers = response.http_headers()?;
    if response.is_encoded() && response.head.has_stale_encoding() {
        headers.remove(CONTENT_ENCODING);
        headers.remove(CONTENT_LENGTH);
    }
    let body = match response.buffer() {
        Some(bytes) => bytes.clone().into_shared()?.into(),
        None if response.has_no_body() => Body::default(),
        None => {
            // CORS may hide that the length is that of other bytes.
            let length = response.declared_length().filter(|_| !response.head.hides_headers());
            Body::from_chunks(response.take_chunks(), length)
        }
    };
    let mut converted = http::Response::new(body);
    (*converted.status_mut(), *converted.headers_mut()) = (status, headers);
    *converted.extensions_mut() = response.extensions.get().cloned().unwrap_or_default();
    Ok(converted)
}

pub(super) fn from_http(response: http::Response<Body>) -> Result<Response> {
    let (mut head, body) = response.into_parts();
    let extensions = std::mem::take(&mut head.extensions);
    let mut converted = Response::try_from(http::Response::from_parts(head, []))?;
    if !body.is_end_stream() && !matches!(converted.status(), 204 | 205 | 304) {
        converted.pipe(|_| body.into_chunks());
    }
    converted.extensions.insert(extensions);
    Ok(converted)
}

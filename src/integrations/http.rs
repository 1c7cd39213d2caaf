//! Conversions with the types of the `http` crate, which axum, hyper and tower share.

use http::header::{COOKIE, HeaderMap};
use http::{Method, StatusCode};

use crate::client::{ClientBuilder, FarFetch, Options, RequestBuilder};
use crate::message::header_map::{from_pairs, header_text};
use crate::{Error, Headers, IntoBytes, Request, Response, Result};

impl FarFetch {
    /// Starts a request from one of the `http` crate. An empty body counts as none.
    ///
    /// This and [`Response::into_http`] hold their bodies whole. The feature `tower` can stream any body.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// let request = http::Request::put("/echo").body("Ada").unwrap();
    /// let response = api.http_request(request).await?.into_http().await?;
    /// assert_eq!(response.status(), http::StatusCode::OK);
    /// assert_eq!(response.body(), b"PUT /echo Ada");
    /// # Ok(()) });
    /// ```
    pub fn http_request(&self, request: http::Request<impl IntoBytes>) -> RequestBuilder {
        let (head, body) = request.map(IntoBytes::into_bytes).into_parts();
        let request = self.request(&head.method, head.uri.to_string()).headers(&head.headers);
        if body.is_empty() { request } else { request.body_bytes(body) }
    }
}

macro_rules! header_map_option {
    ($($builder:ident $(<$kind:ident>)?),+) => {$(
        impl$(<$kind: 'static>)? $builder$(<$kind>)? {
            /// Sets each of these headers, as [`header`](Self::header) does. The values of one
            /// name are joined.
            pub fn headers(self, headers: &HeaderMap) -> Self {
                joined(headers).fold(self, |builder, (name, value)| builder.header(name, value))
            }
        }
    )+};
}

header_map_option!(Options, ClientBuilder, RequestBuilder<K>);

impl Request {
    /// The method.
    ///
    /// # Errors
    ///
    /// If a hook has set it to something that is no method.
    pub fn http_method(&self) -> Result<Method> {
        self.method.parse().map_err(|_| Error::invalid("method", "an HTTP method"))
    }
}

/// For a transport that hands its requests to a tower service, such as an axum router. It fails for
/// a body that [`Request::body_bytes`] cannot read.
impl TryFrom<Request> for http::Request<Vec<u8>> {
    type Error = Error;

    fn try_from(request: Request) -> Result<Self> {
        let body = request.body_bytes().or_else(|| (!request.has_body()).then(Vec::new));
        let mut converted = Self::new(body.ok_or_else(|| Error::invalid("body", "text or bytes"))?);
        *converted.method_mut() = request.http_method()?;
        *converted.uri_mut() = request.url.parse().map_err(|_| Error::invalid("url", "a URI"))?;
        *converted.headers_mut() = HeaderMap::try_from(&request.headers)?;
        Ok(converted)
    }
}

/// As [`Response::new`].
impl<B: AsRef<[u8]>> TryFrom<http::Response<B>> for Response {
    type Error = Error;

    fn try_from(response: http::Response<B>) -> Result<Self> {
        let (head, body) = response.into_parts();
        let values: Vec<_> =
            head.headers.iter().map(|(name, value)| (name, header_text(value))).collect();
        let headers: Vec<_> =
            values.iter().map(|(name, value)| (name.as_str(), &**value)).collect();
        Self::new(head.status.as_u16(), &headers, body)
    }
}

impl Error {
    /// The response's status, if one came.
    pub fn http_status(&self) -> Option<StatusCode> {
        StatusCode::from_u16(self.status()?).ok()
    }
}

impl TryFrom<&Headers> for HeaderMap {
    type Error = Error;

    fn try_from(headers: &Headers) -> Result<Self> {
        from_pairs(headers.iter())
    }
}

/// The values of one name are joined.
impl TryFrom<&HeaderMap> for Headers {
    type Error = Error;

    fn try_from(map: &HeaderMap) -> Result<Self> {
        let mut headers = Self::default();
        joined(map).try_for_each(|(name, value)| headers.set(name, &value))?;
        Ok(headers)
    }
}

fn joined(map: &HeaderMap) -> impl Iterator<Item = (&str, String)> {
    map.keys().map(|name| {
        // HTTP/2 may send each cookie as a header of its own.
        let separator = if name == COOKIE { "; " } else { ", " };
        (
            name.as_str(),
            map.get_all(name).iter().map(header_text).collect::<Vec<_>>().join(separator),
        )
    })
}

//! All the public methods of a response.

use bytes::Bytes;
use futures_util::{Stream, TryStreamExt};
use serde::de::DeserializeOwned;

use super::into_body::IntoBytes;
use super::items::Items;
use super::sending::Sending;
use crate::encoding::{json, text};
use crate::host::Buffer;
use crate::message::BoxError;
use crate::pipeline::watch_late_body;
use crate::transfer::UploadUrl;
use crate::transfer::bucket::ObjectKey;
use crate::{Error, ErrorKind, Headers, MaybeSend, Response, Result, host};

impl Response {
    /// A response made by hand, for a mock [`Transport`](crate::Transport) or a cache.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// let response = far_fetch::Response::new(201, &[("Location", "/people/4")], "")?;
    /// assert_eq!(response.header("location").as_deref(), Some("/people/4"));
    /// # Ok(()) });
    /// ```
    ///
    /// # Errors
    ///
    /// If the status is not 200 to 599, or a header is invalid.
    pub fn new(status: u16, headers: &[(&str, &str)], body: impl AsRef<[u8]>) -> Result<Self> {
        host::new_response(status, headers, body.as_ref())
    }

    /// As [`new`](Self::new), with a body that comes as `stream` gives it. An error of the stream
    /// stands for a broken connection, unless it is an [`Error`] already.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// use far_fetch::{Error, Request, Response};
    ///
    /// let mock = |_: Request| async {
    ///     let chunks = futures_util::stream::iter(["data: a", "da\n\n"].map(Ok::<_, Error>));
    ///     Response::from_stream(200, &[("Content-Type", "text/event-stream")], chunks)
    /// };
    /// let event = api.get("/events").transport(mock).events().next().await;
    /// assert_eq!(event.unwrap()?.data, "ada");
    /// # Ok(()) });
    /// ```
    ///
    /// # Errors
    ///
    /// As [`new`](Self::new), and if the status is one that has no body.
    pub fn from_stream<B: Into<Bytes>, E: Into<BoxError>>(
        status: u16,
        headers: &[(&str, &str)],
        stream: impl Stream<Item = Result<B, E>> + MaybeSend + 'static,
    ) -> Result<Self> {
        if matches!(status, 204 | 205 | 304) {
            return Err(Error::invalid("status", "one that has a body"));
        }
        let mut response = Self::new(status, headers, "")?;
        let chunks = stream.map_ok(|chunk| Buffer::from_shared(chunk.into())).map_err(|error| {
            Error::from_foreign(error.into(), ErrorKind::Network, "The body of the response")
        });
        response.pipe(|_| Box::pin(chunks));
        Ok(response)
    }

    /// The HTTP status; 0 for an opaque response.
    pub fn status(&self) -> u16 {
        self.status
    }

    /// The reason phrase, such as "Not Found". In a browser it is what the server sent, and HTTP/2 and
    /// HTTP/3 have none. Natively it is the standard phrase for the status.
    pub fn status_text(&self) -> String {
        self.head.status_text()
    }

    /// Whether the status is 200 to 299.
    pub fn ok(&self) -> bool {
        (200..300).contains(&self.status)
    }

    /// The value of the header `name`.
    pub fn header(&self, name: impl AsRef<str>) -> Option<String> {
        self.head.header(name.as_ref())
    }

    /// All the headers that the browser shows, with their names in lower case. The values of one name
    /// are joined, except those of `Set-Cookie`, which [`Headers::get_all`] gives apart.
    pub fn headers(&self) -> &Headers {
        self.headers.get_or_init(|| Headers::received(self.head.headers()))
    }

    /// The final URL, after redirects. That of a mock's response is the URL of its request.
    pub fn url(&self) -> String {
        self.head.url()
    }

    /// Whether a redirect was followed.
    pub fn redirected(&self) -> bool {
        self.head.redirected()
    }

    /// A copy of the body, if it has been read. Middleware can look at it and pass the response on.
    pub fn buffered(&self) -> Option<Vec<u8>> {
        self.buffer()?.to_vec().ok()
    }

    /// Replaces the body. The status and the headers stay as they are.
    pub fn set_body(&mut self, bytes: impl IntoBytes) {
        self.set_buffer(Buffer::from_shared(bytes.into_bytes()));
    }

    /// The address of a tus upload, on the response of [`FarFetch::upload`](crate::FarFetch::upload).
    pub fn upload_url(&self) -> Option<&str> {
        self.extensions.get().map(|UploadUrl(url)| url.as_str())
    }

    /// The key of the object, on the response of an upload to a [`Bucket`](crate::Bucket) whose `sign`
    /// gave one.
    pub fn key(&self) -> Option<&str> {
        self.extensions.get().map(|ObjectKey(key)| key.as_str())
    }

    /// The body as JSON in UTF-8, whatever its content type and charset. An empty body is read as `null`.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// let response = api.get("/people").await?;
    /// assert_eq!(response.header("Content-Type").as_deref(), Some("application/json"));
    /// assert_eq!(response.json::<Vec<Person>>().await?.len(), 1);
    /// # Ok(()) });
    /// ```
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Decode`] if it is not a `T`; else as [`bytes`](Self::bytes).
    pub fn json<T: DeserializeOwned>(self) -> Sending<T> {
        Sending::of_body(self, Self::into_json)
    }

    /// The body as text, by its byte order mark or `charset`.
    ///
    /// # Errors
    ///
    /// As [`bytes`](Self::bytes).
    pub fn text(self) -> Sending<String> {
        Sending::of_body(self, |response| response.buffered_text())
    }

    /// The body.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Network`] if it breaks off, [`ErrorKind::Limit`] if it is too large, and
    /// [`ErrorKind::Timeout`] if it is silent for as long as the request's `timeout`, or has not
    /// ended when its `total_timeout` runs out.
    pub fn bytes(self) -> Sending<Vec<u8>> {
        Sending::of_body(self, |response| response.buffered_bytes())
    }

    /// The body in chunks, as they arrive, and on a server with no copy. Of the timeouts,
    /// only `idle_timeout` limits it.
    pub fn bytes_stream(mut self) -> Items<Bytes> {
        Items::chunks(self.take_chunks(), self.request.take())
    }

    /// The body as a `Blob`, without passing through WebAssembly memory.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Usage`] on a server; else as [`bytes`](Self::bytes).
    pub fn blob(self) -> Sending<web_sys::Blob> {
        Sending::new(async { host::to_blob(&self.into_buffered().await?).await })
    }

    /// A multipart or form-urlencoded body.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Decode`] if it is neither, and [`ErrorKind::Usage`] on a server; else as
    /// [`bytes`](Self::bytes).
    pub fn form_data(self) -> Sending<web_sys::FormData> {
        Sending::new(async { host::to_form_data(&self.into_buffered().await?).await })
    }

    /// The browser's own response, unread. Dropping that one does not abort the request. `From` also
    /// converts both ways between a `Response` and a `web_sys::Response`.
    ///
    /// These have no way to fail, so they do not exist on a native target with the feature `native`.
    #[cfg(any(doc, not(native_host)))]
    pub fn into_raw(self) -> web_sys::Response {
        self.into()
    }
}

#[cfg(feature = "http")]
impl Response {
    /// The status; `None` for an opaque response.
    pub fn http_status(&self) -> Option<http::StatusCode> {
        http::StatusCode::from_u16(self.status()).ok()
    }

    /// The headers.
    ///
    /// # Errors
    ///
    /// If one of them holds a control character.
    pub fn http_headers(&self) -> Result<http::HeaderMap> {
        self.headers().try_into()
    }

    /// The status, the headers and the whole body.
    ///
    /// # Errors
    ///
    /// If the response is opaque; else as [`bytes`](Self::bytes).
    pub fn into_http(self) -> Sending<http::Response<Vec<u8>>> {
        Sending::new(async {
            let status =
                self.http_status().ok_or_else(|| Error::usage("The response is opaque"))?;
            let headers = self.http_headers()?;
            let mut converted = http::Response::new(self.bytes().await?);
            (*converted.status_mut(), *converted.headers_mut()) = (status, headers);
            Ok(converted)
        })
    }
}

impl Response {
    pub(super) async fn into_buffered(mut self) -> Result<Self> {
        if let Some(limits) = self.late_limits.take().filter(|_| self.buffer().is_none()) {
            watch_late_body(&mut self, *limits);
        }
        match self.read().await {
            Ok(()) => Ok(self),
            Err(error) => Err(host::explain(error.with_request(self.request.take()))),
        }
    }

    pub(super) fn buffered_bytes(&self) -> Result<Vec<u8>> {
        self.buffer().map_or(Ok(Vec::new()), Buffer::to_vec)
    }

    pub(super) fn buffered_text(&self) -> Result<String> {
        text::of(self).map(String::from)
    }

    pub(super) fn parse_buffered<T: DeserializeOwned>(&self) -> Result<T> {
        let bytes = self.buffer().map(Buffer::to_slice).transpose()?.unwrap_or_default();
        let text = json_text(&bytes).ok_or_else(|| text::not_utf8(&self.subject()))?;
        let is_empty = text.trim_ascii_start().is_empty();
        json::parse(if is_empty { "null" } else { text }, &|| self.subject()).map_err(|error| {
            match is_empty {
                true => Error::new(
                    ErrorKind::Decode,
                    format!("{} is empty, and JSON was expected", self.subject()),
                ),
                false => error,
            }
        })
    }

    pub(super) fn into_json<T: DeserializeOwned>(self) -> Result<T> {
        self.parse_buffered().map_err(|error| error.with_response(self))
    }
}

/// Without any byte order mark. `None` if it is not UTF-8.
pub(super) fn json_text(bytes: &[u8]) -> Option<&str> {
    str::from_utf8(bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes)).ok()
}

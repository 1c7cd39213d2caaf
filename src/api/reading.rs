//! How a Rust caller reads the body of a response or of an error.

use futures_util::{Stream, TryStreamExt};
use serde::de::DeserializeOwned;

use super::{Items, Sending, interop};
use crate::encoding::{json, text};
use crate::pipeline::watch_late_body;
use crate::platform::{BoxError, Bytes};
use crate::{Error, ErrorKind, MaybeSend, Response, Result};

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
        interop::new_response(status, headers, body.as_ref())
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
    pub fn from_stream<B: Into<bytes::Bytes>, E: Into<BoxError>>(
        status: u16,
        headers: &[(&str, &str)],
        stream: impl Stream<Item = Result<B, E>> + MaybeSend + 'static,
    ) -> Result<Self> {
        if matches!(status, 204 | 205 | 304) {
            return Err(Error::invalid("status", "one that has a body"));
        }
        let mut response = Self::new(status, headers, "")?;
        let chunks = stream.map_ok(|chunk| Bytes::from_shared(chunk.into())).map_err(|error| {
            Error::from_foreign(error.into(), ErrorKind::Network, "The body of the response")
        });
        response.pipe(|_| Box::pin(chunks));
        Ok(response)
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
    pub fn json<T: DeserializeOwned + 'static>(self) -> Sending<T> {
        Sending::new(async { self.into_buffered().await?.into_json() })
    }

    /// The body as text, by its byte order mark or `charset`.
    ///
    /// # Errors
    ///
    /// As [`bytes`](Self::bytes).
    pub fn text(self) -> Sending<String> {
        Sending::new(async { self.into_buffered().await?.buffered_text() })
    }

    /// The body.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Network`] if it breaks off, [`ErrorKind::Limit`] if it is too large, and
    /// [`ErrorKind::Timeout`] if it is silent for as long as the request's `timeout`, or has not
    /// ended when its `total_timeout` runs out.
    pub fn bytes(self) -> Sending<Vec<u8>> {
        Sending::new(async { self.into_buffered().await?.buffered_bytes() })
    }

    /// The body in chunks, as they arrive. Of the timeouts, only `idle_timeout` limits it.
    pub fn bytes_stream(mut self) -> Items<Vec<u8>> {
        Items::chunks(self.take_chunks(), self.request.take())
    }

    pub(super) async fn into_buffered(mut self) -> Result<Self> {
        if let Some(limits) = self.late_limits.take() {
            watch_late_body(&mut self, *limits);
        }
        match self.read().await {
            Ok(()) => Ok(self),
            Err(error) => Err(interop::explain(error.with_request(self.request.take()))),
        }
    }

    pub(super) fn buffered_bytes(&self) -> Result<Vec<u8>> {
        Ok(self.buffer().map_or(Ok(Vec::new()), Bytes::to_vec)?)
    }

    pub(super) fn buffered_text(&self) -> Result<String> {
        text::of(self).map(String::from)
    }

    fn parse_buffered<T: DeserializeOwned>(&self) -> Result<T> {
        let bytes = self.buffer().map(Bytes::to_slice).transpose()?.unwrap_or_default();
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
fn json_text(bytes: &[u8]) -> Option<&str> {
    str::from_utf8(bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes)).ok()
}

impl Error {
    /// The response's body as JSON, if there is one and it is a `T`.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// #[derive(serde::Deserialize)]
    /// struct Problem {
    ///     message: String,
    /// }
    ///
    /// let error = api.get("/missing").await.unwrap_err();
    /// assert_eq!(error.body::<Problem>().unwrap().message, "Not found");
    /// # Ok(()) });
    /// ```
    pub fn body<T: DeserializeOwned>(&self) -> Option<T> {
        match self.response() {
            Some(response) => response.parse_buffered().ok(),
            None => serde_json::from_str(json_text(&self.body_bytes()?)?).ok(),
        }
    }

    /// The response's body as text, if there is one. That of a deserialized error is read as UTF-8.
    pub fn body_text(&self) -> Option<String> {
        match self.response() {
            Some(response) => response.buffer().and_then(|_| response.buffered_text().ok()),
            None => Some(
                String::from_utf8_lossy(&self.body_bytes()?).trim_start_matches('\u{FEFF}').into(),
            ),
        }
    }
}

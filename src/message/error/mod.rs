//! The one error type.

mod kind;
mod serialized;

use std::error::Error as StdError;
use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use super::body_stream::BoxError;
use super::request::RequestSummary;
use super::response::StatusCause;
use crate::Response;
use crate::host::Thrown;

pub use self::kind::ErrorKind;

/// A failed call. Its text never holds a request's headers, body or query.
///
/// The text names the request's method and path. That of a decode error also gives the type that came
/// and the place of the fault, such as `items[1].id`; on wasm the place needs the feature `error-path`.
/// The place shows `*` for a name that the type does not declare, such as the key of a map. What a type's
/// own `Deserialize` says is left out, since it may quote the value; [`body_text`](Self::body_text)
/// shows the body.
///
/// `source()` gives the error of serde_json, of reqwest or of the browser, or that of the refresh that
/// failed to cure a 401. `?` turns an `Error` into a `JsValue`, and a `serde_json::Error` into an `Error`
/// of the kind `Decode`.
///
/// It is `Clone + Send + Sync` in every build, and `PartialEq`, so it can be a prop. It serializes its
/// kind, message and status, so a request's `Result` can be the value of a Leptos `Resource`. Its body
/// goes along only after [`with_public_body`](Self::with_public_body). What any earlier version
/// serialized can still be read.
///
/// ```
/// # use doc_support::*; run(async |api| {
/// use far_fetch::ErrorKind;
///
/// let error = api.get("/missing").await.unwrap_err();
/// assert_eq!((error.kind(), error.status()), (ErrorKind::Status, Some(404)));
/// assert_eq!(error.to_string(), "GET /missing failed with status 404");
/// # Ok(()) });
/// ```
#[derive(Clone, thiserror::Error)]
#[error(transparent)]
#[non_exhaustive]
pub struct Error(Arc<Details>);

#[derive(Clone, thiserror::Error)]
#[error("{}", self.text())]
struct Details {
    kind: ErrorKind,
    /// Empty when `thrown` is the whole error.
    message: String,
    #[source]
    source: Option<Cause>,
    thrown: Option<Thrown>,
    request: Option<Arc<RequestSummary>>,
    response: Option<Arc<Response>>,
    line: Option<u64>,
    /// Apart from the response, which a deserialized error lacks.
    status: Option<u16>,
    /// The body that may be serialized: one that was made public, or was deserialized.
    public_body: Option<Vec<u8>>,
}

#[derive(Clone)]
enum Cause {
    /// Another of our errors, such as that of a refresh.
    Failure(Error),
    Foreign(Arc<BoxError>),
}

/// `source()` then gives the error itself, which can be downcast.
impl Deref for Cause {
    type Target = dyn StdError + Send + Sync;

    fn deref(&self) -> &Self::Target {
        match self {
            Self::Failure(error) => error,
            Self::Foreign(error) => &***error,
        }
    }
}

impl Details {
    fn text(&self) -> String {
        match &self.thrown {
            Some(thrown) if self.message.is_empty() => {
                thrown.text().unwrap_or_else(|| self.kind.as_str().into())
            }
            _ => self.message.clone(),
        }
    }
}

impl Error {
    /// An error for your own middleware, transport or hook to return.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self::described(kind, message.into())
    }

    /// The same error, caused by `source`. Whoever gets it can downcast its `source()`.
    ///
    /// ```
    /// use far_fetch::{Error, ErrorKind};
    /// use std::{error::Error as _, num::ParseIntError};
    ///
    /// let cause = "x".parse::<u8>().unwrap_err();
    /// let error = Error::new(ErrorKind::Callback, "The version is no number").with_source(cause);
    /// assert!(error.source().unwrap().is::<ParseIntError>());
    /// ```
    #[must_use]
    pub fn with_source(self, source: impl Into<Box<dyn StdError + Send + Sync>>) -> Self {
        self.edit(|details| details.source = Some(Cause::Foreign(Arc::new(source.into()))))
    }

    /// The same error, which takes its body along when it is serialized.
    ///
    /// A server render writes that into the page, so by default the body stays behind. For an API whose
    /// answers are meant for visitors, give the client `map_error(Error::with_public_body)`.
    ///
    /// ```
    /// # use doc_support::*; run(async |api| {
    /// let error = api.get("/missing").await.unwrap_err();
    /// assert!(!serde_json::to_string(&error)?.contains("Not found"));
    /// assert!(serde_json::to_string(&error.with_public_body())?.contains("Not found"));
    /// # Ok(()) });
    /// ```
    #[must_use]
    pub fn with_public_body(self) -> Self {
        let body = self.body_bytes();
        self.edit(|details| details.public_body = body)
    }

    /// The error itself if it is one of ours, and else one that says that `subject` failed.
    pub(crate) fn from_foreign(error: BoxError, kind: ErrorKind, subject: &str) -> Self {
        match error.downcast() {
            Ok(own) => *own,
            Err(error) => Self::new(kind, format!("{subject} failed: {error}")).with_source(error),
        }
    }

    fn described(kind: ErrorKind, message: String) -> Self {
        Self(Arc::new(Details {
            kind,
            message,
            source: None,
            thrown: None,
            request: None,
            response: None,
            line: None,
            status: None,
            public_body: None,
        }))
    }

    /// Where the failure came from.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The response's status, if one came.
    pub fn status(&self) -> Option<u16> {
        self.0.status
    }

    /// The response, if one came.
    pub fn response(&self) -> Option<&Response> {
        self.0.response.as_deref()
    }

    /// The number of a bad NDJSON line, from 1.
    pub fn line(&self) -> Option<u64> {
        self.0.line
    }

    /// The response's body, if there is one.
    pub fn body_bytes(&self) -> Option<Vec<u8>> {
        self.response().map_or_else(|| self.0.public_body.clone(), Response::buffered)
    }

    /// Our own wording; empty if the error is only what was thrown.
    pub(crate) fn message(&self) -> &str {
        &self.0.message
    }

    #[cfg(not(native_host))]
    pub(crate) fn thrown_value(&self) -> Option<&Thrown> {
        self.0.thrown.as_ref()
    }

    pub(crate) fn request(&self) -> Option<&Arc<RequestSummary>> {
        self.0.request.as_ref()
    }

    /// The error of ours that led to this one.
    pub(crate) fn earlier_failure(&self) -> Option<&Self> {
        match &self.0.source {
            Some(Cause::Failure(error)) => Some(error),
            _ => None,
        }
    }

    /// Whether the connection failed or went silent, so that another might do better.
    pub(crate) fn is_connection_fault(&self) -> bool {
        matches!(self.kind(), ErrorKind::Network | ErrorKind::Timeout)
    }

    fn summary(&self) -> (&'static str, String, Option<u16>) {
        (self.kind().as_str(), self.0.text(), self.status())
    }
}

/// The errors that many places make.
impl Error {
    pub(crate) fn usage(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Usage, message)
    }

    pub(crate) fn invalid(option: &str, expected: &str) -> Self {
        Self::usage(format!("`{option}` must be {expected}"))
    }

    pub(crate) fn bad_status(label: &str, response: Response) -> Self {
        let message =
            format!("{label} failed with status {}{}", response.status(), response.explanation());
        let source = response.extensions.get().map(|StatusCause(it)| Cause::Failure(it.clone()));
        Self::new(ErrorKind::Status, message)
            .with_response(response)
            .edit(|details| details.source = source)
    }
}

/// Adding to an error. Its other clones stay as they are.
impl Error {
    pub(crate) fn with_message(self, message: String) -> Self {
        self.edit(|details| details.message = message)
    }

    #[cfg(not(native_host))]
    pub(crate) fn with_thrown(self, thrown: Option<Thrown>) -> Self {
        self.edit(|details| details.thrown = thrown)
    }

    #[cfg(all(feature = "js", not(native_host)))]
    pub(crate) fn with_earlier_failure(self, earlier: Self) -> Self {
        self.edit(|details| details.source = Some(Cause::Failure(earlier)))
    }

    /// The response with its body, unless a clone of this error has that too.
    #[cfg(all(feature = "js-core", not(native_host)))]
    pub(crate) fn take_response(&mut self) -> Option<Response> {
        let response = Arc::make_mut(&mut self.0).response.take()?;
        Some(Arc::try_unwrap(response).unwrap_or_else(|shared| shared.view()))
    }

    pub(crate) fn with_request(self, request: Option<Arc<RequestSummary>>) -> Self {
        self.edit(|details| details.request = request)
    }

    pub(crate) fn with_response(self, response: Response) -> Self {
        self.edit(|details| {
            details.status = Some(response.status());
            details.response = Some(Arc::new(response));
        })
    }

    pub(crate) fn with_line(self, line: u64) -> Self {
        self.edit(|details| details.line = Some(line))
    }

    fn edit(mut self, change: impl FnOnce(&mut Details)) -> Self {
        change(Arc::make_mut(&mut self.0));
        self
    }
}

/// By kind, message, status and body, so that a `Result` can be a Yew property or a Leptos memo.
impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        let body = |error: &Self| error.body_bytes().unwrap_or_default();
        self.summary() == other.summary() && body(self) == body(other)
    }
}

impl Eq for Error {}

impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl fmt::Debug for Details {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter
            .debug_struct("Error")
            .field("kind", &self.kind)
            .field("message", &self.text())
            .finish_non_exhaustive()
    }
}

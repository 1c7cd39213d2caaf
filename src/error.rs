//! The one error type.

use std::fmt;
use std::sync::Arc;

use serde::de::{DeserializeOwned, Error as _};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use wasm_bindgen::JsValue;

use crate::Response;
use crate::encoding::scan::{is_listed, split, split_before};
use crate::platform::{Value, number_text, to_text};

/// Where a failure came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The server answered with a status that does not count as success.
    Status,
    /// No answer came, or its body broke off.
    Network,
    /// An attempt or the whole call ran out of time.
    Timeout,
    /// The caller aborted.
    Abort,
    /// The body is not what was asked for.
    Decode,
    /// The body was parsed, and then refused.
    Validation,
    /// A body, event or line is larger than allowed.
    Limit,
    /// The request cannot be sent as described.
    Usage,
    /// A hook or middleware failed.
    Callback,
}

impl ErrorKind {
    /// The kind in lower case, as JavaScript callers see it.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Status => "status",
            Self::Network => "network",
            Self::Timeout => "timeout",
            Self::Abort => "abort",
            Self::Decode => "decode",
            Self::Validation => "validation",
            Self::Limit => "limit",
            Self::Usage => "usage",
            Self::Callback => "callback",
        }
    }
}

/// A failed call. Its text never holds a request's headers, body or query.
#[derive(Clone, thiserror::Error)]
#[error("{}", self.message())]
#[non_exhaustive]
pub struct Error(Arc<Details>);

pub(crate) struct Details {
    pub(crate) kind: ErrorKind,
    /// Empty when `cause` is the whole error.
    pub(crate) message: String,
    pub(crate) cause: Option<JsValue>,
    pub(crate) response: Option<Response>,
    pub(crate) line: Option<u64>,
    /// Kept apart from the response, which a deserialized error lacks.
    pub(crate) status: Option<u16>,
}

impl Error {
    /// An error for your own middleware, transport or hook to return.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self::described(kind, message.into())
    }

    fn described(kind: ErrorKind, message: String) -> Self {
        Self(Arc::new(Details {
            kind,
            message,
            cause: None,
            response: None,
            line: None,
            status: None,
        }))
    }

    /// Wraps a value that JavaScript threw.
    pub fn thrown(kind: ErrorKind, value: JsValue) -> Self {
        Self::described(kind, String::new()).with_cause(value)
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
        self.0.response.as_ref()
    }

    /// The response's body as JSON, if there is one and it is a `T`.
    pub fn body<T: DeserializeOwned>(&self) -> Option<T> {
        self.response()?.parse_buffered().ok()
    }

    /// The response's body as text, if there is one.
    pub fn body_text(&self) -> Option<String> {
        let response = self.response().filter(|response| response.bytes.is_some())?;
        Some(response.buffered_text().ok()?.text())
    }

    /// The value that JavaScript threw, or the reason of an abort.
    pub fn js_value(&self) -> Option<&JsValue> {
        self.0.cause.as_ref()
    }

    /// The number of a bad NDJSON line, from 1.
    pub fn line(&self) -> Option<u64> {
        self.0.line
    }

    fn summary(&self) -> (&'static str, String, Option<u16>) {
        (self.kind().as_str(), self.message(), self.status())
    }

    fn message(&self) -> String {
        match &self.0.cause {
            Some(cause) if self.0.message.is_empty() => {
                to_text(cause).unwrap_or_else(|_| self.kind().as_str().into())
            }
            _ => self.0.message.clone(),
        }
    }

    #[cfg(feature = "js")]
    pub(crate) fn details(&self) -> &Details {
        &self.0
    }

    pub(crate) fn compose(kind: ErrorKind, parts: &[&str]) -> Self {
        Self::described(kind, concat(parts))
    }

    pub(crate) fn usage(parts: &[&str]) -> Self {
        Self::compose(ErrorKind::Usage, parts)
    }

    /// "`name` must be `expected`".
    pub(crate) fn invalid(name: &str, expected: &str) -> Self {
        Self::usage(&["`", name, "` must be ", expected])
    }

    pub(crate) fn wrong_return(hook: &str, expected: &str) -> Self {
        Self::compose(ErrorKind::Callback, &["`", hook, "` must return ", expected])
    }

    /// serde quotes a string of the wrong type, which may be a token, so that part is cut out.
    pub(crate) fn unexpected_json(subject: &str, error: &serde_json::Error) -> Self {
        let problem = error.to_string();
        let (before, mut after) = split_before(&problem, b"\"");
        while let quote = split_before(after, b"\"").1
            && !quote.is_empty()
        {
            after = split(quote, 1).1;
        }
        Self::compose(
            ErrorKind::Decode,
            &[subject, " is not the JSON expected: ", before.trim_ascii(), after],
        )
    }

    pub(crate) fn timeout(subject: &str, milliseconds: f64, option: &str) -> Self {
        let time = number_text(milliseconds);
        Self::compose(
            ErrorKind::Timeout,
            &[subject, " passed its `", option, "` of ", &time, " ms"],
        )
    }

    pub(crate) fn limit(subject: &str, bytes: f64, option: &str) -> Self {
        let size = number_text(bytes);
        Self::compose(
            ErrorKind::Limit,
            &[subject, " passed its `", option, "` of ", &size, " bytes"],
        )
    }

    pub(crate) fn bad_status(subject: &str, response: Response) -> Self {
        let status = number_text(response.status().into());
        Self::compose(ErrorKind::Status, &[subject, " failed with status ", &status])
            .with_response(response)
    }

    /// Takes the JavaScript cause of `source`.
    pub(crate) fn because(self, source: &Self) -> Self {
        self.edit(|details| details.cause.clone_from(&source.0.cause))
    }

    /// Puts `explanation` in place of the platform's own complaint. Anything else was thrown by the
    /// user's getter or `toJSON`, and passes through.
    pub(crate) fn explained_as(self, explanation: Self) -> Self {
        match &self.0.cause {
            Some(cause)
                if !is_listed(&cause.text_at("name"), "TypeError RangeError InternalError") =>
            {
                self
            }
            _ => explanation.because(&self),
        }
    }

    pub(crate) fn with_kind(self, kind: ErrorKind) -> Self {
        self.edit(|details| details.kind = kind)
    }

    pub(crate) fn with_cause(self, cause: JsValue) -> Self {
        self.edit(|details| details.cause = Some(cause))
    }

    pub(crate) fn with_response(self, response: Response) -> Self {
        self.edit(|details| {
            details.status = Some(response.status());
            details.response = Some(response);
        })
    }

    pub(crate) fn with_line(self, line: u64) -> Self {
        self.edit(|details| details.line = Some(line))
    }

    /// Finishes an error that was just made. Clones share their details, which are then fixed.
    fn edit(mut self, change: impl FnOnce(&mut Details)) -> Self {
        debug_assert_eq!(Arc::strong_count(&self.0), 1);
        if let Some(details) = Arc::get_mut(&mut self.0) {
            change(details);
        }
        self
    }
}

/// By kind, message and status, so that a `Result` can be a Yew property or a Leptos memo.
impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        self.summary() == other.summary()
    }
}

impl Eq for Error {}

/// The kind, message and status, so that a `Result` can be the value of a Leptos `Resource`.
impl Serialize for Error {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.summary().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Error {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        use ErrorKind::*;
        let (name, message, status) = <(String, String, Option<u16>)>::deserialize(deserializer)?;
        let kinds = [Status, Network, Timeout, Abort, Decode, Validation, Limit, Usage, Callback];
        let kind = kinds.into_iter().find(|kind| kind.as_str() == name);
        let kind = kind.ok_or_else(|| D::Error::custom("unknown error kind"))?;
        Ok(Self::described(kind, message).edit(|details| details.status = status))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter
            .debug_struct("Error")
            .field("kind", &self.kind())
            .field("message", &self.message())
            .finish_non_exhaustive()
    }
}

/// An option's name as the reader of an error typed it.
pub(crate) const fn spelt(javascript: &'static str, rust: &'static str) -> &'static str {
    if cfg!(feature = "js") { javascript } else { rust }
}

/// Joins text without the weight of `format!`.
pub(crate) fn concat(parts: &[&str]) -> String {
    let mut text = String::new();
    for part in parts {
        text.push_str(part);
    }
    text
}

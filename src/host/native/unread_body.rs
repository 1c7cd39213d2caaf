//! A body that has not been read.

use std::error::Error as _;

use futures_util::stream;

use super::buffer::Buffer;
use super::decompression::Codings;
use crate::message::url::label;
use crate::message::{Chunks, UnreadBody};
use crate::{Error, ErrorKind};

pub(super) struct Connection {
    pub(super) answer: reqwest::Response,
    pub(super) codings: Option<Codings>,
    /// With `url`, for an error that names the request.
    pub(super) method: String,
    pub(super) url: String,
}

impl Connection {
    fn raw_chunks(self: Box<Self>) -> Chunks {
        Box::pin(stream::try_unfold(self, |mut this| async {
            match this.answer.chunk().await {
                Ok(chunk) => Ok(chunk.map(|chunk| (Buffer(chunk), this))),
                Err(error) => Err(network_error(&label(&this.method, &this.url), error)),
            }
        }))
    }
}

impl UnreadBody for Connection {
    fn is_absent(&self) -> bool {
        false
    }

    fn into_chunks(mut self: Box<Self>) -> Chunks {
        let Some(codings) = self.codings.take() else { return self.raw_chunks() };
        let label = label(&self.method, &self.url);
        codings.undo(self.raw_chunks(), &label)
    }
}

pub(crate) struct NoBody;

impl UnreadBody for NoBody {
    fn is_absent(&self) -> bool {
        true
    }

    fn into_chunks(self: Box<Self>) -> Chunks {
        Box::pin(stream::empty())
    }
}

pub(super) fn network_error(label: &str, error: reqwest::Error) -> Error {
    // The URL may hold a secret in its query.
    let error = error.without_url();
    let kind = if error.is_timeout() { ErrorKind::Timeout } else { ErrorKind::Network };
    let cause = root_cause(&error);
    // hyper's words for HTTPS in a build without TLS, which no retry would cure.
    if cause.ends_with("scheme is not http") {
        let message =
            format!("{label} needs TLS: turn on the feature `native`, or one of reqwest's");
        return Error::usage(message).with_source(error);
    }
    Error::new(kind, format!("{label} failed on the network: {cause}")).with_source(error)
}

/// reqwest's own message seldom says what went wrong.
pub(super) fn root_cause(error: &reqwest::Error) -> String {
    let root = std::iter::successors(error.source(), |cause| (*cause).source()).last();
    root.map_or_else(|| error.to_string(), ToString::to_string)
}

//! A body that has not been read.

use std::error::Error as _;

use futures_util::stream;

use super::buffer::Buffer;
use super::decompression::Codings;
use crate::message::Chunks;
use crate::message::url::label;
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

/// `None` where there is not even an empty body, as after a `HEAD` or a 204.
pub(crate) struct UnreadBody(pub(super) Option<Box<Connection>>);

impl UnreadBody {
    pub(crate) fn is_absent(&self) -> bool {
        self.0.is_none()
    }

    pub(crate) fn into_chunks(self) -> Chunks {
        let Some(mut connection) = self.0 else { return Box::pin(stream::empty()) };
        let Some(codings) = connection.codings.take() else { return connection.raw_chunks() };
        let label = label(&connection.method, &connection.url);
        codings.undo(connection.raw_chunks(), &label)
    }
}

pub(super) fn network_error(label: &str, error: reqwest::Error) -> Error {
    // The URL may hold a secret in its query.
    let error = error.without_url();
    let kind = if error.is_timeout() { ErrorKind::Timeout } else { ErrorKind::Network };
    let cause = root_cause(&error);
    Error::new(kind, format!("{label} failed on the network: {cause}")).with_source(error)
}

/// reqwest's own message seldom says what went wrong.
pub(super) fn root_cause(error: &reqwest::Error) -> String {
    let root = std::iter::successors(error.source(), |cause| (*cause).source()).last();
    root.map_or_else(|| error.to_string(), ToString::to_string)
}

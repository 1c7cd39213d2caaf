//! A body that has not been read.

use std::error::Error as _;

use futures_util::stream;

use crate::model::url::label;
use crate::model::{Chunks, UnreadBody};
use crate::platform::Bytes;
use crate::{Error, ErrorKind};

pub(super) struct Connection {
    pub(super) answer: reqwest::Response,
    /// With `url`, for an error that names the request.
    pub(super) method: String,
    pub(super) url: String,
}

impl UnreadBody for Connection {
    fn is_absent(&self) -> bool {
        false
    }

    fn into_chunks(self: Box<Self>) -> Chunks {
        Box::pin(stream::try_unfold(self, |mut this| async {
            match this.answer.chunk().await {
                Ok(chunk) => Ok(chunk.map(|chunk| (Bytes(chunk), this))),
                Err(error) => Err(network_error(&label(&this.method, &this.url), error)),
            }
        }))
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
    let root = std::iter::successors(error.source(), |cause| (*cause).source()).last();
    let cause = root.map_or_else(|| error.to_string(), ToString::to_string);
    Error::new(kind, format!("{label} failed on the network: {cause}")).with_source(error)
}

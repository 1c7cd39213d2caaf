//! A Rust caller's stream, which can be read once.

use std::panic::{RefUnwindSafe, UnwindSafe};

use futures_util::{Stream, TryStreamExt};

use crate::sync::{BoxStream, MaybeSend, Slot};

pub(crate) type BoxError = Box<dyn std::error::Error + Send + Sync>;

/// Clones share the stream.
#[derive(Clone)]
pub(crate) struct OneShot {
    stream: Slot<BoxStream<Result<bytes::Bytes, BoxError>>>,
    /// As the caller stated it.
    pub(crate) length: Option<u64>,
}

impl OneShot {
    pub(crate) fn new<B: Into<bytes::Bytes>, E: Into<BoxError>>(
        stream: impl Stream<Item = Result<B, E>> + MaybeSend + 'static,
        length: Option<u64>,
    ) -> Self {
        let stream = stream.map_ok(|chunk| chunk.into()).map_err(|error| error.into());
        Self { stream: Slot::holding(Some(Box::pin(stream))), length }
    }

    pub(crate) fn take(&self) -> Option<BoxStream<Result<bytes::Bytes, BoxError>>> {
        self.stream.take()
    }
}

// The stream is taken out to be read, so a panic cannot leave it here half read.
impl UnwindSafe for OneShot {}
impl RefUnwindSafe for OneShot {}

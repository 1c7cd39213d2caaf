//! A Rust caller's stream as a request's body, which can be read once.

use futures_util::{Stream, StreamExt, TryStreamExt, stream};

use super::response::Chunks;
use crate::host::Buffer;
use crate::sync::{BoxStream, MaybeSend, Slot};
use crate::{Error, Result};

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

    /// Takes the stream from a builder for one call, so that a clone of the builder fails unsent.
    pub(crate) fn claim(&self) -> Result<Self> {
        let stream = self.stream.take().ok_or_else(already_read)?;
        Ok(Self { stream: Slot::holding(Some(stream)), length: self.length })
    }

    /// Its failures are errors of usage, as those of a file are, so that nothing takes them for the
    /// network's.
    pub(crate) fn read(&self) -> Chunks {
        let Some(chunks) = self.stream.take() else {
            return Box::pin(stream::iter([Err(already_read())]));
        };
        let chunks = Box::pin(chunks.map_ok(Buffer::from_shared).map_err(|cause| {
            Error::usage(format!("The stream of the body failed: {cause}")).with_source(cause)
        }));
        match self.length {
            Some(length) => of_length(chunks, length),
            None => chunks,
        }
    }
}

fn already_read() -> Error {
    Error::usage("The stream of this body has been read already, and can be sent only once")
}

/// Holds the last chunk back until the end is seen. A server that has counted `length` bytes takes
/// the body for whole, whatever follows.
pub(crate) fn of_length(chunks: Chunks, length: u64) -> Chunks {
    let wrong = move |how| {
        Error::usage(format!("The stream of the body is {how} than its stated {length} bytes"))
    };
    Box::pin(stream::try_unfold((chunks.fuse(), length), move |(mut chunks, left)| async move {
        let Some(chunk) = chunks.try_next().await? else {
            return if left == 0 { Ok(None) } else { Err(wrong("shorter")) };
        };
        let left = left.checked_sub(chunk.len()).ok_or_else(|| wrong("longer"))?;
        while left == 0
            && let Some(more) = chunks.try_next().await?
        {
            if more.len() > 0 {
                return Err(wrong("longer"));
            }
        }
        Ok(Some((chunk, (chunks, left))))
    }))
}

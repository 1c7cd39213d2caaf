//! Reads a Rust caller's stream as a request's body.

use futures_util::{StreamExt, TryStreamExt, stream};

use super::Chunks;
use crate::platform::{Bytes, OneShot};
use crate::{Error, Result};

/// Takes the stream from a builder for one call, so that a clone of the builder fails unsent.
pub(crate) fn claim(source: &OneShot) -> Result<OneShot> {
    Ok(OneShot::new(source.take().ok_or_else(already_read)?, source.length))
}

fn already_read() -> Error {
    Error::usage("The stream of this body has been read already, and can be sent only once")
}

/// Its failures are errors of usage, as those of a file are, so that nothing takes them for the
/// network's.
pub(crate) fn read(source: &OneShot) -> Chunks {
    let Some(chunks) = source.take() else { return Box::pin(stream::iter([Err(already_read())])) };
    let chunks = Box::pin(chunks.map_ok(Bytes::from_shared).map_err(|cause| {
        Error::usage(format!("The stream of the body failed: {cause}")).with_source(cause)
    }));
    match source.length {
        Some(length) => of_length(chunks, length),
        None => chunks,
    }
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

//! A Rust caller's stream as a request's body, which can be read once.

use std::panic::{RefUnwindSafe, UnwindSafe};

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

    pub(crate) fn take(&self) -> Option<BoxStream<Result<bytes::Bytes, BoxError>>> {
        self.stream.take()
    }
}

// The stream is taken out to be read, so a panic cannot leave it here half read.
impl UnwindSafe for OneShot {}
impl RefUnwindSafe for OneShot {}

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
    let chunks = Box::pin(chunks.map_ok(Buffer::from_shared).map_err(|cause| {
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

/// `Bytes` stay as they are, where `into` would copy any that have a clone.
pub(crate) fn to_shared<T: Into<Vec<u8>>>(bytes: T) -> bytes::Bytes {
    // `Any` would ask for `'static`, and so refuse a borrowed slice.
    if typeid::of::<T>() != std::any::TypeId::of::<bytes::Bytes>() {
        return bytes.into().into();
    }
    // SAFETY: `Bytes` has no lifetime, so `T` is that very type. The original is never dropped.
    unsafe { std::mem::transmute_copy(&std::mem::ManuallyDrop::new(bytes)) }
}

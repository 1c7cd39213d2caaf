//! A request's body as the bytes that go out.

use std::borrow::Cow;

use futures_util::{StreamExt, stream};

use super::body::{BodyKind, RequestBody, Segment};
use super::buffer::Buffer;
use super::{disk, multipart};
use crate::message::Chunks;
use crate::{Error, Result};

#[derive(Clone)]
pub(crate) struct Outgoing {
    sources: Vec<Segment>,
    /// For a request that has none of its own.
    pub(crate) content_type: Option<Cow<'static, str>>,
}

impl Outgoing {
    /// `None` if there is no body. Nothing is read yet.
    pub(crate) fn of(body: &RequestBody) -> Result<Option<Self>> {
        Ok(match &body.0 {
            BodyKind::None => None,
            BodyKind::Plain(source, content_type) => Some(Self {
                sources: vec![source.clone()],
                content_type: content_type.map(Cow::from),
            }),
            BodyKind::Multipart(fields) => {
                let (sources, content_type) = multipart::encode(fields)?;
                Some(Self { sources, content_type: Some(content_type.into()) })
            }
        })
    }

    /// If it is one piece that is in memory.
    pub(crate) fn at_hand(&self) -> Option<bytes::Bytes> {
        match &*self.sources {
            [Segment::Memory(bytes)] => Some(bytes.clone()),
            _ => None,
        }
    }

    /// `None` if a stream has stated none. It fails for a file that cannot be read.
    pub(crate) async fn length(&self) -> Result<Option<u64>> {
        let mut sum = Some(0_u64);
        for source in &self.sources {
            let length = match source {
                Segment::Disk(file, None) => Some(disk::length(file).await?),
                other => other.size(),
            };
            if let Some((before, length)) = sum.zip(length) {
                let too_long = || Error::usage("The stated lengths of the parts are too large");
                sum = Some(before.checked_add(length).ok_or_else(too_long)?);
            } else {
                sum = None;
            }
        }
        Ok(sum)
    }

    pub(crate) fn into_chunks(self) -> Chunks {
        let open = |source| -> Chunks {
            match source {
                Segment::Memory(bytes) => Box::pin(stream::iter([Ok(Buffer(bytes))])),
                Segment::Disk(file, range) => disk::chunks(file, range),
                Segment::Stream(source) => source.read(),
            }
        };
        // All at once, so that the streams are this reader's from now on.
        let opened: Vec<_> = self.sources.into_iter().map(open).collect();
        Box::pin(stream::iter(opened).flatten())
    }
}

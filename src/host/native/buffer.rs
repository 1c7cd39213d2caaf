//! Bytes whose clones and parts share one buffer.

use std::borrow::Cow;

use crate::Result;

#[derive(Clone, Default)]
pub(crate) struct Buffer(pub(crate) bytes::Bytes);

impl Buffer {
    pub(crate) fn len(&self) -> u64 {
        self.0.len() as u64
    }

    /// The first part is shorter than `index` if the bytes are.
    pub(crate) fn split_at(&self, index: u64) -> (Self, Self) {
        let index = index.min(self.len()) as usize;
        (Self(self.0.slice(..index)), Self(self.0.slice(index..)))
    }

    pub(crate) fn to_vec(&self) -> Result<Vec<u8>> {
        Ok(self.0.to_vec())
    }

    pub(crate) fn from_shared(bytes: bytes::Bytes) -> Self {
        Self(bytes)
    }

    pub(crate) fn into_shared(self) -> Result<bytes::Bytes> {
        Ok(self.0)
    }

    pub(crate) fn to_slice(&self) -> Result<Cow<'_, [u8]>> {
        Ok(Cow::Borrowed(&self.0))
    }

    pub(crate) fn join(parts: Vec<Self>) -> Result<Self> {
        Ok(match &*parts {
            [only] => only.clone(),
            _ => parts.iter().map(|part| &*part.0).collect::<Vec<_>>().concat().into(),
        })
    }
}

impl From<Vec<u8>> for Buffer {
    fn from(bytes: Vec<u8>) -> Self {
        Self(bytes.into())
    }
}

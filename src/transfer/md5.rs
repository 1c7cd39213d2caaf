//! The digest by which a server's copy is compared with the file. It is the one that S3 speaks, and
//! guards against accidents, not against forgery.

use futures_util::TryStreamExt;
use md5::Digest;

use crate::message::Chunks;
use crate::message::text::trim;
use crate::{Result, host};

/// How much of a file is in WebAssembly memory at a time.
const PIECE_SIZE: u64 = 64 << 10;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Md5([u8; 16]);

impl Md5 {
    pub(super) async fn of(mut blocks: Chunks) -> Result<Self> {
        let mut hasher = md5::Md5::new();
        while let Some(mut rest) = blocks.try_next().await? {
            while rest.len() > 0 {
                let piece;
                (piece, rest) = rest.split_at(PIECE_SIZE);
                hasher.update(piece.to_slice()?);
            }
        }
        Ok(Self(hasher.finalize().into()))
    }

    pub(super) fn of_text(text: &str) -> Self {
        Self(md5::Md5::digest(text).into())
    }

    /// That of the digests, one after another.
    pub(super) fn of_all(digests: impl Iterator<Item = Option<Self>>) -> Option<Self> {
        let mut hasher = md5::Md5::new();
        for digest in digests {
            hasher.update(digest?.0);
        }
        Some(Self(hasher.finalize().into()))
    }

    /// From 32 hexadecimal digits, with or without the quotes of an `ETag`.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let digits = unquoted(text).as_bytes();
        let value = |index: usize| char::from(digits[index]).to_digit(16).map(|it| it as u8);
        let mut bytes = (digits.len() == 32).then_some([0; 16])?;
        for (index, byte) in bytes.iter_mut().enumerate() {
            *byte = value(2 * index)? << 4 | value(2 * index + 1)?;
        }
        Some(Self(bytes))
    }

    pub(super) fn hex(self) -> String {
        self.0.iter().fold(String::new(), |hex, byte| format!("{hex}{byte:02x}"))
    }

    pub(super) fn base64(self) -> Result<String> {
        host::base64(&self.0)
    }
}

pub(super) fn unquoted(etag: &str) -> &str {
    trim(etag, b"\"")
}

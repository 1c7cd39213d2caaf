//! A body in Rust's memory, a bounded piece at a time. Only a browser's is copied for that.

use bytes::Bytes;
use futures_util::TryStreamExt;

use crate::Result;
use crate::host::Buffer;
use crate::message::Chunks;

/// WebAssembly memory never shrinks, so one huge chunk must not enter it whole.
const PIECE_SIZE: u64 = 65536;

/// Dropping it closes the connection.
pub(crate) struct Pieces {
    chunks: Chunks,
    unread: Buffer,
}

impl Pieces {
    pub(crate) fn new(chunks: Chunks) -> Self {
        Self { chunks, unread: Buffer::default() }
    }

    /// The next bytes; none at the end.
    pub(crate) async fn next(&mut self) -> Result<Bytes> {
        while self.unread.len() == 0 {
            let Some(chunk) = self.chunks.try_next().await? else { return Ok(Bytes::new()) };
            self.unread = chunk;
        }
        let (piece, rest) = self.unread.split_at(PIECE_SIZE);
        self.unread = rest;
        piece.into_shared()
    }
}

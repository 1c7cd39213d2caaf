//! A body in pieces of a bounded size.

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

    /// No piece is empty.
    pub(crate) async fn next(&mut self) -> Result<Option<Buffer>> {
        while self.unread.len() == 0 {
            let Some(chunk) = self.chunks.try_next().await? else { return Ok(None) };
            self.unread = chunk;
        }
        let (piece, rest) = self.unread.split_at(PIECE_SIZE);
        self.unread = rest;
        Ok(Some(piece))
    }
}

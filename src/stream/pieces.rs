//! A body copied into WebAssembly memory a bounded piece at a time.

use wasm_bindgen::JsValue;

use crate::platform::{Value, byte_length, copy_bytes, list};
use crate::transport::Chunks;
use crate::{Response, Result};

/// WebAssembly memory never shrinks, so one huge chunk must not enter it whole.
const PIECE_SIZE: f64 = 65536.0;

/// Dropping it closes the connection.
pub(crate) struct Pieces {
    chunks: Chunks,
    unread: JsValue,
    _response: Response,
}

impl Pieces {
    pub(crate) fn open(mut response: Response) -> Result<Self> {
        response.restore();
        Ok(Self {
            chunks: Chunks::open(&response.raw)?,
            unread: JsValue::UNDEFINED,
            _response: response,
        })
    }

    /// The next bytes; none at the end.
    pub(crate) async fn next(&mut self) -> Result<Vec<u8>> {
        while byte_length(&self.unread) == 0.0 {
            let Some(chunk) = self.chunks.chunk(self.chunks.read().await)? else {
                return Ok(Vec::new());
            };
            self.unread = chunk;
        }
        let piece = self.unread.call("subarray", list![0.0, PIECE_SIZE]);
        self.unread = self.unread.call("subarray", list![PIECE_SIZE]);
        copy_bytes(&piece)
    }
}

//! A body copied into WebAssembly memory a bounded piece at a time.

use std::future::poll_fn;
use std::task::{Poll, ready};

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
    pub(crate) fn open(mut response: Response) -> Self {
        response.restore();
        Self {
            chunks: Chunks::open(&response.raw),
            unread: JsValue::UNDEFINED,
            _response: response,
        }
    }

    /// The next bytes; none at the end.
    pub(crate) fn next(&mut self) -> impl Future<Output = Result<Vec<u8>>> {
        poll_fn(|context| {
            while byte_length(&self.unread) == 0.0 {
                self.unread = ready!(self.chunks.poll_next(context))?;
                if self.unread.is_undefined() {
                    return Poll::Ready(Ok(Vec::new()));
                }
            }
            let piece = self.unread.call("subarray", list![0.0, PIECE_SIZE]);
            self.unread = self.unread.call("subarray", list![PIECE_SIZE]);
            Poll::Ready(copy_bytes(&piece))
        })
    }
}

//! Streams to use as bodies.

use std::io;

use far_fetch::{Bytes, Items};
use futures_channel::mpsc;
use futures_util::{Stream, StreamExt, TryStreamExt, stream};

type Chunk = io::Result<&'static str>;

pub fn chunks<const N: usize>(texts: [&'static str; N]) -> impl Stream<Item = Chunk> + Send {
    stream::iter(texts.map(Ok))
}

pub fn failing_after(text: &'static str) -> impl Stream<Item = Chunk> + Send {
    chunks([text]).chain(stream::iter([Err(io::Error::other("the disk is on fire"))]))
}

/// A stream that the test writes to. It ends when the sender is dropped.
pub fn pipe() -> (mpsc::UnboundedSender<Chunk>, mpsc::UnboundedReceiver<Chunk>) {
    mpsc::unbounded()
}

/// All that is left of a response's body.
pub async fn rest_of(chunks: Items<Bytes>) -> Vec<u8> {
    chunks.try_collect::<Vec<_>>().await.unwrap().concat()
}

//! Reads a file a block at a time.

use std::future::poll_fn;
use std::time::Duration;

use futures_util::stream;
use js_sys::Array;
use web_sys::Blob;

use super::buffer::Buffer;
use super::chunks::ChunkReader;
use super::clock::sleep;
use super::environment::{GLOBAL, is_browser, is_node};
use super::error::OrThrown;
use super::file::{File, stream_of, unreadable};
use super::promise::settle;
use super::value::{hide, method, property};
use crate::message::Chunks;
use crate::{Error, ErrorKind, Result};

const BLOCK_SIZE: u64 = 1 << 20;

/// A stream may give all of its blob in one chunk, as Firefox does from memory, so each gets a slice.
const SLICE_SIZE: u64 = 8 << 20;

/// For streams that have shown smaller chunks. Chromium copies the ends of a slice that is in memory,
/// and fails all reads once too many such copies are waiting to be collected.
const LARGE_SLICE_SIZE: u64 = 64 << 20;

/// The most that is kept of a file between hashing and sending it, for each part in flight.
const LARGEST_KEPT: u64 = 16 << 20;

impl File {
    /// The whole file, in blocks between which other tasks can run.
    pub(crate) fn blocks(&self) -> Result<Chunks> {
        Ok(Blocks::of(self).into_stream())
    }

    /// For a [`range`](Self::range) that is sent next. Node takes as long to read a file as to hash
    /// it, so there it keeps the blocks.
    pub(crate) fn blocks_before_sending(&self) -> Result<Chunks> {
        let mut blocks = Blocks::of(self);
        blocks.kept = (is_node() && blocks.size <= LARGEST_KEPT).then(Array::new);
        Ok(blocks.into_stream())
    }
}

struct Blocks {
    file: File,
    size: u64,
    /// How far its streams have been read.
    offset: u64,
    /// With the offset at which it must end.
    slice: Option<(ChunkReader, u64)>,
    /// Of a long chunk.
    rest: Option<Buffer>,
    largest_chunk: u64,
    since_turn: u64,
    kept: Option<Array>,
}

impl Blocks {
    fn of(file: &File) -> Self {
        Self {
            file: file.clone(),
            size: file.blob.size() as u64,
            offset: 0,
            slice: None,
            rest: None,
            largest_chunk: 0,
            since_turn: 0,
            kept: None,
        }
    }

    fn into_stream(self) -> Chunks {
        Box::pin(stream::try_unfold(self, |mut blocks| async {
            Ok(blocks.next().await?.map(|block| (block, blocks)))
        }))
    }

    async fn next(&mut self) -> Result<Option<Buffer>> {
        let chunk = match self.rest.take() {
            None => self.read().await?,
            rest => rest,
        };
        let Some(mut block) = chunk else {
            self.kept.iter().for_each(|kept| serve_from(&self.file.blob, kept));
            return Ok(None);
        };
        self.rest = block.split_off(BLOCK_SIZE);
        self.kept.iter().for_each(|kept| _ = kept.push(block.array()));
        self.since_turn += block.len();
        if self.since_turn > read_per_turn() {
            self.since_turn = block.len();
            next_turn().await?;
        }
        Ok(Some(block))
    }

    async fn read(&mut self) -> Result<Option<Buffer>> {
        loop {
            let (reader, end) = match &mut self.slice {
                Some(slice) => slice,
                None if self.offset == self.size => return Ok(None),
                none => {
                    let is_in_chunks = (1..SLICE_SIZE).contains(&self.largest_chunk);
                    let most = if is_in_chunks { LARGE_SLICE_SIZE } else { SLICE_SIZE };
                    let end = self.size.min(self.offset + most);
                    let slice = match end - self.offset == self.size {
                        true => self.file.blob.clone(),
                        false => self.file.plain_slice(self.offset, end)?,
                    };
                    none.insert((reader_of(&slice)?, end))
                }
            };
            match poll_fn(|context| reader.poll_next(context)).await {
                Ok(Some(chunk)) => {
                    self.offset += chunk.len();
                    self.largest_chunk = self.largest_chunk.max(chunk.len());
                    return Ok(Some(chunk));
                }
                Ok(None) if self.offset == *end => self.slice = None,
                _ => return Err(unreadable(&self.file.name())),
            }
        }
    }
}

/// Has the stream of `blob` give `blocks`, which are all of it.
fn serve_from(blob: &Blob, blocks: &Array) {
    let class = GLOBAL.with(|global| property(global, "ReadableStream")).unwrap_or_default();
    if let Some(from) = method(&class, "from") {
        hide(blob, "stream", &from.bind1(&class, blocks));
    }
}

/// Hashing a block takes a few milliseconds. A server's turn costs it one more.
fn read_per_turn() -> u64 {
    if is_browser() { BLOCK_SIZE } else { 4 * BLOCK_SIZE }
}

/// A stream whose bytes are at hand never leaves its microtasks.
async fn next_turn() -> Result<()> {
    if !is_browser() {
        sleep(Duration::ZERO).await;
        return Ok(());
    }
    // A tab in the background gets a timer only once a second, but any read of a blob takes a task.
    let blob = Blob::new_with_str_sequence(&Array::of1(&" ".into())).or_usage()?;
    settle(Ok(blob.array_buffer().into()), ErrorKind::Usage).await.map(drop)
}

fn reader_of(blob: &Blob) -> Result<ChunkReader> {
    let reader = ChunkReader::of_stream(&stream_of(blob).or_usage()?)?;
    reader.ok_or_else(|| Error::invalid("file", "a Blob that gives a stream"))
}

//! Reads a file a block at a time.

use std::future::poll_fn;
use std::ops::Range;
use std::time::Duration;

use futures_util::stream;
use js_sys::{Array, Function};
use wasm_bindgen::prelude::*;
use web_sys::Blob;

use super::chunks::ChunkReader;
use super::clock::sleep;
use super::environment::{GLOBAL, is_browser, is_node};
use super::error::OrThrown;
use super::file::{File, unreadable};
use super::inspect::property;
use crate::model::Chunks;
use crate::platform::Bytes;
use crate::platform::body::Body;
use crate::platform::web::value::hide;
use crate::{Error, Result};

#[wasm_bindgen]
extern "C" {
    /// A polyfill may lack the method.
    type Streamable;
    #[wasm_bindgen(catch, method)]
    fn stream(this: &Streamable) -> Result<JsValue, JsValue>;
}

/// The stream of a blob may read all of it ahead, so each has only this much. Hashing that takes a few
/// milliseconds, and a browser begins the next in another task.
const SLICE_SIZE: u64 = 2 << 20;

/// The most that is kept of a file between hashing and sending it, for each part in flight.
const LARGEST_KEPT: u64 = 16 << 20;

impl File {
    /// Node takes as long to read a file as to hash it, so it should not do that twice.
    pub(crate) fn is_worth_keeping(size: u64) -> bool {
        size <= LARGEST_KEPT && is_node()
    }

    /// As [`range`](Self::range). Its stream gives `blocks`, unless none were kept.
    pub(crate) fn range_with(&self, range: Range<u64>, blocks: &[Bytes]) -> Result<Body> {
        let slice = self.range(range.start, range.end)?;
        let class = GLOBAL.with(|global| property(global, "ReadableStream")).unwrap_or_default();
        let from = property(&class, "from").and_then(|from| from.dyn_into::<Function>().ok());
        if let Some(from) = from.filter(|_| !blocks.is_empty()) {
            let list: Array = blocks.iter().map(Bytes::array).collect();
            hide(&slice, "stream", &from.bind1(&class, &list));
        }
        Ok(slice)
    }

    /// `range` of the file, in blocks between which other tasks can run.
    pub(crate) fn blocks(&self, range: Range<u64>) -> Result<Chunks> {
        let blocks = Blocks { file: self.clone(), unread: range, slice: None };
        Ok(Box::pin(stream::try_unfold(blocks, |mut blocks| async {
            Ok(blocks.next().await?.map(|block| (block, blocks)))
        })))
    }
}

struct Blocks {
    file: File,
    unread: Range<u64>,
    /// With the offset at which it must end.
    slice: Option<(ChunkReader, u64)>,
}

impl Blocks {
    async fn next(&mut self) -> Result<Option<Bytes>> {
        while !self.unread.is_empty() {
            let Range { start, end } = self.unread;
            let (reader, end) = match &mut self.slice {
                Some(slice) => slice,
                none => {
                    let end = end.min(start + SLICE_SIZE);
                    let slice = self.file.blob.slice_with_f64_and_f64(start as f64, end as f64);
                    none.insert((reader_of(&slice.or_usage()?)?, end))
                }
            };
            match poll_fn(|context| reader.poll_next(context)).await {
                Ok(Some(block)) => {
                    self.unread.start += block.len();
                    return Ok(Some(block));
                }
                Ok(None) if start == *end => self.slice = None,
                _ => return Err(unreadable(&self.file.name())),
            }
            // Node reads a blob that is in memory without ever leaving its microtasks.
            if !is_browser() {
                sleep(Duration::ZERO).await;
            }
        }
        Ok(None)
    }
}

fn reader_of(blob: &Blob) -> Result<ChunkReader> {
    let reader = ChunkReader::of_stream(&blob.unchecked_ref::<Streamable>().stream().or_usage()?)?;
    reader.ok_or_else(|| Error::invalid("file", "a Blob that gives a stream"))
}

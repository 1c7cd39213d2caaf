//! Reads a file on disk. As a browser does, it refuses one that has changed since it was measured, so
//! that an upload never joins two versions.

use std::fs::Metadata;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::sync::Arc;

use bytes::Bytes;
use futures_util::{StreamExt, TryFutureExt, stream};
use tokio::task::spawn_blocking;

use super::body::DiskFile;
use super::buffer::Buffer;
use super::environment::runtime;
use crate::message::Chunks;
use crate::{Error, Result};

/// Each costs a trip to another thread.
pub(super) const BLOCK_SIZE: u64 = 256 * 1024;

pub(super) async fn length(file: &DiskFile) -> Result<u64> {
    runtime()?;
    let measuring = async {
        let metadata = tokio::fs::metadata(&file.path).await?;
        if !metadata.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        unchanged_length(file, &metadata)
    };
    measuring.await.map_err(|error| unreadable(file, error))
}

/// `range` of the file, or else all of it, a block at a time.
pub(super) fn chunks(file: Arc<DiskFile>, range: Option<Range<u64>>) -> Chunks {
    let blocks = async move {
        let Range { start, end } = range.unwrap_or(0..length(&file).await?);
        // Even an empty file is read once, since it may have changed.
        let starts = (start..end.max(start + 1)).step_by(BLOCK_SIZE as usize);
        Ok(stream::iter(starts).then(move |start| {
            read(file.clone(), start..end.min(start + BLOCK_SIZE)).map_ok(Buffer)
        }))
    };
    Box::pin(blocks.try_flatten_stream())
}

/// The path is opened for each range, which is how a file that was deleted or replaced is noticed.
pub(super) async fn read(file: Arc<DiskFile>, range: Range<u64>) -> Result<Bytes> {
    read_range(file.clone(), range).await.map_err(|error| unreadable(&file, error))
}

/// In one blocking task, since `tokio::fs` would copy it all through a buffer of its own.
async fn read_range(file: Arc<DiskFile>, range: Range<u64>) -> io::Result<Bytes> {
    let length = usize::try_from(range.end - range.start).map_err(io::Error::other)?;
    let mut bytes = Vec::new();
    // On this thread, or an allocator would keep such a block for each thread of the pool.
    bytes.try_reserve_exact(length)?;
    spawn_blocking(move || {
        let mut open = std::fs::File::open(&file.path)?;
        open.seek(SeekFrom::Start(range.start))?;
        bytes.resize(length, 0);
        let outcome = open.read_exact(&mut bytes);
        let file_length = unchanged_length(&file, &open.metadata()?)?;
        // Those of /proc, for one, give 0 as their length.
        if range.end == file_length && open.read(&mut [0])? > 0 {
            return Err(io::Error::other("it is longer than the system says"));
        }
        outcome.map(|()| bytes.into())
    })
    .await?
}

/// The first look at a file is the one that all later ones must agree with.
fn unchanged_length(file: &DiskFile, metadata: &Metadata) -> io::Result<u64> {
    let current = (metadata.len(), metadata.modified().ok());
    if *file.measured.get_or_init(|| current) != current {
        return Err(io::Error::other("it has changed since its upload began"));
    }
    Ok(metadata.len())
}

fn unreadable(file: &DiskFile, error: io::Error) -> Error {
    let name = file.path.file_name().unwrap_or_default().display();
    Error::usage(format!("The file \"{name}\" cannot be read: {error}")).with_source(error)
}

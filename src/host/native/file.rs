//! A file to upload: bytes, a path that is read a part at a time, or a stream.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use bytes::Bytes;
use futures_util::{StreamExt, stream};

use super::body::{BodyKind, DiskFile, RequestBody, Segment};
use super::browser_values::needs_browser;
use super::buffer::Buffer;
use super::{body, disk};
use crate::message::{Chunks, OneShot};
use crate::{Error, Result};

#[derive(Clone)]
pub(crate) struct File {
    pub(super) source: Segment,
    name: String,
    mime: String,
}

impl File {
    fn new(source: Segment) -> Self {
        Self { source, name: String::new(), mime: String::new() }
    }

    pub(crate) fn from_blob(_: &web_sys::Blob) -> Result<Self> {
        Err(needs_browser("A Blob"))
    }

    pub(crate) fn from_bytes(bytes: &Bytes) -> Result<Self> {
        Ok(Self::new(Segment::Memory(bytes.clone())))
    }

    /// It is measured once, so each call needs its own.
    pub(crate) fn from_path(path: PathBuf) -> Result<Self> {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into();
        let file = Arc::new(DiskFile { path, measured: OnceLock::new() });
        Ok(Self { name, ..Self::new(Segment::Disk(file, None)) })
    }

    pub(crate) fn from_stream(stream: OneShot) -> Result<Self> {
        Ok(Self::new(Segment::Stream(stream)))
    }

    pub(crate) fn with_name(self, name: &str) -> Self {
        Self { name: name.into(), ..self }
    }

    /// In lower case, as a `Blob` has it.
    pub(crate) fn with_mime(self, mime: &str) -> Result<Self> {
        Ok(Self { mime: mime.to_ascii_lowercase(), ..self })
    }

    /// `""` if it has none.
    pub(crate) fn name(&self) -> String {
        self.name.clone()
    }

    /// `""` if it has none.
    pub(crate) fn mime(&self) -> String {
        self.mime.clone()
    }

    pub(crate) fn into_body(self) -> RequestBody {
        body::from_source(self.source)
    }

    pub(crate) async fn length(&self) -> Result<u64> {
        match &self.source {
            Segment::Memory(bytes) => Ok(bytes.len() as u64),
            Segment::Disk(file, _) => disk::length(file).await,
            Segment::Stream(_) => Err(not_resumable()),
        }
    }

    /// A range that is read only as it is sent. `end` is at most the file's length.
    pub(crate) fn range(&self, start: u64, end: u64) -> Result<RequestBody> {
        Ok(body::from_source(match &self.source {
            Segment::Memory(bytes) => Segment::Memory(bytes.slice(start as usize..end as usize)),
            Segment::Disk(file, _) => Segment::Disk(file.clone(), Some(start..end)),
            Segment::Stream(_) => return Err(not_resumable()),
        }))
    }

    /// As [`range`](Self::range), but in memory, where middleware can work out its checksum.
    pub(crate) async fn slice(&self, start: u64, end: u64) -> Result<RequestBody> {
        match &self.source {
            Segment::Disk(file, _) => {
                disk::read(file.clone(), start..end).await.map(body::from_bytes)
            }
            _ => self.range(start, end),
        }
    }

    /// The whole file, in blocks between which other tasks can run.
    pub(crate) fn blocks(&self) -> Result<Chunks> {
        let bytes = match &self.source {
            Segment::Memory(bytes) => bytes.clone(),
            Segment::Disk(file, range) => return Ok(disk::chunks(file.clone(), range.clone())),
            Segment::Stream(_) => return Err(not_resumable()),
        };
        let starts = (0..bytes.len()).step_by(disk::BLOCK_SIZE as usize);
        Ok(Box::pin(stream::iter(starts).then(move |start| {
            let block = bytes.slice(start..bytes.len().min(start + disk::BLOCK_SIZE as usize));
            async {
                tokio::task::yield_now().await;
                Ok(Buffer(block))
            }
        })))
    }

    /// The system's own cache spares the second read.
    pub(crate) fn blocks_before_sending(&self) -> Result<Chunks> {
        self.blocks()
    }

    /// A file of this name whose content is `range`, as a form can hold it.
    pub(crate) fn with_content(&self, range: RequestBody) -> Self {
        match range.0 {
            BodyKind::Plain(source, _) => Self { source, ..self.clone() },
            _ => self.clone(),
        }
    }
}

fn not_resumable() -> Error {
    Error::usage("A stream cannot be a resumable upload")
}

/// This host reads its files by itself, and so knows when that fails.
pub(crate) async fn check_files(_: &RequestBody) -> Result<()> {
    Ok(())
}

pub(crate) async fn check_sizes(_: &mut RequestBody) -> Result<()> {
    Ok(())
}

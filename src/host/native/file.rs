//! A file to upload: bytes, or a path that is read a part at a time.

use std::io::{self, SeekFrom};
use std::path::PathBuf;

use bytes::Bytes;
use tokio::io::{AsyncReadExt, AsyncSeekExt};

use super::body::{Body, Content};
use super::environment::runtime;
use super::interop::needs_browser;
use crate::{Error, Result};

#[derive(Clone)]
pub(crate) struct File {
    source: Source,
    name: String,
    mime: String,
}

#[derive(Clone)]
enum Source {
    Memory(Bytes),
    Disk(PathBuf),
}

impl File {
    pub(crate) fn from_blob(_: &web_sys::Blob) -> Result<Self> {
        Err(needs_browser("A Blob"))
    }

    pub(crate) fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let source = Source::Memory(Bytes::copy_from_slice(bytes));
        Ok(Self { source, name: String::new(), mime: String::new() })
    }

    pub(crate) fn from_path(path: PathBuf) -> Self {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into();
        Self { source: Source::Disk(path), name, mime: String::new() }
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

    pub(super) fn in_memory(&self) -> Option<Bytes> {
        match &self.source {
            Source::Memory(bytes) => Some(bytes.clone()),
            Source::Disk(_) => None,
        }
    }

    pub(crate) async fn length(&self) -> Result<u64> {
        let path = match &self.source {
            Source::Memory(bytes) => return Ok(bytes.len() as u64),
            Source::Disk(path) => path,
        };
        runtime()?;
        match tokio::fs::metadata(path).await {
            Ok(metadata) if metadata.is_file() => Ok(metadata.len()),
            Ok(_) => Err(self.unreadable(io::Error::other("it is not a regular file"))),
            Err(error) => Err(self.unreadable(error)),
        }
    }

    /// `end` is at most the file's length.
    pub(crate) async fn slice(&self, start: u64, end: u64) -> Result<Body> {
        let bytes = match &self.source {
            Source::Memory(bytes) => bytes.slice(start as usize..end as usize),
            Source::Disk(path) => {
                read(path, start, end).await.map_err(|error| self.unreadable(error))?
            }
        };
        Ok(Body(Content::Plain(bytes, None)))
    }

    fn unreadable(&self, error: io::Error) -> Error {
        Error::usage(format!("The file \"{}\" cannot be read: {error}", self.name))
            .with_source(error)
    }
}

async fn read(path: &PathBuf, start: u64, end: u64) -> io::Result<Bytes> {
    let mut file = tokio::fs::File::open(path).await?;
    file.seek(SeekFrom::Start(start)).await?;
    let (mut bytes, length) = (Vec::new(), usize::try_from(end - start).map_err(io::Error::other)?);
    bytes.try_reserve_exact(length)?;
    bytes.resize(length, 0);
    file.read_exact(&mut bytes).await?;
    Ok(bytes.into())
}
